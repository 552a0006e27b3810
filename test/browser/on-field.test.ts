// What the window says of a robot that it does not hear all of: on a field, or with the link down.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { hubsOf, source } from "../renderer/advantagescope-layouts.ts";
import { describeWithBrowser, expectTexts, openPage, panel, serve } from "../support/browser.ts";
import { startLinkProxy } from "../support/link-proxy.ts";
import { closedAfterTest, startRobot } from "../support/live.ts";
import { connectAsPage } from "../support/page-socket.ts";
import { matchLog } from "./logs.ts";
import { dropFile, folderOf } from "./view-files.ts";

const CONTROL_WORD = "/FMSInfo/FMSControlData";
const TELEOP = 33;
const ON_FIELD = 48;

/** Takes `[type, value]` by topic. One without a value is only announced. */
async function robotWith(topics, options = {}) {
  const robot = await startRobot(options);
  const published = new Map();
  const set = (name, value) => robot.set(published.get(name), value, robot.nowUs());
  const publish = (more) => {
    for (const [name, [type, value]] of Object.entries(more)) {
      published.set(name, robot.publish(name, type));
      if (value !== undefined) set(name, value);
    }
  };
  publish(topics);
  return { robot, publish, set, end: (name) => robot.unpublish(published.get(name)) };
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

describeWithBrowser("a robot on a field", () => {
  it("is asked for what Find and an import read, and is not spoken of in a log's pit check", async () => {
    const { robot, publish, set } = await robotWith({ [CONTROL_WORD]: ["int", ON_FIELD], "/Battery": ["double", 12] });
    const { page, url, home } = await windowWith(
      `127.0.0.1:${robot.port}`,
      { "pit-check": {} },
      { sidebarHidden: true },
    );
    const warning = page.getByText("Only what is on screen is being received");
    await warning.waitFor();
    const engine = await connectAsPage(url);
    const { id } = await engine.status();
    const unaskedUs = async () => {
      const [battery] = await engine.request("unasked", { source: id, paths: ["/Battery"] });
      return (await engine.status()).range.toUs - battery?.spans[0].fromUs;
    };
    await expect.poll(unaskedUs).toBeGreaterThan(1e6);

    await page.getByRole("button", { name: "Find", exact: true }).click();
    await page.getByLabel("Condition").fill("{/Battery} < 7");
    await expectTexts(page.getByLabel("Found")).toEqual(["Not true in what was received"]);
    await page.getByText(/Battery was not received from .* s to /).waitFor();
    set("/Battery", 6);
    await expectTexts(page.getByLabel("Found")).toEqual([expect.stringMatching(/^1 span/)]);

    const engineChannels = async () => (await engine.request("channels", { source: id })).channels;
    publish({
      "/Amps": ["double[]", [1, 2]],
      "/Vision": ["json", '{"a":1,"b":2}'],
      "/Arm/dims": ["double[]", [2, 2]],
      "/Quiet": ["json"],
      "/Volts": ["double[]"],
    });
    await expect.poll(engineChannels).toContainEqual(expect.objectContaining({ name: "NT:/Volts" }));
    const leftSources = ["NT:/Amps/1", "NT:/Vision/a", "NT:/Volts/3", "NT:/Gone"].map((key) => source("stepped", key));
    const layout = hubsOf("26.0.2", [
      { type: 4, controller: ["NT:/Amps", "NT:/Vision", "NT:/Quiet", "NT:/Volts"] },
      { type: 1, controller: { leftSources } },
      { type: 10, controller: [source("mechanism", "NT:/Arm")] },
    ]);
    await dropFile(page, "layout.json", Buffer.from(JSON.stringify(layout)));
    const report = page.getByRole("dialog");
    await expectTexts(report.locator("dd")).toEqual([
      "No sample has shown the members of NT:/Quiet, so it has no column.",
      "No sample has shown the members of NT:/Volts, so it has columns only for its length and first item.",
    ]);
    const listed = (hasText) => report.locator("details", { hasText }).locator("li").allTextContents();
    expect(await listed("lacks")).toEqual(["NT:/Gone"]);
    expect(await listed("has no sample")).toEqual(["NT:/Quiet", "NT:/Volts", "NT:/Volts/3"]);
    await expect
      .poll(() => JSON.parse(readFileSync(join(home, "workspace.json"), "utf8")).panels[0].state.paths)
      .toEqual(["Amps/0", "Amps/1", "Vision/a", "Vision/b", "Volts/length", "Volts/0"].map((path) => `NT:/${path}`));
    await report.getByRole("button", { name: "Bring my workspace back" }).click();

    await warning.waitFor();
    await engine.request("open", { kind: "log", location: matchLog() });
    await warning.waitFor({ state: "detached" });
    await page.getByRole("button", { name: "On screen only" }).waitFor();
    expect(await panel(page, "Pit check").innerText()).not.toContain("on screen");
  });
});
