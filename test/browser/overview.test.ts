import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import {
  describeWithBrowser,
  expectLegend,
  openPage,
  openWindow,
  panel,
  plot,
  serve,
  setCursor,
} from "../support/browser.ts";
import { doubles, logOf, matchLog } from "./logs.ts";

const overview = (page) => page.getByRole("region", { name: "Overview" });
const screen = (page, name) => page.getByRole("navigation", { name: "Screens" }).getByRole("button", { name });

/** Names that say little, as teams have them. */
const oddLog = () =>
  logOf(({ put, schema }) => {
    schema("Translation2d", "double x;double y");
    schema("Rotation2d", "double value");
    schema("Pose2d", "Translation2d translation;Rotation2d rotation");
    for (let t = 0; t < 30; t++) {
      put("/Arm/Purpose", "double", t, t);
      put("/Battery/Label", "string", t, "B3");
      put("/Auto/Goal", "struct:Pose2d", t, doubles(1, 1, 0));
      put("/Swerve/Odometry", "struct:Pose2d", t, doubles(2 + t / 4, 3, 0));
      put("/PowerDistribution/Voltage", "double", t, 12.5 - t / 100);
      put("/PowerDistribution/TotalCurrent", "double", t, 40 + t);
    }
  }, "odd.wpilog");

describeWithBrowser("the overview", () => {
  it("is a log's first screen, in whatever names it has, and search finds those by their roles", async () => {
    const page = await openWindow([oddLog()]);
    await overview(page)
      .getByText(/had no data/)
      .waitFor();
    await setCursor(page, 10);
    await expectLegend(overview(page)).toEqual([
      expect.stringMatching(/^Battery 12\.4/),
      expect.stringMatching(/^Total current 50/),
      expect.stringMatching(/Odometry.* 4\.5/),
    ]);

    const found = async (query, first) => {
      await page.getByRole("searchbox").fill(query);
      const paths = () =>
        page.locator("[role=treeitem].match").evaluateAll((rows) => rows.map(({ dataset }) => dataset.path));
      await expect.poll(async () => (await paths())[0]).toBe(first);
      return paths();
    };
    const poses = await found("pose", "/Swerve/Odometry");
    expect(poses).toContain("/Auto/Goal");
    expect(poses.at(-1)).toBe("/.schema/struct:Pose2d");
    expect(await found("battery", "/PowerDistribution/Voltage")).toContain("/Battery/Label");
  });

  it("gives way to a workspace that fits, never changes one, and is a click away", async () => {
    const first = await serve([matchLog()]);
    const page = await openPage(first.url);
    await overview(page).getByRole("heading", { name: "GALILEO Qualification 28" }).waitFor();
    await plot(page, "/Arm/Angle");
    await overview(page).waitFor({ state: "detached" });
    await expectLegend(panel(page, "Plot")).toEqual([expect.stringContaining("Angle")]);

    const saved = join(first.home, "workspace.json");
    await expect.poll(() => existsSync(saved) && readFileSync(saved, "utf8")).toContain("/Arm/Angle");
    await page.reload();
    await expectLegend(panel(page, "Plot")).toEqual([expect.stringContaining("Angle")]);
    await page.getByRole("button", { name: /^Pit check.*error|^Pit check.*warning/ }).waitFor();
    expect(await overview(page).count()).toBe(0);
    await screen(page, "Overview").click();
    await overview(page).waitFor();
    await page.close();
    await first.stop();

    const other = await openPage((await serve([oddLog()], { home: first.home })).url);
    await overview(other).waitFor();
    await screen(other, "Workspace").click();
    await expectLegend(panel(other, "Plot")).toEqual([expect.stringContaining("Angle")]);
  });
});
