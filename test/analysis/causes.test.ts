import { describe, expect, it } from "vitest";
import { pitCheck } from "../../src/analysis/checks/pit-check.ts";
import { matchInfo } from "../../src/analysis/match-info.ts";
import { doubles, logOf } from "../browser/logs.ts";
import { away, driving, hubAmps, lasting, named, resting, writePair } from "../formats/support/made-event.mjs";
import { reported, printed as said } from "../formats/support/made-logs.mjs";
import { openFile } from "../support/recordings.ts";
import { scratchFolder } from "../support/scratch.ts";
import { brief, changes, printed, reportOn } from "./robot-story.ts";
import { stationLog2027 } from "./station-2027.ts";

const check = async (path) => pitCheck(await openFile(path));
const of = (report, rule) => report.findings.filter((finding) => finding.rule === rule);
const station = (records, events = []) =>
  check(writePair(scratchFolder(), 0, records, [[0, named("Qualification 3")], ...events]));

describe("a brownout", () => {
  it("names its length, the resting voltage and the motors that drew most", async () => {
    const loop = (put, at) => {
      const isDown = at >= 20 && at < 21.5;
      put("/Robot/MainBatteryVolts", at === 40 ? 6553 : isDown ? 6.4 : 11.9);
      put("/Arm/CurrentAmps", isDown ? 30 : 90);
      put("/Shooter/SupplyCurrentAmps", isDown ? 80 : 1);
      put("/Shooter/StatorCurrentAmps", isDown ? 140 : 2);
    };
    const report = await reportOn({ loop });
    expect(brief(report).map(([rule]) => rule)).toEqual(["brownout", "battery-low", "battery-sag"]);
    expect(report.findings[0]).toMatchObject({
      message: expect.stringMatching(
        /1\.5 s.*11\.90 V.*Shooter\/SupplyCurrentAmps at 80 A and Arm\/CurrentAmps at 30 A$/,
      ),
      evidence: ["/Robot/MainBatteryVolts", "/Shooter/SupplyCurrentAmps", "/Arm/CurrentAmps"],
      advice: expect.stringContaining("charged battery"),
    });
  });

  it("is only a note where a Driver Station sees the robot being switched off", async () => {
    const off = lasting(0.2, { volts: 5, status: ["DSDisabled", "Brownout"], amps: hubAmps() });
    const report = await station([
      ...lasting(3, resting()),
      ...lasting(3, driving({ 1: 9 })),
      ...lasting(1, resting()),
      ...off,
      away,
    ]);
    expect(report.findings.map(({ rule, severity }) => `${rule} ${severity}`)).toEqual([
      "brownout info",
      "ds-contact info",
      "battery-sag info",
    ]);
  });
});

it("takes neither the simulator's 12 V nor a battery under load for a low one", async () => {
  expect((await reportOn({ loop: (put) => put("/Battery", 12) })).unchecked.map(({ rule }) => rule)).toContain(
    "battery-low",
  );
  expect((await reportOn({ loop: (put, at) => put("/Battery", at < 10 ? 12.2 : 11) })).passed).toContain("battery-low");
});

describe("a log with a second play", () => {
  const twice = ({ at, first = 12.6, second = 11.8, events = [], isDown = (_t) => false }) =>
    reportOn({
      until: at + 20,
      events: [...changes("DS:enabled", "boolean", { [at]: true, [at + 15]: false }), ...events],
      loop: (put, t) => put("/Battery", isDown(t) ? 6 : t < 55 ? first : second),
    });
  const lows = (report) => of(report, "battery-low").map(({ severity, toUs }) => [severity, Math.round(toUs / 1e6)]);
  const onFieldFrom = (t) => changes("/DriverStation/FMSAttached", "boolean", { 0: false, [t]: true });

  it("has its battery judged before the match, not before a trial in the pit", async () => {
    const report = await twice({ at: 90, events: onFieldFrom(80), isDown: (t) => t >= 95 && t < 96 });
    expect(lows(report)).toEqual([["warning", 90]]);
    expect(of(report, "brownout")[0].message).toContain("It had rested at 11.80 V");
    expect(lows(await twice({ at: 90, events: onFieldFrom(80), first: 11.8, second: 12.6 }))).toEqual([["info", 10]]);
  });

  it("notes a low battery before a replay or more practice", async () => {
    expect(lows(await twice({ at: 200 }))).toEqual([["info", 200]]);
    expect(lows(await twice({ at: 200, first: 12.1, events: onFieldFrom(5) }))).toEqual([
      ["warning", 10],
      ["info", 200],
    ]);
  });

  it("is not one whose robot came back in mid-match", async () => {
    expect((await twice({ at: 120, events: onFieldFrom(5) })).passed).toContain("battery-low");
  });
});

describe("lost contact", () => {
  const ping = (radio, rio, field = "GOOD") => [
    7,
    reported(
      "0.000",
      2,
      44002,
      `Ping Results:  link-bad,  DS radio(.4)-GOOD,  robot radio(.1)-${radio},  roboRIO(.2)-${rio},  FMS-${field}`,
    ),
  ];
  const upFor = (seconds) => [
    26,
    `Warning <Code> 44007 <secondsSinceReboot> ${seconds}\r<Description>FRC: Time since robot boot.`,
  ];
  const records = [
    ...lasting(3, resting()),
    ...lasting(3, driving({ 1: 9 })),
    ...lasting(20, away),
    ...lasting(3, driving({ 1: 9 })),
  ];

  it.each([
    [/rebooted, while the radio still answered/, [ping("GOOD", "bad"), upFor(2)]],
    [/The controller rebooted$/, [ping("bad", "bad"), upFor(15)]],
    [/radio stopped answering, and the controller did not reboot/, [ping("bad", "bad"), upFor(300)]],
    [/radio still answered, and the controller did not reboot/, [ping("GOOD", "bad"), upFor(300)]],
    [/lost the field too/, [ping("bad", "bad", "bad"), upFor(300)]],
    [/program crashed/, [[5.9, said("1.000", "Unhandled exception: java.lang.NullPointerException")], upFor(300)]],
    [/lost for 20\.0 s$/, []],
  ])("says %s", async (cause, events) => {
    const report = await station(records, events);
    expect(of(report, "ds-contact")).toMatchObject([
      { severity: "error", fromUs: 6e6, toUs: 26e6, message: expect.stringMatching(cause) },
    ]);
    expect(report.unseen).toContainEqual({ rule: "brownout", spans: [{ fromUs: 6e6, toUs: 26e6 }] });
    expect(report.passed).not.toContain("brownout");
  });

  it("tells a program that stops answering from a controller that does", async () => {
    const dead = { ...driving({ 1: 9 }), status: ["DSTeleop"] };
    const report = await station([
      ...lasting(3, resting()),
      ...lasting(3, driving({ 1: 9 })),
      ...lasting(8, dead),
      resting(),
    ]);
    expect(brief(report)).toEqual([["restart", "error", 6, 14]]);
  });

  it("says of a robot's own log that its program kept running", async () => {
    const events = changes("/DriverStation/DSAttached", "boolean", { 0: true, 30: false, 32: true });
    expect((await reportOn({ events })).findings[0].message).toMatch(/kept running.*radio or a cable/);
  });
});

it.each([
  ["the field's first packet", { 0.5: 0, 6: 49 }, true],
  ["its very first record", { 0.5: 49 }, true],
  ["the workshop, where logging may start late", { 0.5: 33 }, false],
  ["a whole autonomous period", { 0.5: 51, 15.5: 50, 18: 49 }, false],
  ["an ordinary match", { 0.5: 0, 6: 50, 20: 51 }, false],
])("takes a log that is enabled from %s for a restart: %j, %j", async (_, words, isRestart) => {
  const log = logOf(({ put }) => {
    for (const change of changes("NT:/FMSInfo/FMSControlData", "int64", words).sort((a, b) => a[2] - b[2]))
      put(...change);
    for (let t = 0.5; t < 30; t += 0.5) put("/x", "double", t, t);
  });
  expect(of(await check(log), "restart").map(({ severity }) => severity)).toEqual(isRestart ? ["error"] : []);
});

describe("a device", () => {
  it("is lost when its heartbeat stops while the rest goes on, but not when everything does", async () => {
    const beat = (put, at) => at <= 30 && put("NT:/limelight-front/hb", at * 50);
    expect(brief(await reportOn({ loop: beat }))).toEqual([["device-lost", "warning", 30, 60]]);
    const skips = (at) => at > 30 && at < 35;
    expect(brief(await reportOn({ skips, loop: (put, at) => put("NT:/limelight/hb", at * 50) }))).toEqual([
      ["gap", "warning", 30, 35],
    ]);
  });

  it("is not lost when only PhotonVision's count stands still", async () => {
    const events = [["NT:/photonvision/left/heartbeat", "int64", 1, 5]];
    expect(
      brief(await reportOn({ events, loop: (put, at) => put("NT:/photonvision/left/latencyMillis", at) })),
    ).toEqual([]);
    expect((await reportOn({ events })).findings[0].message).toMatch(/^photonvision\/left never answered/);
  });

  it("never answered if its readings are constant and impossible, and they pass no rule", async () => {
    const report = await reportOn({ loop: (put) => put("/Robot/PDH/Voltage", -6e-109) });
    expect(report.findings).toMatchObject([
      { rule: "device-lost", severity: "warning", message: expect.stringMatching(/never answered.*-6e-109 V/) },
    ]);
    expect(report.unchecked.map(({ rule }) => rule)).toEqual(expect.arrayContaining(["brownout", "battery-low"]));
  });

  it("is lost when the program says so, but not while it starts up", async () => {
    const events = changes("/Drive/Gyro/Connected", "boolean", { 0: false, 3: true, 20: false, 24: true });
    expect(brief(await reportOn({ events }))).toEqual([["device-lost", "warning", 20, 24]]);
  });

  it("is lost when one Spark's frames stop, and its faults are found", async () => {
    const loop = (put, at) => {
      put("REV/Spark-3/VOLTAGE", 12.5);
      if (at <= 20 || at >= 25) put("REV/Spark-4/VOLTAGE", 12.5);
    };
    const events = ["SENSOR_FAULT", "SENSOR_STICKY_FAULT"].flatMap((name) =>
      changes(`REV/Spark-3/FAULT/${name}`, "boolean", { 0: false, 30: true, 31: false }),
    );
    expect(brief(await reportOn({ loop, events }))).toEqual([
      ["device-lost", "warning", 20, 25],
      ["device-fault", "warning", 30, 31],
    ]);
  });

  it("is named from the console, unless it was late only once", async () => {
    const late = (ids) =>
      reported(
        "1.000",
        1,
        2,
        `[Spark Max] IDs: ${ids}, timed out while waiting for Period Status 2: HAL: CAN Receive has Timed Out`,
      );
    const stale = reported(
      "1.000",
      1,
      -1003,
      "CAN frame not received/too-stale.",
      'talon fx 14 ("") Status Signal Position',
    );
    const events = [
      [4, late("7, 8")],
      [5, late(7)],
      [6, late(7)],
      [7, stale],
    ];
    const report = await station([...lasting(3, resting()), ...lasting(6, driving({ 1: 9 }))], events);
    expect(of(report, "device-lost").map(({ message }) => message.split(" did not")[0])).toEqual([
      "Spark Max 7",
      "talon fx 14",
    ]);
    expect(of(report, "exception")).toEqual([]);
  });
});

describe("a silence", () => {
  const skips = (at) => at > 30 && at < 33;

  it.each([
    [
      "the watchdog says so",
      { skips, ...printed({ 20: "\trobotPeriodic(): 0.035s", 30.02: "Loop time of 0.02s overrun" }) },
    ],
    [
      "AdvantageKit stamps every loop",
      {
        skips,
        loop: (put, at) => [
          put("/Timestamp", at * 1e6),
          put("/RealOutputs/LoggedRobot/FullCycleMS", at === 20 ? 45 : 8),
        ],
      },
    ],
  ])("is one long loop, and the worst, where %s", async (_, story) => {
    const { findings } = await reportOn(story);
    expect(findings).toMatchObject([
      { rule: "loop-overrun", message: expect.stringMatching(/^One loop took 3\.0 s.*worst of 2/) },
    ]);
  });

  it("between a SysId routine's tests is no gap", async () => {
    const events = changes("sysid-test-state-Arm", "string", {
      11: "quasistatic-forward",
      30: "none",
      33: "dynamic-forward",
    });
    expect(brief(await reportOn({ skips, events }))).toEqual([]);
  });
});

it("names the slow part of a loop", async () => {
  const parts =
    "Warning at Tracer.print(Tracer.java:62): \tVision.periodic(): 0.300000s\n\tbuttons.run(): 0.001s\n\trobotPeriodic(): 0.310000s\n\tteleopPeriodic(): 0.010s";
  expect((await reportOn(printed({ 20: parts }))).findings[0].message).toBe(
    "A loop took 320 ms, with 300 ms in Vision.periodic()",
  );
});

it("puts the alert that matters before two hundred that repeat", async () => {
  const many = [..."ABCDEFGHIJ"].flatMap((kind) => Array.from({ length: 20 }, (_, id) => `Spark [${id}]: k${kind}`));
  const events = changes("/Faults/errors", "string[]", { 12: many, 20: [...many, "Arm encoder is out of range"] });
  expect((await reportOn({ events })).findings.map(({ message }) => message)).toEqual([
    "Arm encoder is out of range",
    expect.stringMatching(/^200 alerts of 10 kinds/),
  ]);
});

it("finds NaN in any element of a list that grows and shrinks, and no infinity", async () => {
  const lists = {
    1: [1, 2],
    2: [1, Infinity, 3],
    3: [1, 2, 3],
    4: [1],
    5: [1, 2, Number.NaN],
    6: [1, 2],
    7: [1, 2, 3],
  };
  const floats = (values) => new Uint8Array(Float32Array.from(values).buffer);
  for (const [type, encode] of [
    ["double[]", (values) => doubles(...values)],
    ["float[]", floats],
  ]) {
    const log = logOf(({ put }) =>
      Object.entries(lists).map(([at, values]) => put("/List", type, Number(at), encode(values))),
    );
    expect((await check(log)).findings).toMatchObject([{ rule: "nan", path: "/List/2", fromUs: 5e6, toUs: 7e6 }]);
  }
});

it.each([
  ["DS:estop", "boolean", false, true],
  ["NT:/FMSInfo/FMSControlData", "int64", 32, 40],
])("finds an emergency stop in %s", async (name, type, before, after) => {
  expect(brief(await reportOn({ events: changes(name, type, { 0: before, 50: after }) }))).toEqual([
    ["emergency-stop", "error", 50, 60],
  ]);
});

describe("WPILib 2027", () => {
  it("passes neither joysticks nor alerts on a robot's quiet log, and gives no alliance without a station", async () => {
    const events = [
      ["DS:opMode", "string", 1, ""],
      ["console", "string", 1, "Ready"],
      ["/Alerts/errors", "string[]", 1, []],
    ];
    expect((await reportOn({ events })).unchecked.map(({ rule }) => rule)).toEqual(
      expect.arrayContaining(["joystick", "alert"]),
    );
    const log = logOf(({ put }) => {
      put("NT:/DriverStation/OpMode", "string", 1, "");
      put("NT:/DriverStation/IsRedAlliance", "boolean", 1, true);
      put("NT:/DriverStation/StationNumber", "int64", 1, 0);
    });
    expect((await matchInfo(await openFile(log))).alliance).toBeUndefined();
  });

  it("reads the Driver Station's own log", async () => {
    const recording = await openFile(stationLog2027());
    expect(await matchInfo(recording)).toMatchObject({ event: "CASJ", match: "Qualification 28", alliance: "blue" });
    const report = await pitCheck(recording);
    expect(brief(report)).toEqual([
      ["brownout", "error", 5, 5.2],
      ["exception", "error", 14, 14],
      ["emergency-stop", "error", 13, 15],
      ["exception", "warning", 6, 6],
      ["device-lost", "warning", 7, 9],
      ["battery-sag", "warning", 5, 5.2],
      ["loop-overrun", "warning", 8, 8],
      ["alert", "warning", 7, 9],
      ["alert", "info", 7, 9],
      ["joystick", "info", 7, 9],
    ]);
    expect(report.passed).toEqual(expect.arrayContaining(["ds-contact", "battery-low"]));
  });
});
