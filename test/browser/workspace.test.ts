import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import {
  accessibilityFaults,
  describeWithBrowser,
  expectLegend,
  expectTexts,
  leaveOverview,
  openPage,
  openWorkspace,
  panel,
  plot,
  rowAction,
  runCommand,
  serve,
  setCursor,
} from "../support/browser.ts";
import { scratchFile, scratchFolder } from "../support/scratch.ts";
import { drag } from "./drawing.ts";
import { matchLog } from "./logs.ts";

const tabs = (page) => expectTexts(page.getByRole("tab"));

async function importWorkspace(page, contents) {
  const chooser = page.waitForEvent("filechooser");
  await runCommand(page, "Import a workspace…");
  await (await chooser).setFiles(scratchFile("team.json", JSON.stringify(contents)));
}

describeWithBrowser("the workspace", () => {
  it("undoes and redoes, saves itself, and serves a log with other prefixes", async () => {
    const first = await serve([matchLog({ prefix: "NT:/AdvantageKit" })]);
    const page = await leaveOverview(await openPage(first.url));
    await plot(page, "NT:/AdvantageKit/Power/Battery");
    await rowAction(page, "NT:/AdvantageKit/Drive/Pose", "Add to Field");
    await tabs(page).toEqual(["Plot", "Field"]);
    await page.getByRole("button", { name: "Undo" }).click();
    await tabs(page).toEqual(["Plot"]);
    await page.keyboard.press("Control+Shift+Z");
    await tabs(page).toEqual(["Plot", "Field"]);

    const saved = () => JSON.parse(readFileSync(join(first.home, "workspace.json"), "utf8"));
    const [plotBox, tabBox] = [
      await panel(page, "Plot").boundingBox(),
      await page.getByRole("tab", { name: "Field" }).boundingBox(),
    ];
    await drag(page, [tabBox.x + 30, tabBox.y + 10], [plotBox.x + plotBox.width / 2, plotBox.y + plotBox.height - 40]);
    await expect.poll(saved).toMatchObject({
      version: 1,
      layout: { split: "column", children: [{ tabs: ["plot-1"] }, { tabs: [expect.stringMatching(/^field-/)] }] },
    });
    await first.stop();

    const again = await openPage((await serve([matchLog()], { home: first.home })).url);
    await expectLegend(again).toEqual(["Power/Battery 12 V", "Drive/Pose 14.50, 3.00 m, 90.0°"]);
    expect((await panel(again, "Field").boundingBox()).y).toBeGreaterThan(300);
  });

  it("exports what it imported, keeps panels that it does not know, and refuses a wrong file whole", async () => {
    const page = await openWorkspace([matchLog()]);
    await page.getByRole("treeitem").first().waitFor();
    const panels = [
      {
        id: "a",
        type: "plot",
        title: "Power",
        state: { plots: [{ traces: [{ path: "/Power/Battery" }, { path: "/Gone/Signal" }] }] },
      },
      { id: "b", type: "from-the-future", state: { kept: true } },
    ];
    await importWorkspace(page, {
      version: 1,
      panels,
      layout: { split: "row", children: [{ tabs: ["a"] }, { tabs: ["b", "missing"] }] },
    });
    await expectLegend(page).toEqual(["Power/Battery 12 V", "Gone/Signal not in this source"]);

    await importWorkspace(page, {
      version: 1,
      panels: [{ id: "c", type: "plot", state: { plots: [{ traces: [{ path: 5 }] }] } }],
    });
    await page.getByText(/the panel "c" is wrong \(plots\.0\.traces\.0\.path/).waitFor();
    await importWorkspace(page, { version: 2 });
    await page.getByText(/it has version 2: update Pitscope/).waitFor();

    const download = page.waitForEvent("download");
    await page.keyboard.press("Control+s");
    const exported = JSON.parse(readFileSync(await (await download).path(), "utf8"));
    expect(exported).toEqual({
      version: 1,
      panels,
      layout: {
        split: "row",
        children: [
          { size: 0.5, tabs: ["a"] },
          { size: 0.5, tabs: ["b"] },
        ],
      },
    });
  });

  it("sets aside a saved workspace that it cannot read instead of overwriting it", async () => {
    const home = scratchFolder();
    writeFileSync(join(home, "workspace.json"), '{"version":9}');
    const page = await openPage((await serve([matchLog()], { home })).url);
    await page.getByText(/the saved one is kept/).waitFor();
    await plot(page, "/Power/Battery");
    const kept = () =>
      readdirSync(home)
        .filter((name) => name.endsWith(".damaged"))
        .map((name) => readFileSync(join(home, name), "utf8"));
    await expect.poll(kept).toEqual(['{"version":9}']);
  });

  it("is worked by keyboard alone, and has no serious fault of accessibility in either theme", async () => {
    const page = await openWorkspace([matchLog()], { viewport: { width: 1800, height: 1000 } });
    await page.getByRole("treeitem").first().waitFor();
    await page.keyboard.press("/");
    await expect.poll(() => page.evaluate(() => document.activeElement.type)).toBe("search");
    await page.keyboard.type("battery");
    await page.keyboard.press("Enter");
    await expectLegend(page).toEqual(["Power/Battery 12 V"]);
    await page.getByRole("treeitem", { name: "/Power/Battery" }).waitFor();
    for (const key of ["ArrowDown", "Shift+F10", "ArrowDown", "Enter"]) await page.keyboard.press(key);
    await expectLegend(page).toHaveLength(2);
    await page.keyboard.press("Control+p");
    await expectTexts(page.getByRole("option", { name: "Zoom to the enabled" })).toEqual([
      "Zoom to the enabled period Ctrl+\\",
    ]);
    expect(await accessibilityFaults(page)).toEqual([]);
    await page.keyboard.type("console");
    await page.keyboard.press("Enter");
    await tabs(page).toEqual(["Plot", "Console"]);
    const height = async () => Math.round((await panel(page, "Console").boundingBox()).height);
    const before = await height();
    await page.keyboard.press("g");
    await expect.poll(height).toBe(before + 60);

    const paths = ["/Power/Battery", "/Arm/Status/state", "/Nothing"];
    const states = {
      plot: { plots: [{ traces: paths.map((path, color) => ({ path, color })) }] },
      table: { paths },
      console: {},
      field: { layers: [{ path: "/Drive/Pose" }] },
      statistics: { paths },
      xy: { x: "/Arm/Angle", y: "/Arm/Setpoint" },
    };
    const ids = Object.keys(states);
    const row = (from) => ({ split: "row", children: ids.slice(from, from + 3).map((id) => ({ tabs: [id] })) });
    await importWorkspace(page, {
      version: 1,
      layout: { split: "column", children: [row(0), row(3)] },
      panels: ids.map((id) => ({ id, type: id, state: states[id] })),
    });
    await page
      .getByRole("img", { name: /^Histogram/ })
      .first()
      .waitFor();
    await page.getByRole("button", { name: "Find" }).click();
    await page.getByRole("combobox", { name: "Condition" }).fill("{/Power/Battery} < 7");
    await setCursor(page, 40);
    await page.getByRole("option", { selected: true }).filter({ hasText: "timeout" }).waitFor();
    expect(await accessibilityFaults(page)).toEqual([]);
    await page.getByRole("button", { name: "Switch between dark and light" }).click();
    expect(await accessibilityFaults(page)).toEqual([]);
  });
});
