import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import {
  describeWithBrowser,
  expectLegend,
  expectTexts,
  findRow,
  openWindow,
  openWorkspace,
  panel,
  plot,
  rowAction,
  runCommand,
  setCursor,
} from "../support/browser.ts";
import { drag, drawnTexts, inkOf, legendAction, pointAt, shownBy, watchCanvases } from "./drawing.ts";
import { logOf, matchLog } from "./logs.ts";

const times = (page) => expect.poll(async () => (await shownBy(page)).time);
const near = (...values) => values.map((value) => expect.closeTo(value, 0));

describeWithBrowser("the plot", () => {
  it("plots a member found by search, with its value at the cursor, and zooms, pans and fits", async () => {
    const page = await openWorkspace([matchLog()]);
    await page.getByRole("searchbox").fill("pose trans x");
    await page.getByRole("treeitem", { name: "/Drive/Pose/translation/x" }).dblclick();
    await expectLegend(page).toEqual(["Pose/translation/x 14.5 m"]);
    await times(page).toEqual([10, 70]);
    await setCursor(page, 26.01);
    await expectLegend(page).toEqual(["Pose/translation/x 3.5 m"]);
    await expectTexts(page.getByRole("treeitem").first()).toEqual(["/Drive/Pose/translation/x double 3.5"]);
    await page.keyboard.press("ArrowRight");
    await page.keyboard.press("ArrowRight");
    await expectLegend(page).toEqual(["Pose/translation/x 3.51 m"]);

    await page.mouse.move(...(await pointAt(page, 40)));
    await page.mouse.wheel(0, -Math.log(2) / 0.002);
    await times(page).toEqual(near(25, 55));
    await drag(page, await pointAt(page, 50), await pointAt(page, 40));
    await times(page).toEqual(near(35, 65));
    await page.keyboard.press("Control+\\");
    await times(page).toEqual([19.2, 60.8]);
    await page.keyboard.press("f");
    await times(page).toEqual([10, 70]);
  });

  it("takes a dropped struct and one member of a whole array, converts units, measures a selection and saves a picture", async () => {
    const page = await openWorkspace([matchLog()]);
    await (await findRow(page, "/Drive/Pose")).dragTo(panel(page, "Plot"));
    await setCursor(page, 28);
    await expectLegend(page).toEqual([
      "Pose/translation/x 4 m",
      "Pose/translation/y 3 m",
      "Pose/rotation/value 1.5708 rad",
    ]);
    await legendAction(page, "rotation", "Show in", "°");
    await expectLegend(page).toContain("Pose/rotation/value 90°");
    await expect.poll(async () => (await shownBy(page)).right).toEqual([81, 99]);

    await rowAction(page, "/Drive/Modules/2/speed", "Plot below the others");
    await rowAction(page, "/Drive/Modules/2/speed", "Plot every Modules/*/speed");
    const lower = page.getByRole("figure", { name: "Plot 2" });
    await expectLegend(lower).toEqual([2, 0, 1, 3].map((i) => `Modules/${i}/speed ${8 + i} m/s`));

    await page.keyboard.down("Shift");
    await drag(page, await pointAt(page, 30), await pointAt(page, 50));
    await page.keyboard.up("Shift");
    await expect
      .poll(async () => Number(/Δt (\S+) s/.exec(await page.locator(".plot-selection").innerText())[1]))
      .toBeCloseTo(20, 0);
    await setCursor(page, 30);
    await page.keyboard.press("[");
    await setCursor(page, 38);
    await page.keyboard.press("]");
    await expectLegend(page).toContain("Pose/translation/x 6.5 m Δy 2 m · slope 0.25 m/s");

    const saved = page.waitForEvent("download");
    await runCommand(page, "Save the plot as PNG");
    const png = readFileSync(await (await saved).path());
    expect([png.toString("latin1", 1, 4), png.readUInt32BE(16) > 900, png.readUInt32BE(20) > 450]).toEqual([
      "PNG",
      true,
      true,
    ]);
  });

  it("shows an enum by name or else by number, booleans as bands, and 64-bit integers whole", async () => {
    const page = await openWorkspace([matchLog()]);
    await watchCanvases(page);
    await plot(page, "/Arm/Status");
    await plot(page, "/Arm/Serial");
    await expectLegend(page).toEqual(["Status/state 7", "Status/ready false", "Arm/Serial 9223372036854775807"]);
    await expect
      .poll(() => drawnTexts(page))
      .toEqual(expect.arrayContaining(["stowed", "raised", "7", "true", "false"]));
    await setCursor(page, 26);
    await expectLegend(page).toEqual(["Status/state raised", "Status/ready true", "Arm/Serial 9223372036854775807"]);
  });

  it("fits the run despite a stray timestamp, and draws a spike of one sample in 200,000", async () => {
    const log = logOf(({ put }) => {
      put("/x", "double", -4000, 5);
      for (let i = 0; i <= 200_000; i++) put("/x", "double", 1 + i * 0.0003, i === 150_001 ? 100 : 0);
    });
    const page = await openWindow([log, "--plot", "/x"]);
    await times(page).toEqual([1, 61]);
    await expect.poll(async () => (await shownBy(page)).left).toEqual([-6, 106]);
    expect((await inkOf(page.locator(".plot canvas"))).top).toBeLessThan(0.1);
    await setCursor(page, -3999);
    await expectLegend(page).toEqual(["x 5"]);
  });

  it("plots one channel of each module in the tree's order, whichever the log started first", async () => {
    const log = logOf(({ put }) => {
      for (const module of [10, 2, 1]) put(`/Module${module}/PositionRad`, "double", 1, module);
    });
    const page = await openWindow([log]);
    await rowAction(page, "/Module2/PositionRad", "Plot every Module*/PositionRad");
    await expectLegend(page).toEqual([1, 2, 10].map((module) => `Module${module}/PositionRad ${module} rad`));
  });

  it("shows a spike of one sample from under many busy traces", async () => {
    const log = logOf(({ put }) => {
      for (let i = 0; i < 5000; i++) {
        const noise = Array.from({ length: 8 }, (_, trace) => Math.sin(i * i + trace));
        put("/Busy", "double[]", i / 50, noise.with(0, i === 1250 ? 9 : noise[0] / 2));
      }
    });
    const page = await openWindow([log, "--plot", "/Busy"]);
    await expectLegend(page).toHaveLength(8);
    const ink = (color) => expect.poll(() => inkOf(page.locator(".plot canvas"), color));
    await ink("trace-7").toMatchObject({ top: expect.closeTo(0.73, 1), right: expect.closeTo(0.98, 1) });
    await ink("trace-0").toMatchObject({ top: expect.closeTo(0.05, 1) });
  });

  it("keeps samples 1 µs apart distinct, with readable ticks, 10 days after boot", async () => {
    const log = logOf(({ put }) => {
      for (let i = 0; i <= 20; i++) put("/x", "double", 864_000 + i / 1e6, i);
    });
    const page = await openWindow([log]);
    await watchCanvases(page);
    await plot(page, "/x");
    await expect.poll(() => drawnTexts(page)).toEqual(expect.arrayContaining(["864000.000005 s", "864000.000010 s"]));
    await setCursor(page, "864000.000007");
    await page.keyboard.press("ArrowRight");
    await expectLegend(page).toEqual(["x 8"]);
  });

  it("draws extreme, constant and non-finite values with sane axes, locked or logarithmic", async () => {
    const cases = {
      tiny: [[0, 5e-324], "5e-324"],
      huge: [[-1e308, 1e308], "1e308"],
      constant: [[3, 3], "3"],
      odd: [[1, Number.NaN, Infinity, -Infinity, 2, Infinity], "Infinity"],
      mixed: [[-5, 0, 0.01, 1000], "1000"],
    };
    const log = logOf(({ put }) => {
      for (const [name, [values]] of Object.entries(cases))
        values.forEach((value, i) => void put(`/${name}`, "double", 2 + i, value));
      put("/end", "double", 9, 0);
    });
    const page = await openWindow([log]);
    await watchCanvases(page);
    for (const [name, [, last]] of Object.entries(cases)) {
      await plot(page, `/${name}`);
      await expectLegend(page).toEqual([`${name} ${last}`]);
      await expect.poll(() => inkOf(page.locator(".plot canvas"))).not.toBeNull();
      const ticks = (await drawnTexts(page)).filter((text) => !text.endsWith(" s"));
      expect(new Set(ticks).size, `${name}: ${ticks}`).toBe(ticks.length);
      expect(ticks.length).toBeGreaterThan(2);
      expect(ticks.join()).not.toMatch(/NaN|Infinity/);
      if (name !== "mixed") await legendAction(page, name, "Remove");
    }
    await page.getByRole("button", { name: "Plot options" }).click();
    await page.getByRole("menuitem", { name: "Axes…" }).click();
    await page.getByLabel("Left axis is logarithmic").check();
    await page.getByLabel("Left maximum").fill("10000");
    await page.keyboard.press("Enter");
    await expect.poll(() => drawnTexts(page)).toEqual(expect.arrayContaining(["0.01", "1", "100", "10000"]));
    expect((await shownBy(page)).left[1]).toBe(10_000);
  });
});
