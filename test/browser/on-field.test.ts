// What the window says of a robot that it does not hear all of: on a field, or with the link down.
import { expect, it } from "vitest";
import { describeWithBrowser, expectTexts, openPage, panel, serve } from "../support/browser.ts";
import { startLinkProxy } from "../support/link-proxy.ts";
import { closedAfterTest, startRobot } from "../support/live.ts";
import { folderOf } from "./view-files.ts";

const CONTROL_WORD = "/FMSInfo/FMSControlData";
const TELEOP = 33;

/** Takes `[type, value]` by topic. One without a value is only announced. */
async function robotWith(topics, options = {}) {
  const robot = await startRobot(options);
  const published = new Map();
  const set = (name, value) => robot.set(published.get(name), value, robot.nowUs());
  for (const [name, [type, value]] of Object.entries(topics)) {
    published.set(name, robot.publish(name, type));
    if (value !== undefined) set(name, value);
  }
  return { robot, set, end: (name) => robot.unpublish(published.get(name)) };
}

/** Takes each panel's state by its type, and puts them side by side. */
async function windowWith(address, states, preferences = {}) {
  const panels = Object.entries(states).map(([type, state]) => ({ id: type, type, state }));
  const layout = { split: "row", children: panels.map(({ id }) => ({ tabs: [id] })) };
  const home = folderOf({
    "workspace.json": { version: 1, layout, panels },
    "preferences.json": { version: 1, ...preferences },
  });
  const engine = await serve([address], { home });
  return { ...engine, page: await openPage(engine.url) };
}

describeWithBrowser("a robot that goes away", () => {
  it("has no value that looks current, and no mode once that has ended", async () => {
    const stick = "/AdvantageKit/DriverStation/Joystick0";
    const first = await robotWith(
      {
        [CONTROL_WORD]: ["int", TELEOP],
        "/DriverStation/OpMode": ["string", "Drive"],
        "/Pose": ["double[]", [3, 4, 5]],
        [`${stick}/Name`]: ["string", "Pad"],
        [`${stick}/Xbox`]: ["boolean", true],
        [`${stick}/ButtonCount`]: ["int", 10],
        [`${stick}/ButtonValues`]: ["int", 1],
        [`${stick}/AxisValues`]: ["float[]", [0.5, 0, 0, 0, 0, 0]],
      },
      { startUs: 50e6 },
    );
    const proxy = closedAfterTest(await startLinkProxy(first.robot.port));
    const { page } = await windowWith(proxy.address, {
      joysticks: {},
      xy: { x: "/Pose/0", y: "/Pose/1" },
      field: { layers: [{ path: "/Pose" }] },
      inspector: { path: "NT:/Pose" },
    });
    const shown = [".gamepad", ".joystick-buttons .on", ".xy-value", ".legend-value", ".view-canvas", ".member-value"];
    const looks = () =>
      page.evaluate(
        (all) => all.map((one) => document.querySelector(one)).map((one) => one && getComputedStyle(one).fontStyle),
        shown,
      );
    const match = () => expectTexts(page.locator(".match-name"));
    await match().toEqual(["Teleop Drive"]);
    await expect.poll(looks).toEqual(shown.map(() => "normal"));
    await first.robot.close();
    await expect.poll(looks).toEqual(shown.map(() => "italic"));

    const second = await robotWith({ "/Pose": ["double[]", [7, 8, 9]], [CONTROL_WORD]: ["int"] }, { startUs: 1e6 });
    proxy.targetPort = second.robot.port;
    await expectTexts(panel(page, "XY plot").locator(".xy-value")).toEqual(["7", "8"]);
    await match().toEqual([""]);
    second.set(CONTROL_WORD, TELEOP);
    await match().toEqual(["Teleop"]);
    // No sample follows this.
    second.end(CONTROL_WORD);
    await match().toEqual([""]);
  });
});
