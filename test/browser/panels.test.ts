import { expect, it } from "vitest";
import {
  describeWithBrowser,
  expectLegend,
  expectTexts,
  findRow,
  openWindow,
  openWorkspace,
  panel,
  rowAction,
  runCommand,
  setCursor,
} from "../support/browser.ts";
import { inkOf, legendAction } from "./drawing.ts";
import { doubles, logOf, matchLog } from "./logs.ts";

const clock = (page) => expect.poll(() => page.getByLabel("Cursor time in seconds").inputValue());

describeWithBrowser("the panels", () => {
  it("the timeline names the match and its modes, and plays at the speed asked for until the end", async () => {
    const page = await openWorkspace([matchLog()]);
    const timeline = page.getByRole("region", { name: "Timeline" });
    await expectTexts(timeline.locator(".mode")).toEqual(["Disabled", "Autonomous", "Teleop", "Disabled"]);
    await setCursor(page, 25);
    await expectTexts(timeline.locator(".match-name")).toEqual(["Autonomous GALILEO Qualification 28"]);
    await page.getByLabel("Playback speed").fill("137.5");
    await page.getByLabel("Playback speed").blur();
    await page.keyboard.press("Space");
    await clock(page).toBe("70.000");
    await timeline.getByRole("button", { name: "Play", exact: true }).waitFor();
  });

  it("the table lists held values by time, moves the cursor, and copies rows for a spreadsheet", async () => {
    const page = await openWorkspace([matchLog()]);
    await runCommand(page, "Add panel: Table");
    for (const path of ["/Arm/Setpoint", "/Arm/Angle"]) await (await findRow(page, path)).dragTo(panel(page, "Table"));
    await page.getByText("120 rows").waitFor();
    await setCursor(page, 50.7);
    await expectTexts(page.locator("[role=row][aria-current=true]")).toEqual(["50.500000 60 30"]);
    await page.getByRole("gridcell", { name: "50.000000" }).click();
    await clock(page).toBe("50.000");
    await page.keyboard.press("Shift+ArrowDown");
    await clock(page).toBe("50.500");
    await page.keyboard.press("Shift+ArrowDown");
    await clock(page).toBe("51.000");
    await page.keyboard.press("Control+c");
    await page.getByText("Copied 3 rows.").waitFor();
    expect(await page.evaluate(() => navigator.clipboard.readText())).toMatch(
      /^time\t\/Arm\/Setpoint\t\/Arm\/Angle\r?\n50\t60\t29\r?\n50.5\t60\t30\r?\n51\t62\t30\r?\n$/,
    );
  });

  it("the console marks errors and warnings, searches, and moves the cursor on a click", async () => {
    const page = await openWorkspace([matchLog()]);
    await page.getByRole("treeitem").first().waitFor();
    await runCommand(page, "Add panel: Console");
    const lines = page.getByRole("listbox", { name: "Messages" }).getByRole("option");
    await expectTexts(lines).toHaveLength(5);
    await page.getByRole("button", { name: "1 error", exact: true }).click();
    await expectTexts(lines).toEqual([
      "40.000 Error at Arm.java:12: <b>CAN</b> timeout",
      "40.000 at frc.robot.Arm.periodic",
    ]);
    await page.getByRole("button", { name: "1 error", exact: true }).click();
    await page.getByLabel("Search messages").fill("LOOP overrun");
    await expectTexts(lines).toEqual(["25.000 Warning at edu.wpi.first: Loop time of 0.02s overrun"]);
    await lines.getByRole("img", { name: "warning" }).click();
    await clock(page).toBe("25.000");
  });

  it("the field draws a pose with its modules, under the 2026 and the 2027 origin", async () => {
    const page = await openWorkspace([matchLog()]);
    await rowAction(page, "/Drive/Pose", "Add to Field");
    await (await findRow(page, "/Drive/Modules")).dragTo(panel(page, "Field"));
    await page.keyboard.press("m");
    await setCursor(page, 20);
    await expectLegend(page).toEqual(["Drive/Pose 2.00, 3.00 m, 90.0°", "Drive/Modules 0.0, 1.0, 2.0, 3.0 m/s"]);
    const canvas = page.getByRole("img", { name: "The field from above" });
    const robotOnPicture = async () => {
      const [robot, blue, red] = await Promise.all(
        ["trace-0", "blue-alliance", "red-alliance"].map((name) => inkOf(canvas, name)),
      );
      const x = ((robot?.left + robot?.right) / 2 - blue?.right) / (red?.left - blue?.right);
      return [x * 16.541, ((blue?.bottom - (robot?.top + robot?.bottom) / 2) / (blue?.bottom - blue?.top)) * 8.069];
    };
    await expect.poll(robotOnPicture).toEqual([expect.closeTo(2, 0.7), expect.closeTo(3, 0.7)]);
    expect(await inkOf(canvas, "trace-1")).not.toBeNull();

    await page.getByRole("button", { name: "Field settings" }).click();
    await page.getByLabel("Origin").selectOption("centre");
    await page.getByRole("button", { name: "Save" }).click();
    await expect.poll(robotOnPicture).toEqual([expect.closeTo(8.27 - 2, 0.7), expect.closeTo(4.03 - 3, 0.7)]);
  });

  it("the field takes a Field2d's folder, a Pose3d and an array of poses", async () => {
    const log = logOf(({ put }) => {
      put("/Field/Robot", "double[]", 1, [5, 4, 45]);
      put("/Field/traj", "double[]", 1, [1, 1, 0, 2, 2, 0]);
      put("/Camera", "struct:Pose3d", 1, doubles(1, 2, 0.5, Math.cos(0.25), 0, 0, Math.sin(0.25)));
      put("/Tags", "struct:Pose2d[]", 1, doubles(1, 1, 0, 2, 2, 0, 3, 3, 0));
    });
    const page = await openWindow([log]);
    for (const name of ["Field", "Camera", "Tags"]) {
      await page.getByRole("treeitem", { name }).click({ button: "right" });
      await page.getByRole("menuitem", { name: "Add to Field" }).click();
    }
    await expectLegend(page).toEqual([
      "Field/Robot 5.00, 4.00 m, 45.0°",
      "Field/traj 2 poses",
      "Camera 1.00, 2.00 m, 28.6°",
      "Tags 3 poses",
    ]);
    await legendAction(page, "Field/Robot", "Angles are in radians");
    await expectLegend(page).toContain("Field/Robot 5.00, 4.00 m, 2578.3°");
  });

  it("statistics cover the view, a robot mode or the whole log", async () => {
    const page = await openWorkspace([matchLog()]);
    await rowAction(page, "/Power/Battery", "Add to Statistics");
    const figures = page.getByRole("article", { name: "Power/Battery" }).locator("dl > div");
    const has = (...texts) => expectTexts(figures).toEqual(expect.arrayContaining(texts));
    await has("Count 3,001", "Min 6", "Max 12", "Median 12");
    await page.keyboard.press("e");
    await has("Count 2,081", "Min 6.5");
    await page.getByRole("combobox", { name: "Over" }).selectOption("autonomous");
    await has("Count 500", "Min 6.5", "Mean by sample 11.989", "Mean by time 11.989");
    expect(await page.getByRole("img", { name: /^Histogram/ }).getAttribute("aria-label")).toContain("499 samples");
    await page.getByRole("combobox", { name: "Over" }).selectOption("all");
    await has("Count 3,001");
  });
});
