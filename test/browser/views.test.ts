import { expect, it } from "vitest";
import {
  accessibilityFaults,
  describeWithBrowser,
  expectLegend,
  expectTexts,
  findRow,
  openWindow,
  panel,
  setCursor,
} from "../support/browser.ts";
import { describeWithPython2027 } from "../support/python.ts";
import { writeMatchLog2027 } from "../support/robot-2027.ts";
import { inkOf, legendAction } from "./drawing.ts";
import { doubles, logOf } from "./logs.ts";
import { boxOfHue, dropFile, openInPanel, pngOf } from "./view-files.ts";

const near = (numbers, digits = 0.7) => numbers.map((each) => expect.closeTo(each, digits));

/** The left, right, bottom and top of a hue, in metres from the blue corner of a 2026 field. */
async function extentOf(page, hue) {
  const canvas = page.getByRole("img", { name: "The field from above" });
  const [{ width, height }, box, blue, red] = await Promise.all([
    canvas.boundingBox(),
    boxOfHue(canvas, hue),
    inkOf(canvas, "blue-alliance"),
    inkOf(canvas, "red-alliance"),
  ]);
  if (!box || !blue || !red) return null;
  const x = (pixels) => ((pixels / width - blue.right) / (red.left - blue.right)) * 16.541;
  const y = (pixels) => ((blue.bottom - pixels / height) / (blue.bottom - blue.top)) * 8.069;
  return [x(box.left), x(box.right), y(box.bottom), y(box.top)];
}

async function middleOf(page, hue) {
  const [left, right, bottom, top] = (await extentOf(page, hue)) ?? [];
  return [(left + right) / 2, (bottom + top) / 2];
}

/** The colour of the field's picture at a place. */
const pixelAt = (page, x, y) =>
  page.getByRole("img", { name: "The field from above" }).evaluate(
    (canvas, [across, up]) => {
      const scale = Math.min((canvas.width - 36) / 16.541, (canvas.height - 36) / 8.069);
      const at = [canvas.width / 2 + (across - 8.2705) * scale, canvas.height / 2 - (up - 4.0345) * scale];
      return [
        ...canvas
          .getContext("2d")
          .getImageData(...at, 1, 1)
          .data.slice(0, 3),
      ];
    },
    [x, y],
  );
const CARPET = [0x1e, 0x25, 0x2f];

describeWithBrowser("the views", () => {
  it("a field that version 0.1 saved places plain numbers, dots and a broken trail, over the team's picture", async () => {
    const log = logOf(({ put }) => {
      for (let tick = 0; tick <= 100; tick++) {
        const isLost = tick > 40 && tick < 60;
        put("/Odometry", "double[]", 1 + tick / 50, isLost ? [] : [1 + tick / 20, 1.5, 0.5]);
      }
      put("/limelight/botpose", "double[]", 1, [3, 2, 0, 0, 0, 45, 20, 1, 0, 2, 0.5, 7, 0, 0, 0, 0, 0, 0]);
      put("systemTime", "int64", 1, Date.UTC(2026, 2, 1) * 1000);
      put("/Heading", "double[]", 1, [9, 1, 170]);
      put("/Heading", "double[]", 2, [9, 1, 2]);
      put("/Old3d", "double[]", 1, [14, 2, 0.5, Math.cos(0.25), 0, 0, Math.sin(0.25)]);
      put(
        "/Things",
        "struct:Translation3d[]",
        1,
        doubles(...Array.from({ length: 9 }, (_, i) => [1 + i, 7.5, 0]).flat()),
      );
    });
    const colors = {
      "/Odometry": "#ff00ff",
      "/limelight/botpose": "#00ff00",
      "/Old3d": "#ffff00",
      "/Things": "#00ffff",
      "/Heading": "#0000ff",
    };
    const layers = Object.entries(colors).map(([path, color]) => ({ path, color }));
    const saved = {
      layers,
      length: 16.541,
      width: 8.069,
      origin: "blue-corner",
      landmarks: true,
      robotSize: 0.85,
      trailSeconds: 3,
    };
    const page = await openInPanel(log, "field", saved);
    await expectLegend(page).toEqual([
      "Odometry 6.00, 1.50 m, 28.6°",
      "limelight/botpose 3.00, 2.00 m, 45.0°",
      "Old3d 14.00, 2.00 m, 28.6°",
      "Things 9 points",
      "Heading 9.00, 1.00 m, 2.0°",
    ]);
    await expect.poll(() => pixelAt(page, 2.5, 1.5)).not.toEqual(CARPET);
    expect(await pixelAt(page, 3.5, 1.5)).toEqual(CARPET);
    expect(await pixelAt(page, 4.5, 1.5)).not.toEqual(CARPET);
    expect(await pixelAt(page, 2, 7.5)).toEqual([0, 255, 255]);
    expect(await pixelAt(page, 2.5, 7.5)).toEqual(CARPET);
    expect(await pixelAt(page, 4.4, 4.4)).not.toEqual(CARPET);
    expect(await pixelAt(page, 8.2705 + 3 + 0.1, 4.0345 + 2 + 0.1)).toEqual([
      expect.any(Number),
      expect.toSatisfy((g) => g > 200),
      expect.any(Number),
    ]);
    expect((await pixelAt(page, 14 + 0.15 * Math.cos(0.5), 2 + 0.15 * Math.sin(0.5)))[0]).toBeGreaterThan(200);
    expect(JSON.parse(page.savedWorkspace()).panels[0].state).toEqual(saved);

    await page.getByRole("button", { name: "Degrees" }).click();
    await expectLegend(page).toContain("Odometry 6.00, 1.50 m, 0.5°");
    await legendAction(page, "limelight/botpose", "Packing", "Points: x, y");
    await expectLegend(page).toContain("limelight/botpose 9 points");

    await dropFile(
      page,
      "field.png",
      pngOf(20, 10, (x, y) => (x < 10 && y < 5 ? [1, 0, 0] : [0, 0, 0])),
    );
    await expect.poll(() => pixelAt(page, 2.5, 6)).toEqual([255, 0, 0]);
    await page.getByRole("button", { name: "Field settings" }).click();
    await page.getByLabel("Red is on the picture's left").check();
    await page.getByRole("button", { name: "Save" }).click();
    await expect.poll(() => pixelAt(page, 12.5, 1)).toEqual([255, 0, 0]);
  });

  it("a double click opens nested ligaments and pressed buttons, whose code was not loaded before", async () => {
    const log = logOf(({ put }) => {
      put("/Arm/dims", "double[]", 1, [4, 2]);
      put("/Arm/backgroundColor", "string", 1, "#000020");
      put("/Arm/base: 1/x", "double", 1, 1);
      put("/Arm/base: 1/y", "double", 1, 0.5);
      for (const [name, angle] of Object.entries({ upper: 30, "upper/lower": 60 })) {
        for (const [key, value] of Object.entries({ angle, length: 1, weight: 6 }))
          put(`/Arm/base: 1/${name}/${key}`, "double", 1, value);
        put(`/Arm/base: 1/${name}/color`, "string", 1, "#FF8000");
      }
      put("/Arm/base: 1/upper/angle", "double", 3, -30);
      put(
        "DS:joystick0/buttons",
        "boolean[]",
        1,
        Array.from({ length: 10 }, (_, i) => i === 0 || i === 5),
      );
      put("DS:joystick0/axes", "float[]", 1, [0, -1, 0.5, 0, 0, 0]);
      put("DS:joystick0/povs", "int64[]", 1, [135n]);
      for (const [key, type] of Object.entries({ buttons: "boolean[]", axes: "float[]", povs: "int64[]" }))
        put(`DS:joystick0/${key}`, type, 3, []);
      put("/DriverStation/Joystick1/ButtonValues", "int64", 1, 0b100000000100n);
      put("/DriverStation/Joystick1/ButtonCount", "int64", 1, 12);
      put("/DriverStation/Joystick2/ButtonValues", "int64", 1, -(2n ** 63n) + 0b1000000001n);
      put("/DriverStation/Joystick2/ButtonsAvailable", "int64", 1, -(2n ** 63n) + 0x7fffn);
      put("/DriverStation/Joystick2/AxisValues", "float[]", 1, [0, 0, 0.5, 0, 0, 1]);
      put("/DriverStation/Joystick2/POVValues", "int64[]", 1, [9n]);
      put("/Pose", "struct:Pose2d", 1, doubles(1, 2, 0));
    });
    const page = await openWindow([log, "--plot", "/Pose/translation/x"]);
    const row = (path) => page.locator(`[role=treeitem][data-path="${path}"]`);
    await row("/Arm").waitFor();
    const fetched = await page.evaluate(() => performance.getEntriesByType("resource").map(({ name }) => name));
    expect(fetched.filter((name) => /field|scene|mechanism|joystick/.test(name))).toEqual([]);

    await row("/Arm").dblclick();
    const picture = page.getByRole("img", { name: "The mechanism" });
    const tipOnScreen = () =>
      picture.evaluate((svg) => {
        const [box, line] = [svg.querySelector("rect").getBoundingClientRect(), svg.querySelectorAll("line")[1]];
        const { x, y } = new DOMPoint(line.x2.baseVal.value, line.y2.baseVal.value).matrixTransform(
          line.getScreenCTM(),
        );
        return [x - box.left, box.bottom - y, box.height].map((pixels) => (pixels / box.width) * 4);
      });
    await expect.poll(tipOnScreen).toEqual(near([1 + Math.sqrt(3), 0.5, 2], 3));
    await setCursor(page, 2);
    await expect.poll(tipOnScreen).toEqual(near([1 + Math.sqrt(3) / 2, 2, 2], 3));

    await (await findRow(page, "DS:joystick0/axes")).dblclick();
    await page.getByRole("status").getByRole("button", { name: "Joysticks" }).click();
    await page.getByRole("button", { name: "Show every joystick" }).click();
    const port = (number) => page.getByRole("article", { name: `Port ${number}` });
    const pressed = (number) => expectTexts(port(number).getByRole("listitem", { name: "pressed" }));
    const lit = (number) =>
      port(number)
        .locator("svg .on")
        .evaluateAll((all) => all.map((each) => each.dataset.control).sort());
    await pressed(0).toEqual(["1", "6"]);
    await pressed(1).toEqual(["3", "12"]);
    await pressed(2).toEqual(["0", "9", "63"]);
    expect(await lit(0)).toEqual(["down", "right", "rightBumper", "south"]);
    expect(await lit(2)).toEqual(["left", "leftBumper", "south", "up"]);
    const attribute = (number, selector, name) => port(number).locator(selector).getAttribute(name).then(Number);
    expect(await attribute(0, "[data-control=leftStick] circle", "cy")).toBeLessThan(
      await attribute(2, "[data-control=leftStick] circle", "cy"),
    );
    expect(await attribute(0, "[data-control=leftTrigger]", "width")).toBe(24);
    expect(await attribute(2, "[data-control=leftTrigger]", "width")).toBe(0);
    expect(await attribute(2, "[data-control=rightTrigger]", "width")).toBe(48);
    expect(await accessibilityFaults(page)).toEqual([]);
    await setCursor(page, 3);
    await port(0).waitFor({ state: "detached" });

    await (await findRow(page, "/Pose")).dblclick();
    await page.getByRole("status").getByRole("button", { name: "Field", exact: true }).click();
    await expectLegend(panel(page, "Field")).toEqual(["Pose 1.00, 2.00 m, 0.0°"]);
  });

  it("a log that has no date gets a field without 2026's hubs", async () => {
    const log = logOf(({ put }) => put("/Pose", "struct:Pose2d", 1, doubles(12, 1, 0)));
    const page = await openInPanel(log, "field", { layers: [{ path: "/Pose", color: "#ff00ff" }] });
    await expect.poll(() => middleOf(page, [1, 0, 1])).toEqual(near([12, 1]));
    expect(await pixelAt(page, 4.4, 4.4)).toEqual(CARPET);
  });

  it("the demo robot starts with each view", async () => {
    const page = await openWindow();
    await page.getByRole("button", { name: "Start the demo robot" }).click();
    await expectTexts(page.getByRole("tab")).toEqual(
      expect.arrayContaining(["Field", "Mechanism", "Joysticks", "3D field"]),
    );
    await expectLegend(panel(page, "Mechanism")).toEqual(["SmartDashboard/Superstructure 4 ligaments"]);
    await page.getByRole("article", { name: "Port 0" }).getByRole("img", { name: "The gamepad" }).waitFor();
    await page.getByRole("tab", { name: "3D field" }).click();
    await panel(page, "3D field").locator("canvas").waitFor();
  });

  describeWithPython2027("on WPILib 2027", () => {
    it("the robot is a Pose2d[] round the centre of a field without hubs, unless the user says otherwise", async () => {
      const { path } = await writeMatchLog2027();
      const layers = [{ path: "/Telemetry/Field/Robot", color: "#ff00ff" }];
      const page = await openInPanel(path, "field", { layers, trailSeconds: 0 });
      await expectLegend(page).toEqual([expect.stringMatching(/Robot \S+, \S+ m/)]);
      const [x, y] = /(\S+), (\S+) m/
        .exec(await page.getByRole("list", { name: "Legend" }).innerText())
        .slice(1)
        .map(Number);
      await expect.poll(() => middleOf(page, [1, 0, 1])).toEqual(near([8.27 - x, 4.03 - y]));
      expect(await pixelAt(page, 4.4, 4.4)).toEqual(CARPET);

      await page.getByRole("button", { name: "Field settings" }).click();
      await page.getByLabel("Origin").selectOption("red-corner");
      await page.getByRole("button", { name: "Save" }).click();
      await expect.poll(() => middleOf(page, [1, 0, 1])).toEqual(near([16.54 - x, 8.07 - y]));
      await page.getByRole("button", { name: "Follow the poses" }).click();
      await expect.poll(() => middleOf(page, [1, 0, 1])).toEqual(near([8.27 - x, 4.03 - y]));
    });
  });
});
