import { expect, it } from "vitest";
import {
  accessibilityFaults,
  describeWithBrowser,
  expectLegend,
  expectTexts,
  openWindow,
  panel,
} from "../support/browser.ts";
import { repeat, startRobot } from "../support/live.ts";
import { scratchFile } from "../support/scratch.ts";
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
    const page = await openWindow([matchLog()]);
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
