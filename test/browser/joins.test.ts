import { readFileSync, writeFileSync } from "node:fs";
import { expect, it } from "vitest";
import { robotLog, stationLog } from "../season/session-logs.ts";
import {
  describeWithBrowser,
  expectLegend,
  openPage,
  openWindow,
  plot,
  runCommand,
  serve,
  setCursor,
} from "../support/browser.ts";
import { scratchFile, scratchFolder } from "../support/scratch.ts";
import { logOf } from "./logs.ts";

describeWithBrowser("logs in the window", () => {
  it("are joined to their companions in one click, and can be moved and taken out again", async () => {
    const folder = scratchFolder();
    stationLog(folder);
    const page = await openWindow([robotLog(folder), "--plot", "/Intake/amps"]);
    const joins = page.getByRole("list", { name: "Joined logs" });
    await joins.getByRole("button", { name: "Add to this log" }).click();
    await joins.getByText(/aligned by their dates, corrected/).waitFor();
    await plot(page, "/DSLog/BatteryVoltage");
    await setCursor(page, 140.5);
    await expectLegend(page).toEqual([expect.stringContaining("90"), expect.stringMatching(/\b7\b/)]);
    await joins.getByRole("textbox").fill("90");
    await joins.getByRole("textbox").blur();
    await expectLegend(page).toEqual([expect.stringContaining("90"), expect.stringContaining("12.5")]);
    await joins.getByRole("button", { name: /^Take/ }).click();
    await joins.getByRole("button", { name: "Add to this log" }).waitFor();
  });

  it("ask for an offset by hand where nothing fits, and what a table leaves open", async () => {
    const page = await openWindow([robotLog(scratchFolder(), { enables: null, clockError: null, name: "a.wpilog" })]);
    await runCommand(page, "Add to this log…");
    await page.getByLabel("Path of a log or folder").fill(stationLog(scratchFolder()));
    await page.getByRole("button", { name: "Open", exact: true }).click();
    await page.getByText(/no enable or disable to compare/).waitFor();
    await page.getByLabel("Seconds to add to its times").fill("100,5");
    await page.getByRole("button", { name: "Join", exact: true }).click();
    await expect.poll(() => page.getByLabel(/^Offset of/).inputValue()).toBe("100.5");

    await runCommand(page, "Add to this log…");
    await page.getByLabel("Path of a log or folder").fill(scratchFile("bat.csv", "Time;Volts\n1;12,345\n2;11,500\n"));
    await page.getByRole("button", { name: "Open", exact: true }).click();
    await page.getByRole("dialog", { name: "Add bat.csv" }).getByRole("combobox").selectOption("comma");
    await page.getByRole("button", { name: "Add", exact: true }).click();
    await page.getByLabel("Seconds to add to its times").fill("110");
    await page.getByRole("button", { name: "Join", exact: true }).click();
    await page.getByLabel("Offset of bat.csv").waitFor();
    // That reads the table again.
    await page.getByRole("button", { name: /^Take .*dslog/ }).click();
    await expect.poll(() => page.getByLabel(/^Offset of/).count()).toBe(1);
    await plot(page, "Volts");
    await setCursor(page, 111.5);
    await expectLegend(page).toEqual([expect.stringContaining("12.345")]);
  });

  it("are one log when a .dslog and its .dsevents are uploaded together", async () => {
    const station = stationLog(scratchFolder());
    const page = await openWindow();
    await runCommand(page, "Open a log…");
    const chooser = page.waitForEvent("filechooser");
    await page.getByRole("button", { name: "Choose a file…" }).click();
    await (await chooser).setFiles([station.replace(".dslog", ".dsevents"), station]);
    for (const name of ["DSLog", "DSEvents"]) await page.getByRole("treeitem", { name }).waitFor();
    expect(await page.locator(".source-tab").count()).toBe(1);
  });

  it("offer to read a file again that was written over", async () => {
    const logWith = (value) => logOf(({ put }) => [1, 2].map((seconds) => put("/x", "double", seconds, value)));
    const log = logWith(11);
    const page = await openPage((await serve([log, "--plot", "/x"])).url);
    await expectLegend(page).toEqual(["x 11"]);
    writeFileSync(log, readFileSync(logWith(22)));
    await page.getByRole("button", { name: "Read it again" }).click();
    await expectLegend(page).toEqual(["x 22"]);
  });
});
