import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import {
  describeWithBrowser,
  expectLegend,
  expectTexts,
  openPage,
  type openWindow,
  openWorkspace,
  plot,
  rowAction,
  serve,
  setCursor,
} from "../support/browser.ts";
import { scratchFolder } from "../support/scratch.ts";
import { drag, shownBy } from "./drawing.ts";
import { matchLog } from "./logs.ts";

describeWithBrowser("formulas, find and compare", () => {
  it("completes a formula, marks an error in place, and treats the result like any signal", async () => {
    const page = await openWorkspace([matchLog()]);
    await page.getByRole("button", { name: "Formula" }).click();
    const input = page.getByRole("combobox", { name: "Formula" });
    await input.pressSequentially("{arm setp");
    await page.getByRole("option", { name: "/Arm/Setpoint", selected: true }).waitFor();
    await input.press("Enter");
    await input.pressSequentially(" - abz({/Arm/Angle})");
    await expectTexts(page.locator(".formula-echo u")).toEqual(["abz"]);
    await expectTexts(page.locator(".formula-problem")).toEqual([expect.stringContaining("abz")]);
    await input.fill("{/Arm/Setpoint} - {/Arm/Angle}");
    await page.getByLabel("Name", { exact: true }).fill("Arm error");
    await page.getByRole("button", { name: "Plot", exact: true }).click();

    // The two inputs never share a timestamp.
    await setCursor(page, 30.2);
    await expectLegend(page).toEqual(["Arm error 11"]);
    await setCursor(page, 30.7);
    await expectLegend(page).toEqual(["Arm error 10"]);
    const row = page.getByRole("treeitem", { name: "Arm error" });
    await expectTexts(row).toEqual(["Arm error formula 10"]);
    await row.click({ button: "right" });
    await page.getByRole("menuitem", { name: "Edit formula…" }).click();
    await input.fill("{/Arm/Setpoint} * 3 ");
    await input.press("Enter");
    await expectLegend(page).toEqual(["Arm error 60"]);
  });

  it("finds every dip of the battery while enabled, even of one sample, and steps through them", async () => {
    const page = await openWorkspace([matchLog()]);
    await plot(page, "/Power/Battery");
    await page.keyboard.press("Control+Shift+F");
    await page.getByRole("combobox", { name: "Condition" }).fill("{/Power/Battery} < 7 && {DS:enabled}");
    const found = page.getByLabel("Found");
    await expectTexts(found).toEqual(["2 spans · 1.02 s in all"]);
    expect(await page.locator(".timeline-mark").count()).toBe(2);
    for (const [key, summary, volts] of [
      ["Enter", "1 of 2 · 20 ms", 6.5],
      ["Enter", "2 of 2 · 1 s", 6.8],
      ["Shift+Enter", "1 of 2 · 20 ms", 6.5],
    ]) {
      await page.keyboard.press(key);
      await expectTexts(found).toEqual([summary]);
      await expectLegend(page).toEqual([`Power/Battery ${volts} V`]);
    }
    await page.keyboard.press("Escape");
    await expect.poll(() => page.locator(".timeline-mark").count()).toBe(0);
  });

  it("overlays three logs aligned on enable, the same in any order of opening, with an offset that can be dragged", async () => {
    const logs = [
      [12, ""],
      [95, "NT:"],
      [240, "NT:/AdvantageKit"],
    ].map(([enabledAt, prefix], i) => matchLog({ enabledAt, prefix, gain: i + 1, name: `q${i + 1}.wpilog` }));
    const names = [20, 103, 248].map((match) => `Modules/0/speed · GALILEO Qualification ${match}`);
    const legend = (...speeds) => speeds.map((speed, i) => `${names[i]} ${speed} m/s`);
    let page: Awaited<ReturnType<typeof openWindow>>;
    const pictures = [];
    for (const order of [logs, logs.toReversed()]) {
      page = await openWorkspace(order);
      await rowAction(page, "/Drive/Modules/0/speed", "Compare across sources");
      await expect.poll(() => shownBy(page)).toMatchObject({ time: [-10, 50], left: [-41, 161] });
      await setCursor(page, 10);
      await expectLegend(page).toEqual(legend(10, 20, 30));
      pictures.push(await page.locator(".plot canvas").evaluate((canvas) => canvas.toDataURL()));
    }
    expect(pictures[0] === pictures[1]).toBe(true);

    await page.getByRole("button", { name: "q3.wpilog", exact: true }).click();
    await expectLegend(page).toEqual(legend(10, 20, 30));
    const lane = await page.getByTitle("Drag to shift q3.wpilog").boundingBox();
    await drag(page, [lane.x + 100, lane.y + 5], [lane.x + 100 + lane.width / 10, lane.y + 5]);
    const offset = page.getByLabel("Offset of q3.wpilog");
    await expect.poll(async () => Number(await offset.inputValue())).toBeCloseTo(6, 0);
    await offset.fill("4");
    await offset.blur();
    await expectLegend(page).toEqual(legend(10, 20, 18));
    await expect.poll(async () => (await shownBy(page)).time).toEqual([-10, 50]);

    await rowAction(page, "NT:/AdvantageKit/Drive/Modules/0/speed", "Add to Statistics");
    await page.getByRole("combobox", { name: "Over" }).selectOption("autonomous");
    for (const [i, name] of names.entries()) {
      const figures = page.getByRole("article", { name }).locator("dl > div");
      await expectTexts(figures).toContain(`Max ${["9.98", "19.96", "29.94"][i]}`);
    }
  });

  it("folds a plot of absent signals, and counts a clock of 1970 from the run's start", async () => {
    const plots = ["/Power/Battery", "/Gone"].map((path) => ({ traces: [{ path }] }));
    const home = scratchFolder();
    writeFileSync(
      join(home, "workspace.json"),
      JSON.stringify({ version: 1, panels: [{ id: "plot", type: "plot", state: { plots } }] }),
    );
    const page = await openPage((await serve([matchLog({ enabledAt: 1_790_000_010 })], { home })).url);
    await expectLegend(page).toEqual(["Power/Battery 12 V", "Gone not in this source"]);
    await expect.poll(() => page.locator(".plot canvas").count()).toBe(1);
    await setCursor(page, 15);
    await expectLegend(page).toContain("Power/Battery 6.5 V");
    await expectTexts(page.locator(".clock .muted")).toContain("s from start");
  });
});
