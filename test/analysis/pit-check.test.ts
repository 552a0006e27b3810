import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { pitCheck } from "../../src/analysis/checks/pit-check.ts";
import { parseTeamRules } from "../../src/analysis/checks/team-rules.ts";
import { logOf } from "../browser/logs.ts";
import { growingLog, openBytes, openFile } from "../support/recordings.ts";
import { brief, changes, printed, reportOn, robotLog } from "./robot-story.ts";

it("names the rules that had nothing to look at, apart from those that found nothing", async () => {
  const report = await reportOn({ events: changes("messages", "string", { 1: "Robot is ready" }) });
  expect(report.findings).toEqual([]);
  expect(report.passed).toEqual(["restart", "gap", "nan", "log-damage"]);
  expect(report.unchecked.map(({ rule }) => rule).join(" ")).toBe(
    "brownout exception ds-contact emergency-stop battery-low device-lost can-errors battery-sag can-saturation device-fault loop-overrun alert joystick",
  );
});

describe("power", () => {
  it.each([
    "/SystemStats/BatteryVoltage",
    "NT:/AdvantageKit/SystemStats/BatteryVoltage",
    "NT:/SmartDashboard/Battery Voltage",
    "NT:/LiveWindow/Ungrouped/PowerDistribution[1]/Voltage",
    "Phoenix6/TalonFX-3/SupplyVoltage",
  ])("finds a dip of one sample in %s", async (name) => {
    const report = await reportOn({ loop: (put, seconds) => put(name, seconds === 20 ? 6.2 : 12) });
    expect(brief(report)).toEqual([
      ["brownout", "error", 20, 20.02],
      ["battery-sag", "warning", 20, 20.02],
    ]);
    expect(report.findings[0]).toMatchObject({ path: name, message: expect.stringContaining("6.20 V") });
  });

  it("knows a power hub by its members, and no other voltage", async () => {
    const dip = (name) => changes(`NT:/SmartDashboard/${name}/Voltage`, "double", { 0: 12, 20: 7.5, 21: 12 });
    const events = [...dip("Shooter"), ...dip("Main"), ["NT:/SmartDashboard/Main/TotalCurrent", "double", 1, 90]];
    expect((await reportOn({ events })).findings.map(({ path }) => path)).toEqual(["NT:/SmartDashboard/Main/Voltage"]);
  });

  it("believes the controller's flag over the voltage", async () => {
    const events = changes("/SystemStats/BrownedOut", "boolean", { 0: false, 30: true, 31: false });
    const report = await reportOn({ events, loop: (put, at) => put("/Battery", at === 20 ? 6.5 : 12) });
    expect(brief(report)[0]).toEqual(["brownout", "error", 30, 31]);
  });

  it("merges repeats, and leads with the worst", async () => {
    const events = changes("/Battery", "double", { 0: 12, 15: 7.9, 16: 12, 25: 7.1, 26: 12, 35: 7.5, 36: 12 });
    const { findings } = await reportOn({ events });
    expect(findings).toHaveLength(1);
    expect(findings[0].message).toMatch(/7\.10 V.* 3\.0 s over 3 dips/);
    expect(findings[0].occurrences.map(({ fromUs }) => fromUs / 1e6)).toEqual([25, 15, 35]);
  });

  it.each([
    ["a sensor that starts at 0 V", { 0: 0, 1: 12, 30: 0, 31: 12 }],
    ["a healthy battery under load", { 0: 12.6, 30: 9.1, 31: 12 }],
    ["a percentage", { 0: 100, 30: 7 }],
  ])("raises no alarm for %s", async (_, values) => {
    expect(brief(await reportOn({ events: changes("/Battery", "double", values) }))).toEqual([]);
  });
});

describe("the loop", () => {
  it("takes a slow loop for a warning when enabled, and passes over the start-up", async () => {
    const cycle = (put, at) => put("/RealOutputs/LoggedRobot/FullCycleMS", at === 1 ? 300 : at === 30 ? 45 : 8);
    const report = await reportOn({ loop: cycle });
    expect(brief(report)).toEqual([["loop-overrun", "warning", 30, 30.02]]);
    expect(report.findings[0].message).toBe("Loops took up to 45 ms, of the 20 ms that they have");
  });

  it("reads overruns from the console, as information while disabled", async () => {
    const line = "Warning at edu.wpi.first.wpilibj.IterativeRobotBase.run(Base.java:436): Loop time of 0.02s overrun";
    expect(brief(await reportOn(printed({ 55: line })))).toEqual([["loop-overrun", "info", 55, 55]]);
  });

  it("finds a silence of the whole log, but not of one signal", async () => {
    const skips = (seconds) => seconds > 30 && seconds < 32;
    expect(brief(await reportOn({ skips }))).toEqual([["gap", "warning", 30, 32]]);
    expect(brief(await reportOn({ skips, events: [["/Other", "double", 31, 1]] }))).toEqual([]);
  });

  it("finds a clock that started again, but not one stray timestamp", async () => {
    const clocked = async (times) =>
      brief(await pitCheck(await openFile(logOf(({ put }) => times.map((at) => put("/x", "double", at, at))))));
    expect(await clocked([20, 21, 22, 2, 3, 4])).toEqual([["restart", "warning", 2, 2]]);
    expect(await clocked([20, 21, 22, 2, 23, 24])).toEqual([]);
  });
});

describe("the CAN bus", () => {
  it("finds counters that rise, and ranks a bus that went off first", async () => {
    const events = [
      ...changes("/SystemStats/CANBus/ReceiveErrorCount", "int64", { 0: 0, 20: 9, 21: 0 }),
      ...changes("/SystemStats/CANBus/OffCount", "int64", { 0: 2, 40: 3 }),
    ];
    expect(brief(await reportOn({ events }))).toEqual([
      ["can-errors", "error", 40, 40],
      ["can-errors", "warning", 20, 20],
    ]);
  });

  it.each([1, 100])("finds lasting saturation where full is %d, but not a single sample of it", async (full) => {
    const use = (at) => full * (at === 20 || (at >= 30 && at < 33) ? 0.97 : 0.6);
    const report = await reportOn({ loop: (put, at) => put("/SystemStats/CANBus/Utilization", use(at)) });
    expect(brief(report)).toEqual([["can-saturation", "warning", 30, 33]]);
    expect(report.findings[0].message).toContain("97%");
  });

  it("finds a device's fault", async () => {
    const events = changes("Phoenix6/TalonFX-3/Fault_BootDuringEnable", "double", { 0: 0, 20: 1, 22: 0 });
    expect(brief(await reportOn({ events }))).toEqual([["device-fault", "warning", 20, 22]]);
  });
});

describe("the Driver Station", () => {
  it.each([
    ["/DriverStation/DSAttached", "boolean", false, true],
    ["NT:/FMSInfo/FMSControlData", "int64", 0, 32],
  ])("finds lost contact in %s, but not the wait for the first", async (name, type, away, there) => {
    const events = changes(name, type, { 0: away, 5: there, 30: away, 32: there });
    expect(brief(await reportOn({ events }))).toEqual([["ds-contact", "error", 30, 32]]);
  });
});

describe("the console", () => {
  it.each([
    "Error at frc.robot.Arm.periodic(Arm.java:41): Unhandled exception: java.lang.NullPointerException",
    "java.lang.IllegalStateException: no such motor",
    "Traceback (most recent call last):",
    "terminate called after throwing an instance of 'std::out_of_range'",
  ])("takes %j for an exception", async (line) => {
    expect(brief(await reportOn(printed({ 30: line })))).toEqual([["exception", "error", 30, 30]]);
  });

  it("raises no alarm for the mere word", async () => {
    expect(brief(await reportOn(printed({ 20: "heading error: 0.02", 30: "Self test: 0 errors" })))).toEqual([]);
  });

  it("notes a missing joystick while enabled, once for each port", async () => {
    const line = (what) => `Warning at Ds.report(Ds.java:1): Joystick ${what} on port 1 not available, check it`;
    const report = await reportOn(printed({ 5: line("Button 1"), 20: line("Button 2"), 30: line("axis 0") }));
    expect(brief(report)).toEqual([["joystick", "info", 20, 30]]);
  });

  it("merges warning alerts that differ only in a number", async () => {
    const events = changes("/Faults/warnings", "string[]", { 20: ["Spark 1: slow", "Spark 2: slow"], 25: [] });
    expect(brief(await reportOn({ events }))).toEqual([["alert", "info", 20, 25]]);
  });

  it("follows WPILib's alerts", async () => {
    const events = changes("NT:/SmartDashboard/Alerts/errors", "string[]", { 0: [], 20: ["Gyro is gone"], 25: [] });
    expect(brief(await reportOn({ events }))).toEqual([["alert", "warning", 20, 25]]);
  });
});

describe("the data", () => {
  it("finds a signal that turns NaN, but not one that starts so", async () => {
    const events = [
      ...changes("/Angle", "double", { 0: 1, 30: Number.NaN }),
      ...changes("/Range", "double", { 0: Number.NaN, 5: 2 }),
    ];
    const report = await reportOn({ events });
    expect(brief(report)).toEqual([["nan", "warning", 30, 60]]);
    expect(report.findings[0].path).toBe("/Angle");
  });

  it.each([
    [40, "error"],
    [60, "warning"],
  ])("takes a log that is cut at %d s for a(n) %s", async (until, severity) => {
    const recording = await openBytes(readFileSync(robotLog({ until })).subarray(0, -3));
    expect(brief(await pitCheck(recording))).toEqual([["log-damage", severity, until - 0.02, until - 0.02]]);
  });
});

it("finds a reboot live, and what comes after an earlier look", async () => {
  const robot = growingLog();
  robot.link(1, { event: "connected", restarted: false });
  robot.put("NT:/FMSInfo/FMSControlData", "int64", 1, 33);
  robot.put("NT:/Angle", "double", 2, 1);
  await robot.flush();
  expect(brief(await pitCheck(robot.recording))).toEqual([]);

  robot.put("NT:/Angle", "double", 3, Number.NaN);
  robot.link(4, { event: "lost", reason: "silence" });
  robot.link(9, { event: "connected", restarted: true });
  robot.put("NT:/Angle", "double", 10, 1);
  await robot.flush();
  expect(brief(await pitCheck(robot.recording))).toEqual([
    ["restart", "error", 9, 9],
    ["gap", "error", 4, 9],
    ["nan", "warning", 3, 10],
  ]);
});

describe("a team's rules", () => {
  const events = [
    ...changes("NT:/Motors/Left/amps", "double", { 0: 5, 20: 90, 21: 5, 30: 85, 32: 5 }),
    ...changes("NT:/Motors/Right/amps", "double", { 0: 5, 40: 99, 45: 5 }),
  ];

  it("holds a condition for a time, on each signal of a glob", async () => {
    const rule = { name: "stall", when: "{/Motors/*/amps} > 80", for: 2, severity: "error", message: "Stalled" };
    const report = await reportOn({ events }, [rule]);
    expect(brief(report)).toEqual([
      ["stall", "error", 30, 32],
      ["stall", "error", 40, 45],
    ]);
    expect(report.findings[1].message).toBe("Stalled (NT:/Motors/Right/amps), for 5.0 s");
  });

  it("does not pass a rule whose signal is absent", async () => {
    const report = await reportOn({ events }, [{ name: "heat", when: "{/Motors/Left/celsius} > 90" }]);
    expect(report.unchecked[0].rule).toBe("heat");
  });

  it.each([
    ['{"rules": [\n{"name": "a",}]}', /not valid JSON, at line 2/],
    ['{"rules": [{"name": "a", "when": "{/x} >"}]}', /in the rule "a"/],
    ['{"rules": [{"name": "a", "when": "1", "four": 2}]}', /"four".*rules\[0\]/],
    ['{"version": 2, "rules": []}', /version/],
  ])("refuses %j, and says where", (text, reason) => {
    expect(() => parseTeamRules(text)).toThrow(reason);
  });
});
