import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { hubsOf, source } from "../renderer/advantagescope-layouts.ts";
import {
  accessibilityFaults,
  describeWithBrowser,
  expectLegend,
  expectTexts,
  openPage,
  panel,
  plot,
  runCommand,
  serve,
  setCursor,
} from "../support/browser.ts";
import { scratchFile, scratchFolder } from "../support/scratch.ts";
import { matchLog } from "./logs.ts";
import { dropFile } from "./view-files.ts";

// Saved while connected to a robot, and used on a log, where the same signals have no prefix.
const live = (name) => `NT:/AdvantageKit/Drive/${name}`;
const graph = {
  leftSources: [source("stepped", live("Pose/rotation/value"), { color: "#2b66a2" })],
  leftUnitConversion: { autoTarget: "degrees", preset: null },
  rightSources: [source("stepped", live("Pose/translation/x"), { color: "#e5b31b" })],
  rightUnitConversion: { autoTarget: null, preset: { type: "length", from: "meters", to: "millimeters", factor: 2 } },
};
const poses = [source("robot", live("Pose")), source("heatmap", live("Pose")), source("ghost", "/Gone")];
const modules = [source("states", live("Modules"), { arrangement: "3,0,2,1" })];
const LAYOUT = JSON.stringify(
  hubsOf("26.0.2", [
    { type: 1, title: "Heading", controller: graph },
    { type: 2, title: "Odometry", controller: { sources: poses, field: "FRC:2026 Field" } },
    { type: 9, title: "Swerve", controller: { sources: modules } },
  ]),
  null,
  2,
);

const tabs = (page) => expectTexts(page.getByRole("tab"));
const IMPORTED_TABS = ["Heading", "Odometry", "Swerve", "Not drawn"];

describeWithBrowser("a layout of AdvantageScope", () => {
  it("is dropped, lists what has no counterpart, and gives the workspace back after a restart", async () => {
    const engine = await serve([matchLog()]);
    const page = await openPage(engine.url);
    await plot(page, "/Power/Battery");
    await expectLegend(page).toHaveLength(1);
    await dropFile(page, "Team.JSON", Buffer.from(`\ufeff${LAYOUT.replaceAll("\n", "\r\n")}`, "utf16le"));

    const report = page.getByRole("dialog", { name: "Imported Team.JSON" });
    await expectTexts(report.locator("dd")).toContain(
      `There are no heatmaps. In the table "Not drawn": ${live("Pose")}.`,
    );
    expect(await report.locator("details li").allTextContents()).toEqual(["/Gone"]);
    expect(await accessibilityFaults(page)).toEqual([]);
    await report.getByRole("button", { name: "Keep it" }).click();
    await tabs(page).toEqual(IMPORTED_TABS);
    await setCursor(page, 24);
    await expectLegend(panel(page, "Heading")).toEqual([
      expect.stringMatching(/rotation\/value 90 ?°$/),
      expect.stringMatching(/translation\/x in mm × 2 6,?000$/),
    ]);
    await page.getByRole("tab", { name: "Swerve" }).click();
    await expectLegend(panel(page, "Swerve")).toEqual([expect.stringMatching(/7\S*, 4\S*, 6\S*, 5/)]);
    await page.getByRole("tab", { name: "Not drawn" }).click();
    await expectTexts(page.getByRole("columnheader")).toContainEqual(expect.stringContaining("translation/y"));

    await expect.poll(() => readFileSync(join(engine.home, "workspace.json"), "utf8")).toContain("Odometry");
    await engine.stop();
    const later = await openPage((await serve([matchLog()], { home: engine.home })).url);
    await tabs(later).toEqual(IMPORTED_TABS);
    await runCommand(later, "Earlier workspaces…");
    await later.getByRole("button", { name: "Bring back" }).click();
    await tabs(later).toEqual(["Plot"]);
    await expectLegend(later).toEqual([expect.stringContaining("Power/Battery")]);
  });

  it("changes nothing when it is damaged, opens by its path, and is taken back from the report", async () => {
    const home = scratchFolder();
    const page = await openPage((await serve([matchLog()], { home })).url);
    await plot(page, "/Power/Battery");
    await dropFile(page, "cut.json", Buffer.from(LAYOUT.slice(0, 500)));
    await expectTexts(page.getByRole("alert")).toContainEqual(expect.stringMatching(/cut\.json.*damaged or cut short/));
    await tabs(page).toEqual(["Plot"]);

    await runCommand(page, "Open a log…");
    await page.getByRole("dialog").getByRole("textbox").fill(scratchFile("layout.json", LAYOUT));
    await page.keyboard.press("Enter");
    await page.getByRole("button", { name: "Bring my workspace back" }).click();
    await tabs(page).toEqual(["Plot"]);
    await expectLegend(page).toEqual([expect.stringContaining("Power/Battery")]);
  });
});
