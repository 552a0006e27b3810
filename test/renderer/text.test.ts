import { expect, it } from "vitest";
import { spreadsheetText } from "../../renderer/features/table/spreadsheet.ts";
import { fragmentAt } from "../../renderer/formula/completion.ts";
import { searchSignals } from "../../renderer/tree/search.ts";
import { formatHeld, shortNames } from "../../renderer/ui/format.ts";
import { conversion, unitInName } from "../../renderer/ui/units.ts";

it.each([
  ["radians", "°", Math.PI, 180],
  ["Meter per Second", "ft/s", 0.3048, 1],
  ["Rotation per Second", "RPM", 2, 120],
  ["rpm", "rad/s", 30, Math.PI],
  ["inches", "cm", 1, 2.54],
  ["celsius", "°F", 100, 212],
  ["volts", "°", 12, 12],
  ["furlongs", "m", 3, 3],
])("converts %s to %s", (from, to, value, expected) => {
  const { scale, offset } = conversion(from, to);
  expect(value * scale + offset).toBeCloseTo(expected, 9);
});

it.each([
  ["/Drive/DriveVelocityRadPerSec", "rad/s"],
  ["/Drive/DriveCurrentAmps/0", "A"],
  ["/Shooter/Target RPM", "RPM"],
  ["/Logger/FullCycleMS", "ms"],
  ["/Arm/angle_degrees", "°"],
  ["/Drive/Rotation", undefined],
  ["/Drive/TicksPerMeter", undefined],
  ["/Intake/FuelIn", undefined],
  ["/Vision/Ramps", undefined],
])("reads the unit in the name %s", (path, unit) => {
  expect(unitInName(path)).toBe(unit);
});

it("rounds fractions for reading, but never an integer, a name or text", () => {
  const texts = ["0.30000000000000004", "18446744073709551615", "1e+308", "raised"];
  expect(texts.map((text) => formatHeld({ text, number: 1 }))).toEqual(["0.3", texts[1], "1e308", "raised"]);
  expect(formatHeld({ text: "2026.10" })).toBe("2026.10");
});

it("shortens paths only as far as they stay distinct", () => {
  expect(shortNames(["/Left/Motor/Volts", "/Right/Motor/Volts", "NT:/Drive/Pose/translation/x", "NT:/count"])).toEqual([
    "Left/Motor/Volts",
    "Right/Motor/Volts",
    "Pose/translation/x",
    "count",
  ]);
});

it("copies a robot's text so that a spreadsheet neither runs it nor splits it", () => {
  expect(spreadsheetText([["-1.5e-7", "=cmd|x", "@a", 'say "hi"\tnow', null]])).toBe(
    `-1.5e-7\t'=cmd|x\t'@a\t"say ""hi""\tnow"\t\n`,
  );
});

it("completes the path or the word at the caret, but not a number or quoted text", () => {
  expect(fragmentAt("1 + {/Arm/An} * 2", 9)).toEqual({ kind: "path", typed: "/Arm", from: 4, to: 13 });
  expect(fragmentAt("{a} + der", 9)).toEqual({ kind: "word", typed: "der", from: 6, to: 9 });
  expect([fragmentAt("2e", 2), fragmentAt('{a} == "Sho', 11)]).toEqual([undefined, undefined]);
});

it("searches members, and any element of a long array by its index", async () => {
  const element = { kind: "record", type: "State", members: [["speed", { kind: "number", type: "double" }]] };
  const source = {
    channels: [{ name: "/Drive/Modules", shape: 0 }],
    shapes: [{ kind: "list", element, length: 5000 }],
  };
  const best = async (query) => (await searchSignals(source, query, 1))[0]?.node.path;
  expect([await best("mod 4321 spd"), await best("modules"), await best("xyz")]).toEqual([
    "/Drive/Modules/4321/speed",
    "/Drive/Modules",
    undefined,
  ]);
});
