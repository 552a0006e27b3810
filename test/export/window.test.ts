import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import {
  accessibilityFaults,
  describeWithBrowser,
  openPage,
  openWindow,
  rowAction,
  serve,
} from "../support/browser.ts";
import { logFile, repeat, startRobot } from "../support/live.ts";
import { connectAsPage } from "../support/page-socket.ts";
import { scratchFile, scratchFolder } from "../support/scratch.ts";
import { bytesOf } from "./exports.ts";

const matchLog = () =>
  scratchFile(
    "match.wpilog",
    bytesOf([
      ...[1, 2, 4].map((seconds) => ["/DriverStation/Enabled", "boolean", seconds, seconds === 2]),
      ...[1, 2, 3, 4, 1000].map((seconds) => ["NT:/Arm/Angle", "double", seconds, seconds / 4]),
    ]),
  );

test("a live robot is exported up to the present, not over its recording, and not by a viewer", async () => {
  const robot = await startRobot();
  const topic = robot.publish("/Count", "double");
  let count = 0;
  repeat(5, () => robot.set(topic, count++));
  const host = await connectAsPage((await serve([`127.0.0.1:${robot.port}`, "--share-address", "127.0.0.1"])).url);
  await expect.poll(async () => (await host.status()).records).toBeGreaterThan(50);
  const path = join(scratchFolder(), "live.wpilog");
  const start = { source: 1, path, replace: true, settings: { format: "wpilog", signals: ["/Count", "/Absent"] } };

  const viewer = await connectAsPage((await host.request("setSharing", { on: true })).links[0]);
  for (const [method, params] of [
    ["startExport", start],
    ["exportPath", { source: 1 }],
    ["exportState"],
    ["cancelExport"],
  ])
    await expect(viewer.request(method, params)).rejects.toThrow("A viewer can only look");
  const { file } = await host.request("link", { source: 1 });
  await expect(host.request("startExport", { ...start, path: file })).rejects.toThrow("never overwritten");

  await host.request("startExport", start);
  await expect
    .poll(() => host.request("exportState"))
    .toMatchObject({ state: "done", warnings: ["The source has no /Absent"] });
  const values = logFile(path).doubles("NT:/Count");
  expect(values.length).toBeGreaterThan(40);
  expect(values).toEqual(values.map((_, i) => values[0] + i));
});

describeWithBrowser("the export dialog", () => {
  const press = (page, name) => page.getByRole("dialog").getByRole("button", { name, exact: true }).click();
  async function openExport(page) {
    await page.getByRole("list", { name: "Legend" }).waitFor();
    await page.keyboard.press("Control+e");
  }

  test("exports what is on screen in a mode, asks before replacing, and can be cancelled", async () => {
    const log = matchLog();
    const out = join(dirname(log), "match-export.csv");
    const page = await openWindow([log, "--plot", "NT:/Arm/Angle"]);
    await openExport(page);
    const dialog = page.getByRole("dialog");
    await dialog.getByLabel("Signals").selectOption("screen");
    await dialog.getByLabel("Robot mode").selectOption("Enabled");
    expect(await dialog.getByLabel("Save as").inputValue()).toBe(out);
    expect(await accessibilityFaults(page)).toEqual([]);
    await press(page, "Export");
    await page.getByRole("heading", { name: "Exported" }).waitFor();
    expect(readFileSync(out, "utf8")).toBe("time,NT:/Arm/Angle\n2,0.5\n3,0.75\n");
    await press(page, "Done");

    await openExport(page);
    await dialog.getByLabel("To (s)").fill("soon");
    await press(page, "Export");
    await dialog.getByText("To must be a number of seconds").waitFor();
    await dialog.getByLabel("To (s)").fill("1000");
    await dialog.getByLabel("Rows").selectOption("period");
    await dialog.getByLabel("Period (s)").fill("0.000001");
    await dialog.getByLabel("Save as").fill(out);
    await press(page, "Export");
    await press(page, "Replace");
    await page.getByRole("progressbar", { name: "Progress" }).waitFor();
    await press(page, "Cancel the export");
    await page.getByRole("heading", { name: "Export cancelled" }).waitFor();
    expect(readdirSync(dirname(log)).sort()).toEqual(["match-export.csv", "match.wpilog"]);
    expect(readFileSync(out, "utf8")).toBe("time,NT:/Arm/Angle\n2,0.5\n3,0.75\n");
  });

  test("exports a row of the tree to where the desktop's own dialog says", async () => {
    const chosen = join(scratchFolder(), "arm");
    const page = await openPage((await serve([matchLog()])).url);
    await page.evaluate((path) => (window.pitscopeDesktop = { chooseSavePath: async () => path }), chosen);
    await rowAction(page, "NT:/Arm/Angle", "Export…");
    await page.getByLabel("Format").selectOption("jsonl");
    await page.getByLabel("To (s)").fill("1");
    await press(page, "Export");
    await expect.poll(() => existsSync(`${chosen}.jsonl`)).toBe(true);
    expect(readFileSync(`${chosen}.jsonl`, "utf8")).toBe('{"time":1,"path":"NT:/Arm/Angle","value":0.25}\n');
  });
});
