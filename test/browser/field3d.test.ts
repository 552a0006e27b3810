import { PerspectiveCamera, Vector3 } from "three";
import { afterEach, expect, it, vi } from "vitest";
import { describeWithBrowser, expectLegend, setCursor } from "../support/browser.ts";
import { doubles, logOf } from "./logs.ts";
import { boxOfHue, dropFile, folderOf, glbOf, openInPanel } from "./view-files.ts";

const [MAGENTA, CYAN, YELLOW, GREEN, RED, BLUE] = ["101", "011", "110", "010", "100", "001"].map((bits) =>
  [...bits].map(Number),
);
const ORBIT = { position: [3, -2, 4], target: [5, 3, 0] };
const turn = (axis, degrees) => ({ axis, degrees });
/** The robot is at (5, 3), turned 30°. */
const onRobot = (x, y, z) =>
  new Vector3(x, y, z).applyAxisAngle(new Vector3(0, 0, 1), Math.PI / 6).add(new Vector3(5, 3));

const log = () =>
  logOf(({ put }) => {
    put("systemTime", "int64", 1, Date.UTC(2026, 2, 1) * 1000);
    put("/Pose", "struct:Pose2d", 1, doubles(5, 3, Math.PI / 6));
    put("/Pose", "struct:Pose2d", 9, doubles(5, 3, Math.PI / 6));
    put("/Components", "struct:Pose3d[]", 1, doubles(1, 0, 0.3, Math.SQRT1_2, Math.SQRT1_2, 0, 0));
    put("/Fuel", "struct:Translation3d[]", 1, doubles());
    const pile = Array.from({ length: 500 }, (_, i) => [7 + (i % 5) / 100, 5, 0.5]);
    put("/Fuel", "struct:Translation3d[]", 5, doubles(...pile.flat()));
    put("/FMSInfo/StationNumber", "int64", 1, 1);
    put("NT:/FMSInfo/IsRedAlliance", "boolean", 1, true);
    put("/Arm", "struct:Rotation2d", 1, doubles(0.5));
    put("/Arm/dims", "double[]", 1, [4, 2]);
    put("/Arm/backgroundColor", "string", 1, "#000000");
    put("/Arm/root/position", "double[]", 1, [1, 0]);
    for (const [name, angle, length, color] of [
      ["root/mast", 90, 1, "#808080"],
      ["root/mast/hand", 60, 0.4, "#FF0000"],
    ]) {
      for (const [key, value] of Object.entries({ angle, length, weight: 10 }))
        put(`/Arm/${name}/${key}`, "double", 1, value);
      put(`/Arm/${name}/color`, "string", 1, color);
    }
  });

/** Keeps each picture readable, and counts the pictures and the last one's draw calls. */
function watchWebGl() {
  const { getContext } = HTMLCanvasElement.prototype;
  HTMLCanvasElement.prototype.getContext = function (kind, options) {
    return getContext.call(this, kind, { ...options, preserveDrawingBuffer: true, antialias: false });
  };
  window.counts = { pictures: 0, calls: 0 };
  const gl = WebGL2RenderingContext.prototype;
  for (const name of ["clear", "drawElements", "drawArrays", "drawElementsInstanced", "drawArraysInstanced"]) {
    const original = gl[name];
    gl[name] = function (...args) {
      if (name === "clear") window.counts = { pictures: window.counts.pictures + 1, calls: 0 };
      else window.counts.calls++;
      return original.apply(this, args);
    };
  }
}

async function open(state, assets, script = watchWebGl) {
  vi.stubEnv("PITSCOPE_ADVANTAGESCOPE", folderOf(assets));
  const page = await openInPanel(log(), "field3d", { orbit: ORBIT, ...state }, script);
  const canvas = page.getByRole("img", { name: "The field in 3D" });
  /** Expects a hue's middle where a camera at `position` that looks at `target` would show a point. */
  async function expectAt(hue, point, { position, target, fov = 50, aspect } = ORBIT) {
    const pixelsOff = async () => {
      const [{ width, height }, box] = await Promise.all([canvas.boundingBox(), boxOfHue(canvas, hue)]);
      const camera = new PerspectiveCamera(fov, aspect ?? width / height);
      camera.up.set(0, 0, 1);
      camera.position.set(...position);
      camera.lookAt(...target);
      camera.updateMatrixWorld();
      const { x, y } = new Vector3(...point).project(camera);
      const [across, up] = [width / 2 + (x * height * camera.aspect) / 2, (height * (1 - y)) / 2];
      return box ? Math.hypot((box.left + box.right) / 2 - across, (box.top + box.bottom) / 2 - up) : Infinity;
    };
    await expect.poll(pixelsOff, { message: `the hue ${hue}` }).toBeLessThan(4);
  }
  async function chooseCamera(...labels) {
    await canvas.click({ button: "right" });
    for (const label of labels) await page.getByRole("menu").getByText(label, { exact: true }).click();
  }
  return { page, canvas, expectAt, chooseCamera, counts: () => page.evaluate("window.counts") };
}

afterEach(() => vi.unstubAllEnvs());

describeWithBrowser("the 3D field", () => {
  it("places the team's robot, components, mechanism, field and pieces, from each camera", async () => {
    const assets = {
      "userAssets/Robot_Ours/config.json": {
        name: "Ours",
        rotations: [turn("x", 90), turn("z", 90)],
        position: [0.5, 0, 0],
        cameras: [{ name: "Side", rotations: [turn("z", 30)], position: [0, 0, 1], resolution: [600, 600], fov: 80 }],
        components: [{ zeroedRotations: [turn("z", 90)], zeroedPosition: [0, 0, 0.2] }, {}],
      },
      "userAssets/Robot_Ours/model.glb": glbOf(Array(300).fill({ at: [1, 0.5, 0], color: MAGENTA })),
      "userAssets/Robot_Ours/model_0.glb": glbOf([{ at: [1, 0, 0], color: CYAN, isTextured: true }]),
      "userAssets/Robot_Ours/model_1.glb": glbOf([{ at: [-1, 0.3, 0], color: YELLOW }]),
      "autoAssets/Field3d_A/config.json": {
        name: "2026 Field",
        isFTC: false,
        rotations: [turn("x", 90)],
        gamePieces: [{ name: "Fuel", position: [0, 0, 0.25], stagedObjects: ["Fuel 1"] }],
      },
      "autoAssets/Field3d_A/model.glb": glbOf([
        { at: [2, 1, 1], color: BLUE },
        { at: [4, 0, 0], color: GREEN, name: "Fuel 1" },
      ]),
      "autoAssets/Field3d_A/model_0.glb": glbOf([{ at: [0, 0, 0], color: GREEN }]),
    };
    const layers = ["/Pose", "/Components", "/Arm", "/Fuel"].map((path) => ({ path }));
    const { page, canvas, expectAt, chooseCamera, counts } = await open({ layers }, assets);
    await expectLegend(page).toEqual([
      "Pose 5.00, 3.00 m, 30.0°",
      "Components 1.00, 0.00, 0.30 m, 0.0°",
      "Arm 2 ligaments",
      "Fuel 500 points",
    ]);
    await expectAt(MAGENTA, onRobot(0.5, 1, 0.5));
    await expectAt(CYAN, onRobot(1, -0.2, 1.3));
    await expectAt(YELLOW, onRobot(0.5, -1, 0.3));
    await expectAt(RED, onRobot(-1 - 0.2 * Math.cos(Math.PI / 6), 0, 1.1));
    const inField = [8.2705 - 2, 4.0345 + 1, 1];
    await expectAt(BLUE, inField);
    await expectAt(GREEN, [7.02, 5, 0.75]);

    // 300 meshes and 500 pieces, and nothing drawn while the pointer moves and the tree is searched.
    const before = await counts();
    expect(before.calls).toBeLessThan(14);
    await canvas.hover();
    await page.getByRole("searchbox").fill("Pose");
    await page.locator("[role=treeitem] mark").first().waitFor();
    expect(await counts()).toEqual(before);

    await chooseCamera("Follow the robot");
    await expectAt(MAGENTA, onRobot(0.5, 1, 0.5), { position: onRobot(-2.2, -1.2, 1.5), target: onRobot(0, 0, 0.4) });
    await chooseCamera("Robot's camera: Side");
    const target = onRobot(Math.cos(Math.PI / 6), Math.sin(Math.PI / 6), 1);
    await expectAt(BLUE, inField, { position: onRobot(0, 0, 1), target, fov: 80, aspect: 1 });
    await chooseCamera("Driver station", "The robot's own");
    await expectAt(BLUE, inField, { position: [18.041, 4.0345 - 1.83, 1.6], target: [8.2705, 4.0345, 0.5] });

    await chooseCamera("Orbit the field");
    await canvas.press("e");
    await expectAt(BLUE, inField, { position: [3, -2, 4.2], target: [5, 3, 0.2] });
    await page.keyboard.press("Control+z");
    await expectAt(BLUE, inField);
    await setCursor(page, 2);
    await expect.poll(() => boxOfHue(canvas, GREEN)).toBeNull();
  });

  it("draws a plain field without assets, and takes a dropped .glb, which is there after a reload", async () => {
    const layers = [
      { path: "/Pose", color: "#00ffff" },
      { path: "/Fuel", color: "#00ff00" },
    ];
    const { page, canvas, expectAt, counts } = await open({ layers }, {});
    await expectAt(GREEN, [7.02, 5, 0.5]);
    expect(await boxOfHue(canvas, CYAN)).not.toBeNull();
    expect((await counts()).calls).toBeLessThan(14);

    await dropFile(page, "bad.glb", Buffer.from("solid cube"));
    await page.getByText("Cannot show bad.glb: it is not a binary glTF file.").waitFor();
    await dropFile(page, "robot.GLB", glbOf([{ at: [1, 3, 0.5], color: MAGENTA }]));
    await expectAt(MAGENTA, onRobot(1, -0.5, 0.1));
    await expect.poll(page.savedWorkspace).toContain("robot.GLB");
    await page.reload();
    await expectAt(MAGENTA, onRobot(1, -0.5, 0.1));
  });

  it("says so without WebGL, and still reads the values", async () => {
    const withoutWebGl = () => {
      const { getContext } = HTMLCanvasElement.prototype;
      HTMLCanvasElement.prototype.getContext = function (kind, options) {
        return kind === "2d" ? getContext.call(this, kind, options) : null;
      };
    };
    const { page } = await open({ layers: [{ path: "/Pose" }] }, {}, withoutWebGl);
    await page.getByText("The 3D field needs WebGL").waitFor();
    await expectLegend(page).toEqual(["Pose 5.00, 3.00 m, 30.0°"]);
  });
});
