import { expect, it } from "vitest";
import { stationLog2027 } from "../analysis/station-2027.ts";
import { away, driving, hubAmps, lasting, resting, writePair } from "../formats/support/made-event.mjs";
import { reported } from "../formats/support/made-logs.mjs";
import {
  accessibilityFaults,
  describeWithBrowser,
  expectLegend,
  expectTexts,
  openWindow,
  openWorkspace,
  panel,
  setCursor,
} from "../support/browser.ts";
import { repeat, startRobot } from "../support/live.ts";
import { scratchFile, scratchFolder } from "../support/scratch.ts";
import { shownBy } from "./drawing.ts";
import { logOf, matchLog } from "./logs.ts";

const verdict = (page) => page.getByRole("button", { name: /^Pit check/ });
const items = (page, name) => page.getByRole("list", { name }).getByRole("listitem");
const finding = (page, name) => page.getByRole("list", { name: "Findings" }).getByRole("button", { name });
const clock = (page) => expect.poll(() => page.getByLabel("Cursor time in seconds").inputValue());

async function loadRules(page, text) {
  const chooser = page.waitForEvent("filechooser");
  await page.getByRole("button", { name: "Load team rules…" }).click();
  await (await chooser).setFiles(scratchFile("rules.json", text));
}

describeWithBrowser("the pit check", () => {
  it("gives its verdict unasked, plots a finding's evidence, steps through repeats, and shows text in the console", async () => {
    const page = await openWorkspace([matchLog()]);
    await expectTexts(verdict(page)).toEqual(["Pit check 1 error, 3 warnings 9 rules had no data"]);
    await finding(page, "Brownout").waitFor();
    await finding(page, "Battery sag").click();
    await expectLegend(page).toEqual(["Power/Battery 6 V"]);
    await expectTexts(items(page, "Findings").locator("strong")).toEqual([
      "Brownout",
      "CAN errors",
      "Battery sag",
      "Loop overrun",
    ]);
    await expectTexts(items(page, "Not checked")).toContain("CAN saturation needs the CAN bus's utilization");
    await expectTexts(items(page, "Passed")).toContain("Not a number");
    await expect.poll(async () => (await shownBy(page)).time).toEqual([13, 17.02]);

    for (const [button, repeat, time, volts] of [
      ["Next repeat", "2 of 3", "25.000", 6.5],
      ["Next repeat", "3 of 3", "40.000", 6.8],
      ["Next repeat", "1 of 3", "15.000", 6],
      ["Previous repeat", "3 of 3", "40.000", 6.8],
    ]) {
      await page.getByRole("button", { name: button }).click();
      await expectTexts(page.getByLabel("Repeat", { exact: true })).toEqual([repeat]);
      await clock(page).toBe(time);
      await expectLegend(page).toEqual([`Power/Battery ${volts} V`]);
    }

    await finding(page, "Arm.java").click();
    await expectTexts(panel(page, "Console").getByRole("option", { selected: true })).toEqual([
      "40.000 Error at Arm.java:12: <b>CAN</b> timeout",
    ]);
    expect(await accessibilityFaults(page)).toEqual([]);
  });

  it("never passes silence for health, and takes a team's rules or says what is wrong with them", async () => {
    const log = logOf(({ put }) => {
      for (let t = 0; t <= 20; t++) {
        put("/Motor/Current", "double", t, t >= 5 && t < 8 ? 95 : t === 12 ? 90 : 10);
        put("/Motor/Heat", "double", t, 60 + t);
      }
    });
    const page = await openWindow([log]);
    await expectTexts(verdict(page)).toEqual([
      expect.stringMatching(/^Pit check Nothing found \d+ rules had no data$/),
    ]);
    expect(await verdict(page).locator(".good").count()).toBe(0);
    await page.keyboard.press("p");

    const rules = [
      { name: "Stall", when: "{/Motor/Current} > 80", for: 2, severity: "error", message: "The motor stalled" },
      { name: "Hot", when: "{/Motor/Heat} > 75" },
      { name: "Air", when: "{/Pressure} < 60" },
    ];
    await loadRules(page, JSON.stringify({ rules }));
    await expectTexts(items(page, "Findings")).toEqual([
      expect.stringMatching(/^Stall 5.00 s The motor stalled.* 3.0 s This is your team/),
      expect.stringMatching(/^Hot 16.00 s /),
    ]);
    await expectTexts(items(page, "Not checked")).toContain("Air needs the signals of {/Pressure} < 60");
    await finding(page, "Stall").click();
    await expectLegend(page).toEqual(["Motor/Current 95"]);
    await finding(page, "Hot").click();
    await expectLegend(page).toEqual(["Motor/Heat 76"]);

    await loadRules(page, JSON.stringify({ rules: [{ name: "Typo", when: "{/Motor/Current} >" }] }));
    await expectTexts(panel(page, "Pit check").getByRole("alert")).toEqual([
      expect.stringMatching(/^rules\.json: Cannot use these rules: in the rule "Typo"/),
    ]);
    expect(await items(page, "Findings").count()).toBe(2);
    await page.getByRole("button", { name: "Remove the team's rules" }).click();
    await expectTexts(verdict(page)).toEqual([expect.stringContaining("Nothing found")]);
  });

  it("plots a brownout under the team's names, lists a Driver Station's console, and says what it could not see", async () => {
    const load = { 9: 120, 0: 110, 4: 5 };
    const records = [
      ...lasting(3, resting()),
      ...lasting(2, driving(load)),
      ...lasting(1, { volts: 6.5, status: ["DSDisabled", "Brownout"], amps: hubAmps(load) }),
      ...lasting(4, away),
    ];
    const jam = reported("1.000", 1, -7, "Arm jammed", "Arm.run(Arm.java:3)", "at Robot.loop(Robot.java:9)");
    const page = await openWorkspace([writePair(scratchFolder(), 0, records, [[4, jam]])]);
    await expectTexts(verdict(page)).toEqual([expect.stringMatching(/2 errors.*rules saw only a part$/)]);
    await verdict(page).click();
    await expectTexts(items(page, "Not seen")).toEqual([expect.stringMatching(/^6\.0 to 10\.0 s Brownout, Exception/)]);

    await page.getByRole("button", { name: "Your robot…" }).click();
    await page.getByLabel("Channel 9", { exact: true }).fill("Shooter");
    await page.getByLabel("The battery's voltage").fill("/Nothing");
    await page.getByRole("button", { name: "Save" }).click();
    await expectTexts(page.getByRole("dialog").getByRole("alert")).toEqual([
      "This source has no single signal /Nothing",
    ]);
    expect(await accessibilityFaults(page)).toEqual([]);
    await page.getByLabel("The battery's voltage").fill("");
    await page.getByRole("button", { name: "Save" }).click();
    await finding(page, /Brownout.*channel 9 \(Shooter\) at 120 A/).click();
    await expectLegend(page).toEqual([
      "Status/Brownout true",
      "DSLog/BatteryVoltage 6.5 V",
      "Channel 9 (Shooter) 120 A",
      "Channel 0 110 A",
      "Channel 4 5 A",
    ]);

    await finding(page, "Arm jammed").click();
    await expectTexts(panel(page, "Console").getByRole("option")).toEqual([
      "4.000 -7 Arm jammed",
      "4.000 at Arm.run(Arm.java:3)",
      "4.000 at Robot.loop(Robot.java:9)",
    ]);
  });

  it("shows a log of 2027 from its start, with its op mode, its utility mode and the Driver Station's console", async () => {
    const page = await openWorkspace([stationLog2027(1300)]);
    await finding(page, "Shooter jammed").click();
    await clock(page).toBe("6.000");
    await expectTexts(panel(page, "Console").getByRole("option", { selected: true })).toEqual([
      "6.000 12 Shooter jammed",
    ]);
    await setCursor(page, 12.5);
    await expectTexts(page.locator(".match-name > *")).toEqual([
      "Utility",
      "Tune arm",
      "CASJ Qualification 28",
      "Blue",
    ]);
  });

  it("runs live", async () => {
    const robot = await startRobot();
    const battery = robot.publish("/BatteryVoltage", "double");
    let volts = 12;
    repeat(20, () => robot.set(battery, volts, robot.nowUs()));
    const page = await openWindow([`127.0.0.1:${robot.port}`]);
    await expectTexts(verdict(page)).toEqual([expect.stringContaining("Nothing found")]);
    await expectTexts(page.getByRole("treeitem", { name: "BatteryVoltage" })).toEqual(["BatteryVoltage double 12"]);
    volts = 6.25;
    await finding(page, /Brownout.*6\.25 V/).click();
    await expectLegend(page).toEqual(["BatteryVoltage 6.25 V"]);
  });
});
