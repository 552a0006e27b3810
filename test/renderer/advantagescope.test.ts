// Layouts of each generation of AdvantageScope, written here as its source saves them.
import { describe, expect, it, vi } from "vitest";
import { convert } from "../../renderer/features/advantagescope/convert.ts";
import { pathOf } from "../../renderer/features/advantagescope/keys.ts";
import { looksLikeLayout, readLayout } from "../../renderer/features/advantagescope/layout.ts";
import { unitOfKey } from "../../renderer/features/advantagescope/units.ts";
import { fieldSchema } from "../../renderer/features/field/state.ts";
import { field3dSchema } from "../../renderer/features/field3d/state.ts";
import { conversion } from "../../renderer/ui/units.ts";
import { FIRST_WORKSPACE, workspaceText } from "../../renderer/workspace/document.ts";
import { plotPanelSchema } from "../../renderer/workspace/plots.ts";
import { hubsOf, source } from "./advantagescope-layouts.ts";

// The rest of the shell needs a browser.
vi.mock("../../renderer/api.ts", async () => ({
  ...(await import("../../renderer/engine/files.ts")),
  ...(await import("../../renderer/scene/stage.ts")),
  ...(await import("../../renderer/scene/state.ts")),
  ...(await import("../../renderer/ui/colors.ts")),
  ...(await import("../../renderer/ui/format.ts")),
  ...(await import("../../renderer/ui/units.ts")),
  ...(await import("../../renderer/workspace/document.ts")),
}));

const SCHEMAS = { plot: plotPanelSchema, field: fieldSchema, field3d: field3dSchema };

/** `found` is what an open source says, by path. */
function imported(json, { found = {}, assets = undefined } = {}) {
  const known = new Map(Object.entries(found).map(([path, facts]) => [path, { leaves: [path], ...facts }]));
  const made = convert(readLayout(JSON.stringify(json)), { found: known, assets, hasPanel: () => true });
  const { panels, layout } = JSON.parse(workspaceText(made.workspace));
  for (const { type, state } of panels) SCHEMAS[type]?.parse(state);
  const states = Object.fromEntries(panels.map(({ title, state }) => [title, state]));
  return { panels, layout, states, notes: made.omissions.flatMap(({ notes }) => notes).join("\n") };
}

const idOf = (type) => expect.stringMatching(`^${type}-`);

const legend = (fields, more = {}) => ({
  lockedRange: null,
  unitConversion: { type: null, factor: 1 },
  fields,
  ...more,
});

describe("version 2", () => {
  it("has bare keys, one window, and its own numbers for tabs", () => {
    const left = legend([{ key: "/Arm/Angle", color: "#2b66a2", show: true }], {
      lockedRange: [0, 90],
      unitConversion: { type: "angle", from: "radians", to: "degrees", factor: 1 },
    });
    const right = legend([{ key: "/Arm/Volts", color: "#e5b31b", show: false }]);
    const discrete = { fields: [{ key: "DS:enabled", color: "#af2437", show: true }] };
    const { panels, states, notes } = imported({
      version: "2.3.0",
      layout: [
        { type: 0 },
        { type: 1, title: "Arm", legends: { left, right, discrete } },
        { type: 2, fields: ["/A", "/B"] },
        { type: 3, field: "messages" },
        { type: 4, fields: ["/Goal", null, "/Is"], selectionType: "enabled", measurementType: "absolute" },
        {
          type: 9,
          fields: [null, "/States", "/Gyro"],
          options: { rotationUnits: "degrees", arrangement: "0,3,1,2" },
        },
        { type: 10, fields: ["/Mech", null, null], options: {} },
        { type: 8, fields: [], options: { ids: [2, 0, 1], layouts: ["PS4 Controller", "None", "Generic Joystick"] } },
      ],
    });
    expect(panels.map(({ type }) => type).join(" ")).toBe(
      "plot table console statistics field mechanism joysticks table",
    );
    expect(states.Arm.plots).toEqual([
      {
        left: { min: 0, max: 90 },
        traces: [
          { path: "/Arm/Angle", color: "#2b66a2", axis: "left", sourceUnit: "rad", unit: "°" },
          { path: "/Arm/Volts", color: "#e5b31b", axis: "right", hidden: true },
          { path: "DS:enabled", color: "#af2437", axis: "band" },
        ],
      },
    ]);
    expect(states).toMatchObject({
      Table: { paths: ["/A", "/B"] },
      Console: { paths: ["messages"] },
      Statistics: { paths: ["/Goal", "=abs({/Is} - {/Goal})"], over: "enabled" },
      Swerve: {
        layers: [{ path: "/States", as: "modules", angles: "degrees", order: [0, 3, 1, 2], color: "#4d6bff" }],
      },
      Mechanism: { paths: ["/Mech"] },
      Joysticks: { ports: [1, 2], layouts: { 1: "numbers", 2: "playstation" } },
      "Not drawn": { paths: ["/Gyro"] },
    });
    expect(notes).toMatch(/do not turn with it. In the table "Not drawn": \/Gyro/);
  });

  it("had no mechanism tab in 2.0, so 10 is points and 11 is metadata", () => {
    const points = { type: 10, fields: ["/Xs", "/Ys"], options: { pointShape: "plus" } };
    const found = { "/RealMetadata/*": { leaves: ["/RealMetadata/GitSHA"] } };
    const { states } = imported({ version: "2.0.0", layout: [points, { type: 11 }] }, { found });
    expect(states).toEqual({ Metadata: { paths: ["/RealMetadata/GitSHA"] }, "Not drawn": { paths: ["/Xs", "/Ys"] } });
  });
});

describe("version 3", () => {
  const item = (type, key, sourceType: number | string = 5) => ({ type, key, sourceTypeIndex: 0, sourceType });
  const odometry = (options) => ({
    type: 5,
    listFields: [[item("Robot", "NT:/Pose"), item("Heatmap", "/Shots", "Translation2d")]],
    options: { game: "2024 Field", unitDistance: "meters", unitRotation: "degrees", origin: "right", ...options },
  });

  it("takes a field's units, origin and robot size from its options", () => {
    const { states } = imported(hubsOf("3.2.1", [odometry({ allianceOrigin: "red", size: 0.75 })]));
    expect(states["2D Field"]).toEqual({
      layers: [{ path: "NT:/Pose", as: "robot", color: 0, packing: "xy-angle", angles: "degrees" }],
      ...{ season: "2024", origin: "red-corner", robotSize: 0.75 },
    });
    expect(states["Not drawn"].paths).toEqual(["/Shots/x", "/Shots/y"]);
  });

  it.each([
    [{ unitDistance: "inches" }, "are in inches"],
    [{ origin: "center" }, "count from the center"],
  ])("draws no poses that would be misplaced: %o", (options, why) => {
    const { states, notes } = imported(hubsOf("3.2.1", [odometry(options)]));
    expect(Object.keys(states)).toEqual(["Not drawn"]);
    expect(states["Not drawn"].paths).toContain("NT:/Pose/0");
    expect(notes).toContain(why);
  });

  it("tells 3D poses from 2D ones by their list, and gives components to their robot or ghost", () => {
    const listFields = [
      [item("Component (Ghost)", "/Goals"), item("Component (Robot)", "/Parts"), item("Yellow Ghost", "/Seen")],
      [item("Robot", "/Pose"), item("Mechanism (Robot)", "/Mech", "Mechanism2d")],
    ];
    const options = { field: "2023 Field", robot: "Ours", unitRotation: "radians", alliance: "auto" };
    const assets = { robots: [{ name: "Ours", cameras: [{ name: "Front" }] }], fields: [], pictures: [] };
    const tab = { type: 6, listFields, options, visualizer: { cameraIndex: 0, orbitFov: 70 } };
    const { states, notes } = imported(hubsOf("3.1.0", [tab]), { assets });
    expect(states["3D Field"]).toMatchObject({
      ...{ season: "2023", camera: "robot:Front", fov: 70 },
      layers: [
        { path: "/Seen", as: "ghost", packing: "quaternion", color: "#bdb000" },
        { path: "/Goals", as: "components", packing: "quaternion", on: "/Seen" },
        { path: "/Pose", as: "robot", packing: "xy-angle", angles: "radians", model: "Ours" },
        { path: "/Parts", as: "components", on: "/Pose" },
        { path: "/Mech", as: "mechanism", on: "/Pose" },
      ],
    });
    expect(notes).toContain("does not follow the alliance");
  });
});

describe("versions 4 to 27", () => {
  it("renumbers the tabs, and keeps the windows and the tab in sight", () => {
    const first = [
      { type: 0, controller: null },
      { type: 4, title: "Values", controller: ["/List", "/N"] },
      { type: 5, controller: "/RealOutputs/Console" },
      { type: 7, controller: null },
    ];
    const errors = [source("reference", "/Goal"), source("relativeError", "/Is")];
    const second = [{ type: 6, controller: { sources: errors, timeRange: "auto" } }];
    const json = { ...hubsOf("4.1.6", first, second), satellites: [{}] };
    json.hubs[0].state.tabs.selected = 2;
    const { layout, states, notes } = imported(json, { found: { "/List": { leaves: ["/List/0", "/List/1"] } } });
    expect(layout.children).toEqual([
      { tabs: [idOf("table"), idOf("console"), idOf("video")], active: idOf("console") },
      { tabs: [idOf("statistics")], active: idOf("statistics") },
    ]);
    expect(states.Values.paths).toEqual(["/List/0", "/List/1", "/N"]);
    expect(states.Statistics).toEqual({ paths: ["/Goal", "={/Is} - {/Goal}"], over: "autonomous" });
    expect(notes).toMatch(/names no video.*no pop-out/s);
  });

  it("gives a signal to the robot before it, and hides it with that", () => {
    const sources = [
      source("robot", "/Pose", { model: "Elsewhere" }),
      source("swerveModuleVelocities", "/Modules", { color: "#ff0000", arrangement: "0,1,3,2" }),
      { ...source("ghostLegacy", "/Old", { format: "Pose2d", units: "degrees" }), visible: false },
      source("mechanism", "/Mech", { plane: "yz" }),
      source("gamePieceLegacy", "/Fuel", { format: "Translation3d", variant: "Fuel" }),
      source("ghostLegacy", "NT:/limelight/botpose_wpiblue", { format: "Pose2d" }),
      source("ghost", "/Pose"),
      source("hologram", "/New", {}, "Rotation2d"),
    ];
    const tab = { type: 3, controller: { sources, game: "FRC:2025 Field (AndyMark)" }, renderer: { cameraIndex: -8 } };
    const { states, notes } = imported(hubsOf("27.0.0-alpha-5", [tab]));
    expect(states["3D Field"]).toMatchObject({ season: "2025-andymark", camera: "red-2" });
    expect(states["3D Field"].layers.map(({ color, ...layer }) => layer)).toEqual([
      { path: "/Pose", as: "robot" },
      { path: "/Modules", as: "modules", on: "/Pose", order: [0, 1, 3, 2] },
      { path: "/Old", as: "ghost", packing: "xy-angle", angles: "degrees", hidden: true },
      { path: "/Mech", as: "mechanism", on: "/Old", plane: "yz", hidden: true },
      { path: "/Fuel", as: "points", packing: "xyz", model: "Fuel" },
      { path: "NT:/limelight/botpose_wpiblue", as: "ghost" },
    ]);
    expect(states["Not drawn"].paths).toEqual(["/New/value"]);
    expect(notes).toMatch(/"Elsewhere" is not among.*drawn once.*"hologram"/s);
  });

  it("keeps the signals of an FTC field, an unknown tab, alerts and whole arrays", () => {
    const discreteSources = [source("alerts", "/Alerts"), source("stripes", "/Flags", {}, "BooleanArray")];
    const { states } = imported(
      hubsOf("26.0.2", [
        { type: 2, controller: { sources: [source("robot", "/P", {}, "Pose2d")], field: "FTC:2025-2026 Field" } },
        { type: 13, controller: { deep: [source("x", "/Deep")] } },
        { type: 1, controller: { discreteSources } },
      ]),
    );
    expect(states["Not drawn"].paths).toEqual(
      expect.arrayContaining(["/P/translation/x", "/Deep", "/Alerts/errors/0", "/Flags/0"]),
    );
  });
});

describe("a graph's units", () => {
  function graph(keys, settings, found = {}) {
    const controller = { leftSources: keys.map((key) => source("stepped", key)), leftLockedRange: [0, 1], ...settings };
    const { states, notes } = imported(hubsOf("26.0.0", [{ type: 1, controller }]), { found });
    return { ...states["Line Graph"].plots[0], notes };
  }

  /** What a trace shows of a logged value, where the source gives it the unit `declared`. */
  function shown({ path, sourceUnit, unit }, value, declared = undefined) {
    const [, times = 1, plus = "0"] = /^=\{.*\}(?: \* (\S+))?(?: ([-+] \S+))?$/.exec(path) ?? [];
    const { scale, offset } = conversion(sourceUnit ?? declared, unit);
    return (value * Number(times) + Number(plus.replace(" ", ""))) * scale + offset;
  }

  it.each([
    ["meters", "inches", 1, 0.254, 10],
    ["radians/second", "rotations/minute", 0.5, Math.PI, 15],
    ["Falcon velocity", "rotations/second", 1, 2048, 10],
    ["celcius", "fahrenheit", 2, 100, 424],
    ["fahrenheit", "kelvin", 1, 32, 273.15],
    ["feet/second^2", "standard gravity", 1, 9.80665 / 0.3048, 1],
    ["bytes/second", "kilobits/second", 1, 128, 1],
    ["miles", "yards", -1, 1, -1760],
    [undefined, undefined, 3, 2, 6],
  ])("converts %s to %s, and then multiplies by %d", (from, to, factor, logged, expected) => {
    const preset = { type: from ? "any" : null, from, to, factor };
    for (const leftUnitConversion of [preset, { autoTarget: "volts", preset }])
      expect(shown(graph(["/SpeedMps"], { leftUnitConversion }).traces[0], logged)).toBeCloseTo(expected, 9);
  });

  const automatic = (autoTarget) => ({ leftUnitConversion: { autoTarget, preset: null } });

  it("brings an axis to its first signal's unit, or to the chosen one, by name or by what the source says", () => {
    const found = { "/ArmDeg": {}, "/Pose/rotation/value": { unit: "rad" } };
    const values = (target) =>
      graph(Object.keys(found), automatic(target), found).traces.map((trace, i) =>
        shown(trace, [90, Math.PI][i], [undefined, "rad"][i]),
      );
    expect(values(null)).toEqual([90, expect.closeTo(180)]);
    expect(values("rotations")).toEqual([expect.closeTo(0.25), expect.closeTo(0.5)]);
    expect(values("inches")).toEqual([90, expect.closeTo(180)]);
  });

  it("converts nothing on an axis where a signal has no unit, or one of another quantity", () => {
    for (const other of ["/Output", "/HeightMeters"]) {
      const { traces } = graph(["/ArmRad", other], automatic("degrees"), { "/ArmRad": {}, [other]: {} });
      expect(traces.map((trace) => shown(trace, 1))).toEqual([1, 1]);
    }
  });

  it("leaves it to a later source to give the unit, and says so where that cannot work", () => {
    expect(shown(graph(["/Turn/value"], automatic("degrees")).traces[0], Math.PI, "rad")).toBeCloseTo(180);
    const { traces, left, notes } = graph(["/Far"], automatic("miles"));
    expect([traces[0].path, traces[0].unit, left]).toEqual(["/Far", undefined, undefined]);
    expect(notes).toMatch(/Not converted to miles.*not locked/s);
  });

  it("filters before it converts", () => {
    const preset = { type: "length", from: "meters", to: "centimeters", factor: 1 };
    const { traces, notes } = graph(["/Lift/{x}"], { leftFilter: 1, leftUnitConversion: preset });
    expect(traces).toMatchObject([{ path: "=derivative({/Lift/{x\\}}) * 100", sourceUnit: "cm/s" }]);
    expect(notes).toContain("derivative");
  });

  it("draws one signal on both axes, and compares the same one of two logs", () => {
    const { traces } = graph(["/A", "/Log1/A"], { rightSources: [source("stepped", "/A")] });
    expect(traces).toMatchObject([
      { path: "/A", axis: "left", compare: true },
      { path: "={/A}", axis: "right" },
    ]);
  });

  it.each([
    ["/Drive/VelocityRadPerSec", "rad/s"],
    ["/Arm/CurrentAmps/2", "A"],
    ["/lift_height_in", "in"],
    ["/TempC", "°C"],
    ["/AccelMetersPerSecSquared", "m/s²"],
    ["/Arm/Spin", undefined],
    ["/Arm/Volts", undefined],
  ])("%s is in %s", (key, symbol) => expect(unitOfKey(key)?.symbol).toBe(symbol));
});

it.each([
  ["/Log1/NT:/Arm/Angle", "NT:/Arm/Angle"],
  ["/Log0/DS:enabled", "DS:enabled"],
  ["/Log2/DSLog/BatteryVoltage", "/DSLog/BatteryVoltage"],
  ["/Log1Count", "/Log1Count"],
  ["=1+1", "/=1+1"],
])("the key %s is the path %s", (key, path) => expect(pathOf(key)).toBe(path));

describe("a file that cannot be imported", () => {
  const table = { type: 4, title: "Values", controller: ["/A"] };
  it.each([
    [JSON.stringify(hubsOf("28.0.0", [table])), /from AdvantageScope 28.0.0.*Update Pitscope/],
    [JSON.stringify(hubsOf("4.0.0", [table])).slice(0, 70), /damaged or cut short/],
    [JSON.stringify(hubsOf("dev", [{ ...table, controller: [1] }])), /tab 1, "Values", is damaged \(controller.0: /],
    [JSON.stringify({ hubs: [{ x: 0 }] }), /damaged \(hubs.0.state: /],
    [JSON.stringify(hubsOf("4.0.0", [{ type: 0, controller: null }])), /no tabs/],
  ])("is known for a layout, and says why: %#", (text, message) => {
    expect(looksLikeLayout(text)).toBe(true);
    expect(() => readLayout(text)).toThrow(message);
  });

  it("is not a workspace, nor another tool's layout", () => {
    const others = [workspaceText(FIRST_WORKSPACE), '{"version":1,"tabs":[{"grid_layout":{"layouts":[]}}]}', "[]"];
    expect(others.filter(looksLikeLayout)).toEqual([]);
  });
});
