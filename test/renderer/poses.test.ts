import { describe, expect, it } from "vitest";
import { looksOf } from "../../renderer/scene/looks.ts";
import { mechanismOf } from "../../renderer/scene/mechanism.ts";
import { bigEndianDoubles, limelightFrame, recognise, unpack } from "../../renderer/scene/packings.ts";
import { fieldShapeOf } from "../../renderer/scene/poses.ts";
import { fromFrame, originOf, sizeOf, tagsOf } from "../../renderer/scene/stage.ts";

const pose = { translation: { x: 1, y: 2 }, rotation: { value: 3 } };
const flat = { x: 1, y: 2, z: 0, heading: 3 };

it.each([
  ["a trajectory", { states: [{ time: 0, pose }] }, { poses: [flat], isTimed: true }],
  ["a translation", { x: 1, y: 2, z: 4 }, { poses: [{ x: 1, y: 2, z: 4, heading: Number.NaN }] }],
  ["a Choreo sample", [{ t: 0, x: 1, y: 2, heading: 3 }], { poses: [flat] }],
  ["a 2027 module velocity", [{ velocity: 4, angle: { value: 1 } }], { states: [{ speed: 4, angle: 1 }] }],
  ["an empty array", [], { poses: [] }],
])("finds %s in a value", (_, value, shape) => expect(fieldShapeOf(value)).toMatchObject(shape));

it.each([5, "text", { vx: 1, vy: 2 }])("finds no pose in %j", (value) => expect(fieldShapeOf(value)).toBeUndefined());

describe("plain numbers", () => {
  const NO_FACTS = { isInField2d: false, isIntegers: false, lengths: [], largest: [] };
  const reading = (path, numbers, facts = {}, layer = {}) =>
    recognise({ path, ...layer }, numbers, { ...NO_FACTS, ...facts });
  const shapeOf = (path, numbers, ...rest) => unpack(numbers, reading(path, numbers, ...rest), tagsOf("2024"));
  const turned = [1, 2, 0.5, Math.cos(0.25), 0, 0, Math.sin(0.25)];
  const fix = [1, 2, 0.1, 0, 0, 30, 20, 1, 0, 2, 0.5, 7, 0, 0, 0, 0, 0, 0];

  it.each([
    ["/Field/x", [1, 2, 3], { isInField2d: true }, { packing: "xy-angle", angles: "degrees" }],
    ["/Odometry", [1, 2, 3], {}, { packing: "xy-angle", angles: "radians", isGuess: true }],
    ["/Odometry", [1, 2, 3], { largest: [15, 8, 170] }, { packing: "xy-angle", angles: "degrees" }],
    ["/Odometry", turned, {}, { packing: "quaternion" }],
    ["/Three", [...turned, ...turned, ...turned], {}, { packing: "quaternion" }],
    ["/Seven", Array(7).fill([1, 2, 90]).flat(), {}, { packing: "xy-angle", angles: "degrees" }],
    ["/Pieces", [1, 2, 3, 4, 5, 6], { lengths: [2, 4, 6] }, { packing: "xy" }],
    ["NT:/limelight-a/botpose_orb_wpiblue", fix, {}, { packing: "limelight" }],
    ["/Drive/ModuleStates", [90, 1, 90, 1, 90, 1, 90, 1], {}, { packing: "modules", angles: "degrees" }],
    ["/Vision/TagIds", [1, 2, 3], { isIntegers: true }, { packing: "tag-ids" }],
  ])("recognises %s %j", (path, numbers, facts, expected) => expect(reading(path, numbers, facts)).toEqual(expected));

  it("follows the user, and says what it cannot place", () => {
    expect(shapeOf("/x", [180, 2], {}, { as: "modules" }).states).toEqual([{ speed: 2, angle: Math.PI }]);
    expect(shapeOf("/botpose", [1, 2, 3], {}, { packing: "xyz" }).poses).toMatchObject([{ x: 1, y: 2, z: 3 }]);
    expect(() => shapeOf("/x", [1, 2, 3, 4])).toThrow("choose their packing");
    expect(() => shapeOf("/x", [1, 2, 3, 4], {}, { packing: "xyz" })).toThrow("not groups of 3");
    expect(() => shapeOf("/limelight/botpose_targetspace", [1, 2, 3, 4, 5, 6])).toThrow("not to the field");
    expect(() => shapeOf("/photonvision/left/targetPose", turned)).toThrow("not to the field");
  });

  it("turns a Limelight's pose about the fixed X, Y and Z, and knows when it has no fix", () => {
    // Roll 90 and then yaw 90 take +X to +Y and +Y to +Z.
    const [{ quaternion }] = shapeOf("/botpose", [1, 2, 0, 90, 0, 90]).poses;
    expect(quaternion).toEqual(Array(4).fill(expect.closeTo(0.5, 9)));
    for (const none of [[], fix.with(7, 0), Array(11).fill(0)]) expect(shapeOf("/botpose", none).poses).toEqual([]);
  });

  it.each([
    ["botpose_orb", 7.1408, 2.79962, -43.095],
    ["botpose_orb_wpiblue", 15.4113, 6.90512, -43.095],
    ["botpose_orb_wpired", 1.12971, 1.3059, -223.095],
  ])("puts %s in the same place as the other two", (name, x, y, yaw) => {
    const [logged] = shapeOf(name, [x, y, 0, 0, 0, yaw]).poses;
    const placed = fromFrame(logged, limelightFrame(name), sizeOf("2024"));
    const degrees = (placed.heading * 180) / Math.PI;
    expect([placed.x, placed.y, degrees]).toEqual([15.4113, 6.9051, -43.095].map((each) => expect.closeTo(each, 3)));
  });

  it("reads 2022's raw poses", () => {
    const bytes = Buffer.alloc(24);
    for (const [i, value] of [1, 2, 30].entries()) bytes.writeDoubleBE(value, i * 8);
    expect(bigEndianDoubles(bytes)).toEqual([1, 2, 30]);
  });
});

it.each([
  ["/Things", 9, (i) => ({ x: i / 10, y: 0, z: 0, heading: Number.NaN }), "points"],
  ["/Things", 9, (i) => ({ x: i / 10, y: 0, z: 0.1, heading: 0 }), "points"],
  ["/Things", 9, (i) => ({ x: (i * 7) % 5, y: i, z: 0, heading: 0 }), "points"],
  ["/Notes", 9, (i) => ({ x: i / 10, y: 0, z: 0, heading: 0 }), "points"],
  ["/Things", 9, (i) => ({ x: i / 10, y: 0, z: 0, heading: 0 }), "trajectory"],
  ["/ActivePath", 3, (i) => ({ x: i * 5, y: 0, z: 0, heading: Number.NaN }), "trajectory"],
  ["/Field/Robot", 1, () => flat, "robot"],
  ["/Field/targets", 2, () => flat, "ghost"],
])("draws %s with %i poses as it should (%#)", (path, length, make, look) => {
  expect(looksOf([{ path }], [{ kind: "poses", poses: Array.from({ length }, (_, i) => make(i)) }])).toEqual([look]);
});

it.each([
  [[-3, 3, -2, 2], "centre"],
  [[-0.3, 15, -0.2, 7], "blue-corner"],
  [[-2, 15, 0, 7], "blue-corner"],
  [[1, 3, 1, 3], "blue-corner"],
])("takes poses within %j for the %s", ([left, right, bottom, top], origin) => {
  const reach = [
    [left, right],
    [bottom, top],
  ];
  expect(originOf(reach, sizeOf("2026"))).toBe(origin);
});

it("adds each ligament's angle to its parent's, and waits for all of its keys", () => {
  const ligament = (name, angle, length) =>
    Object.entries({ angle, length, color: "#FF0000", weight: 4 }).map(([key, value]) => [`${name}/${key}`, value]);
  const folder = Object.fromEntries([
    ...ligament("a: b/arm/wrist/tip", 0, 0),
    ...ligament("a: b/arm/wrist", 60, 1),
    ...ligament("a: b/arm", 30, 2),
    ...ligament("a: b/arm 2", 0, 1).slice(1),
    ...ligament("a: b/arm 2/orphan", 0, 1),
    ["a: b/position", [1, 0.5]],
    ["dims", [4, 3]],
    ["backgroundColor", "url(x)"],
  ]);
  const { ligaments, backgroundColor } = mechanismOf(folder);
  const tip = [1 + Math.sqrt(3), 2.5].map((each) => expect.closeTo(each, 9));
  expect(ligaments.map(({ name }) => name)).toEqual(["a: b/arm", "a: b/arm/wrist", "a: b/arm/wrist/tip"]);
  expect(ligaments[2]).toMatchObject({ start: tip, end: tip });
  expect(backgroundColor).toBeUndefined();
});
