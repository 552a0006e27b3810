import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { WpilogWriter } from "../../src/formats/wpilog/writer.ts";
import {
  accessibilityFaults,
  describeWithBrowser,
  expectLegend,
  findRow,
  openPage,
  openWindow,
  plot,
  runCommand,
  serve,
} from "../support/browser.ts";
import { closedAfterTest, repeat, startRobot } from "../support/live.ts";
import { scratchFolder } from "../support/scratch.ts";
import { startSftpRobot } from "../support/sftp-robot.ts";

const button = (page, name) => page.getByRole("button", { name });

async function robotWith(values) {
  const robot = await startRobot();
  const topics = {};
  for (const [name, value] of Object.entries(values)) {
    topics[name] = robot.publish(name, { number: "double", boolean: "boolean", bigint: "int" }[typeof value]);
    robot.set(topics[name], value);
  }
  return { robot, topics, address: `127.0.0.1:${robot.port}` };
}

function logWith(name, value) {
  const writer = new WpilogWriter();
  writer.appendDouble(writer.start(name, "double"), 1e6, value);
  return writer.take();
}

describeWithBrowser("in the pit", () => {
  test("after an unlock, values are edited in the tree; on a field tuning locks and the mode changes by itself", async () => {
    const { robot, topics, address } = await robotWith({
      "/Gain": 1.5,
      "/Fast": false,
      "/FMSInfo/FMSControlData": 32n,
    });
    const page = await openWindow([address]);
    const row = await findRow(page, "NT:/Gain");
    expect(await row.getByRole("textbox").count()).toBe(0);
    await button(page, "Tuning locked").click();
    await page.getByRole("dialog").getByRole("button", { name: "Unlock", exact: true }).click();

    await page.getByLabel("Set NT:/Gain").fill("99");
    await page.getByLabel("Set NT:/Gain").blur();
    await page.getByLabel("Set NT:/Gain").fill("2,5");
    await button(page, "Send").click();
    await page.getByText("takes a finite number").waitFor();
    expect(topics["/Gain"].cached.value).toBe(1.5);
    await page.getByLabel("Set NT:/Gain").fill("2.5");
    await button(page, "Send").click();
    await page.getByText("Sent 2.5 to /Gain. The robot does not show whether").waitFor();
    await findRow(page, "NT:/Fast");
    await page.getByLabel("Set NT:/Fast").click();
    await button(page, "Send").click();
    await page.getByText("Sent true to /Fast").waitFor();
    await expect.poll(() => page.getByLabel("Set NT:/Fast").isChecked()).toBe(true);
    expect([topics["/Gain"].cached.value, topics["/Fast"].cached.value]).toEqual([2.5, true]);

    robot.set(topics["/FMSInfo/FMSControlData"], 48);
    await page.getByText("Pitscope now asks it only for what is on screen").waitFor();
    await button(page, "On screen only").waitFor();
    expect(await button(page, "Tuning locked").isDisabled()).toBe(true);
    expect(await page.getByLabel("Set NT:/Fast").count()).toBe(0);
  });

  test("one click asks for only what is on screen, a signal plotted later says why it has no history, and the meter names it", async () => {
    const { robot, topics, address } = await robotWith({ "/A/Shown": 1, "/B/Late": 0 });
    let next = 0;
    repeat(20, () => robot.set(topics["/B/Late"], next++));
    const page = await openWindow([address, "--plot", "/A/Shown"]);
    await findRow(page, "NT:/A/Shown");
    await button(page, "Everything").click();
    await button(page, "On screen only").waitFor();
    robot.set(topics["/A/Shown"], 7);
    await expectLegend(page).toEqual([expect.stringMatching(/Shown 7$/)]);
    const switchedAt = next;
    await expect.poll(() => next).toBeGreaterThan(switchedAt + 50);
    await plot(page, "NT:/B/Late");
    await page.getByText(/NT:\/B\/Late was not received from [\d.]+ s to [\d.]+ s/).waitFor();

    await button(page, /bit\/s/).click();
    await page.getByRole("dialog").getByRole("cell", { name: "/B/Late" }).waitFor();
    expect(await accessibilityFaults(page)).toEqual([]);
  });

  test("when the recording cannot be written the user is told, and plots go on", async () => {
    const { robot, topics, address } = await robotWith({ "/Gain": 1.5 });
    const home = scratchFolder();
    writeFileSync(join(home, "recordings"), "a file where the folder should be");
    const page = await openPage((await serve([address, "--plot", "/Gain"], { home })).url);
    await page.getByRole("alert").getByText("The recording is not being saved").waitFor();
    robot.set(topics["/Gain"], 2.5);
    await expectLegend(page).toEqual([expect.stringMatching(/Gain 2.5$/)]);
  });

  test("the switch gives a link and a QR code, through which a viewer plots but has no controls", async () => {
    const { address } = await robotWith({ "/Gain": 1.5 });
    const host = await openWindow([address, "--share-address", "127.0.0.1"]);
    await button(host, "Share").click();
    await host.getByRole("switch").click();
    await host.getByRole("img", { name: "QR code" }).waitFor();
    expect(await accessibilityFaults(host)).toEqual([]);

    const viewer = await openPage(await host.getByLabel("Link for viewers").inputValue());
    await plot(viewer, "NT:/Gain");
    await expectLegend(viewer).toEqual([expect.stringMatching(/Gain 1.5$/)]);
    expect(await button(viewer, /Tuning|Share/).count()).toBe(0);
    expect(await button(viewer, "Everything").isDisabled()).toBe(true);
    await host.getByRole("dialog").getByText("1 viewer.").waitFor();
  });

  test("the fetch dialog lists the robot's logs, copies them and opens one", async () => {
    const files = closedAfterTest(await startSftpRobot());
    const [to, log] = [scratchFolder(), logWith("/Fetched", 4.25)];
    files.put("/u/logs/FRC_1.wpilog", log);
    const page = await openWindow();
    await button(page, "Fetch robot logs").click();
    await page.getByLabel("Robot", { exact: true }).fill(files.address);
    await page.getByLabel("Copy to").fill(to);
    await button(page, "List logs").click();
    await page.getByRole("cell", { name: "New" }).waitFor();
    await button(page, "Copy new logs").click();
    await page.getByRole("cell", { name: "Copied" }).waitFor();
    expect(readFileSync(join(to, "FRC_1.wpilog"))).toEqual(Buffer.from(log));
    expect(await accessibilityFaults(page)).toEqual([]);
    await page.getByRole("dialog").getByRole("button", { name: "Open" }).click();
    await expect.poll(async () => (await findRow(page, "/Fetched")).innerText()).toContain("4.25");
  });

  test("the first screen lists recordings, which can be opened, and deleted only after a second click", async () => {
    const home = scratchFolder();
    mkdirSync(join(home, "recordings"));
    for (const match of ["Q28", "Q35"]) {
      writeFileSync(
        join(home, "recordings", `Pitscope_2026-04-30_14-05-09_GALILEO_${match}.wpilog`),
        logWith(`/${match}`, 1),
      );
    }
    const page = await openPage((await serve([], { home })).url);
    const listed = page.getByRole("region", { name: "Recordings" }).getByRole("listitem");
    await expect.poll(() => listed.count()).toBe(2);
    await runCommand(page, "Recordings");
    await button(page, /Delete .*Q35/).click();
    await button(page, "Delete for good").click();
    await page.keyboard.press("Escape");
    await expect.poll(() => listed.allInnerTexts()).toEqual([expect.stringContaining("GALILEO Q28")]);
    await listed.getByRole("button").click();
    await findRow(page, "/Q28");
  });
});
