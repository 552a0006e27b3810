import { expect, test } from "vitest";
import { tunableOf } from "../../src/networktables/tunables.ts";

const robotWith = (types) => ({ named: (name) => types[name] && { name, type: types[name], properties: {} } });

test("a chooser of 2026 is set through `selected`, which it has not published, and answers in `active`", () => {
  const robot = robotWith({ "/Auto/active": "string", "/Auto/options": "string[]" });
  expect(tunableOf(robot, "/Auto/active")).toMatchObject({
    written: "/Auto/selected",
    shown: { name: "/Auto/active" },
    options: { name: "/Auto/options" },
  });
});

test.each(["/Arm/value", "/Arm/active", "/Telemetry/Gain"])("%s of a 2026 robot is a topic like any other", (name) => {
  expect(tunableOf(robotWith({ [name]: "string" }), name)).toMatchObject({ written: name, shown: { name } });
});
