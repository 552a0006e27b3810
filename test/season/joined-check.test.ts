// Joining a log may add to what the pit check finds. It must hide nothing, and invent nothing.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { pitCheck } from "../../src/analysis/checks/pit-check.ts";
import { openLog } from "../../src/index.ts";
import { joinLogs } from "../../src/season/join-logs.ts";
import { logOf } from "../browser/logs.ts";
import { away, driving, lasting, named, resting, writePair } from "../formats/support/made-event.mjs";
import { dslog, START_MS } from "../formats/support/made-logs.mjs";
import { pitscope, pitscopeJson } from "../support/command.ts";
import { closedAfterTest } from "../support/live.ts";
import { openFile } from "../support/recordings.ts";
import { scratchFile, scratchFolder } from "../support/scratch.ts";

const isEnabled = (t) => t >= 70 && t < 110;
const isDip = (t) => t >= 90 && t < 92;

/** 120 s, with a brownout unless it is healthy. `more` logs something else in each loop. */
const robotLog = ({ isHealthy = false, hasFlag = true, laterS = 0, more = (_put, _t) => {} } = {}) =>
  logOf(({ put }) => {
    for (let n = 0; n < 120 * 10; n++) {
      const t = n / 10;
      const isDown = isDip(t) && !isHealthy;
      if (n % 50 === 0) put("systemTime", "int64", t, (START_MS + (laterS + t) * 1000) * 1000);
      put("/DriverStation/Enabled", "boolean", t, isEnabled(t));
      put("/SystemStats/BatteryVoltage", "double", t, isDown ? 6 : 12.5);
      if (hasFlag) put("/SystemStats/BrownedOut", "boolean", t, isDown);
      more(put, t);
    }
  }, "robot.wpilog");

/** From and to a time of the robot's log. It sees the brownout only if told to. */
function station(from, to, { isAway = (_t) => false, seesDip = false, name = "station" } = {}) {
  const records = lasting(to - from, (n) => {
    const t = from + n / 50;
    if (isAway(t)) return away;
    if (seesDip && isDip(t)) return { volts: 6, status: ["DSTeleop", "RobotTeleop", "Brownout"] };
    return isEnabled(t) ? driving({}) : resting();
  });
  return { path: scratchFile(`${name}.dslog`, dslog(records)), offsetUs: from * 1e6 };
}

async function checked(first, ...others) {
  const { recording } = await joinLogs(await openFile(first), others, {});
  const { findings, unseen } = await pitCheck(closedAfterTest(recording));
  const serious = findings.filter(({ severity }) => severity !== "info");
  const said = serious.map(({ rule, fromUs, toUs }) => `${rule} ${Math.round(fromUs / 1e6)}-${Math.round(toUs / 1e6)}`);
  return { said, serious, unseen: unseen.map(({ rule }) => rule) };
}

const BROWNOUT = ["brownout 90-92", "battery-sag 90-92"];

it.each([
  ["ends first", () => station(0, 80), BROWNOUT],
  ["starts late", () => station(100, 120), BROWNOUT],
  ["lost the robot", () => station(0, 120, { isAway: (t) => t >= 89 && t < 95 }), [...BROWNOUT, "ds-contact 89-95"]],
  ["missed it", () => station(0, 120), BROWNOUT],
  ["saw it too", () => station(0, 120, { seesDip: true }), BROWNOUT],
])("a robot's brownout is found beside a Driver Station's log that %s", async (_, made, expected) => {
  for (const hasFlag of [true, false]) {
    const { said, serious, unseen } = await checked(robotLog({ hasFlag }), made());
    expect(said.toSorted()).toEqual(expected.toSorted());
    expect(serious[0].message).toMatch(/(?=.*6\.00 V)(?=.*for 2\.0 s)/);
    expect(unseen).not.toContain("brownout");
  }
});

it("a robot that lost the Driver Station after that one's log ended says so itself", async () => {
  const more = (put, t) => put("/DriverStation/DSAttached", "boolean", t, t < 100 || t >= 103);
  expect((await checked(robotLog({ isHealthy: true, more }), station(0, 80))).said).toEqual(["ds-contact 100-103"]);
});

it("a robot that was on long before its Driver Station did not lack a program", async () => {
  expect((await checked(robotLog({ isHealthy: true }), station(65, 120))).said).toEqual([]);
});

it("two Driver Station files that overlap are both heard", async () => {
  const [early, late] = [station(0, 61, { name: "a" }), station(60, 120, { seesDip: true, name: "b" })];
  expect((await checked(early.path, late)).said).toEqual(BROWNOUT);
});

it("a device is lost when it stops, and not when its log does", async () => {
  const vendor = (untilS) =>
    logOf(({ put }) => {
      for (let n = 0; n < 900; n++) {
        put("Phoenix6/TalonFX-1/SupplyVoltage", "double", n / 10, 12.5);
        if (n / 10 < untilS) put("Phoenix6/TalonFX-2/SupplyVoltage", "double", n / 10, 12.5);
      }
    });
  const robot = robotLog({ isHealthy: true });
  const whole = await checked(robot, { path: vendor(90), offsetUs: 0 });
  expect([whole.said, whole.unseen]).toEqual([[], expect.arrayContaining(["device-lost"])]);
  const { said, serious } = await checked(robot, { path: vendor(80), offsetUs: 0 });
  expect([said, serious[0].message]).toEqual([["device-lost 80-90"], expect.stringContaining("did not come back")]);
});

it("what the second of two logs with the same names shows is found, also by a team's rule", async () => {
  const program = (name, endS) =>
    logOf(({ put }) => {
      for (let t = 0; t < endS; t++) {
        put("/DriverStation/Enabled", "boolean", t, isEnabled(t));
        put("/DriverStation/EmergencyStop", "boolean", t, t >= 110);
        put("/Arm/Amps", "double", t, isDip(t) ? 90 : 5);
      }
      for (let n = 0; n < 200; n++) put("/DriverStation/EmergencyStop", "boolean", n / endS, false);
    }, name);
  const rules = scratchFile("rules.json", '{"version":1,"rules":[{"name":"stall","when":"{/Arm/Amps} > 80"}]}');
  const logs = [program("short.wpilog", 80), program("long.wpilog", 120)];
  const [{ findings, unchecked }] = pitscopeJson(
    "check",
    logs[0],
    "--with",
    logs[1],
    "--offset",
    "0",
    "--rules",
    rules,
  );
  expect(findings.filter(({ severity }) => severity !== "info")).toMatchObject([
    { rule: "emergency-stop", fromUs: 110e6 },
    { rule: "stall", fromUs: 90e6, toUs: 92e6, path: "long/Arm/Amps" },
  ]);
  expect(unchecked).not.toContain("stall");
});

it("a replay is laid after the first play, and not on it", async () => {
  const more = (put, t) => put("/DriverStation/MatchNumber", "int64", t, 7);
  const offsetOf = async (laterS) =>
    closedAfterTest(await openLog(robotLog({ more }), { with: [robotLog({ more, laterS })] })).joined[0].offsetUs;
  expect(await offsetOf(1200)).toBe(1200e6);
  // That is a clock in another time zone.
  expect(await offsetOf(4 * 3600)).toBe(0);
});

it("an excerpt without its modes is not taken for a robot that was disabled or never heard", () => {
  const { path } = station(0, 120, { seesDip: true, isAway: (t) => t >= 112 });
  const out = join(scratchFolder(), "excerpt.wpilog");
  pitscope("export", path, "--from", "80", "--to", "115", "--out", out);
  const [{ findings }] = pitscopeJson("check", out);
  expect(findings[0]).toMatchObject({ rule: "brownout", severity: "error" });
  expect(JSON.stringify(findings)).not.toMatch(/never heard|no program/);
});

it("a match's row has what only the robot saw, and its text says what nobody checked", async () => {
  const folder = scratchFolder();
  const records = lasting(80, (n) => (isEnabled(n / 50) ? driving({}) : resting()));
  const more = (put, t) => put("/PowerDistribution/ChannelCurrent", "double[]", t, [2, isDip(t) ? 200 : 10]);
  writePair(folder, 0, records, [[0, named("Qualification 7")]]);
  writeFileSync(join(folder, "robot.wpilog"), readFileSync(robotLog({ more })));
  const [{ figures, findings }] = pitscopeJson("matches", folder);
  expect(figures).toMatchObject({ minVolts: 6, brownoutSeconds: 2, peakAmps: 202 });
  expect(findings[0].message).toContain("Drawing most: channel 1 at 200 A");
  expect(pitscope("matches", folder).stdout).toMatch(/NOT CHECKED from \d+\.\d+ s to 1\d\d\.\d+ s: .*exception/);
});

it("an offset that is no number is refused", async () => {
  const offset = { path: station(0, 1).path, offsetUs: Number.NaN };
  await expect(openLog(robotLog(), { with: [offset] })).rejects.toThrow("The offset of station.dslog must be a number");
});

it("a trial in the pit, which only the robot's log has, does not hide the match's low battery", async () => {
  const robot = logOf(({ put }) => {
    for (let t = 0; t < 320; t += 0.25) {
      put("/DriverStation/Enabled", "boolean", t, (t >= 10 && t < 20) || (t >= 300 && t < 310));
      put("/SystemStats/BatteryVoltage", "double", t, t < 200 ? 12.6 : 11.9);
    }
  }, "robot.wpilog");
  const records = [...lasting(10, resting(11.9)), ...lasting(10, driving({})), ...lasting(10, resting(11.9))];
  const path = scratchFile("station.dslog", dslog(records));
  expect((await checked(robot, { path, offsetUs: 290e6 })).said).toEqual(["battery-low 298-300"]);
  expect((await checked(path, { path: robot, offsetUs: -290e6 })).said).toEqual(["battery-low 8-10"]);
});
