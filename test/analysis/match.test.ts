import { describe, expect, it } from "vitest";
import { findSpans, spansWhen } from "../../src/analysis/conditions.ts";
import { meanByTime, spreadOf } from "../../src/analysis/distribution.ts";
import { logIdentity } from "../../src/analysis/match-info.ts";
import { signalOf } from "../../src/analysis/query.ts";
import { robotModes } from "../../src/analysis/robot-modes.ts";
import { ALL_TIME } from "../../src/platform/spans.ts";
import { logOf, matchLog } from "../browser/logs.ts";
import { growingLog, openFile } from "../support/recordings.ts";

const inSeconds = (spans) => spans.map(({ fromUs, toUs }) => [fromUs / 1e6, toUs / 1e6]);
const word = (enabled, mode) =>
  new Uint8Array(BigUint64Array.of((BigInt(mode) << 56n) | (BigInt(enabled) << 58n)).buffer);
const bits = (enabled, mode) => 32 + Number(enabled) + [0, 2, 0, 4][mode];
const flags = (names) => (enabled, mode) =>
  [enabled, mode === 1, mode === 3].map((value, i) => [names[i], "boolean", value]);
const advantageKit = (prefix) =>
  flags(["Enabled", "Autonomous", "Test"].map((name) => `${prefix}/DriverStation/${name}`));

/** What each logger writes for a mode: 1 autonomous, 2 teleop, 3 test. */
const LOGGERS = {
  "DataLogManager 2022": (...state) => [["NT:/FMSInfo/FMSControlData", "double", bits(...state)]],
  "DataLogManager 2026": (...state) => [["NT:/FMSInfo/FMSControlData", "int64", bits(...state)]],
  "a stale copy beside the real one": (...state) => [
    ["NT:/FMSInfo/FMSControlData", "int64", 32],
    ["/FMSInfo/FMSControlData", "int64", bits(...state)],
  ],
  "DS logging": flags(["DS:enabled", "DS:autonomous", "DS:test"]),
  "DS logging 2027": (...state) => [["DS:controlWord", "struct:ControlWord", word(...state)]],
  "NetworkTables 2027 alpha": (...state) => [["NT:/FMSInfo/ControlWord", "struct:ControlWord", word(...state)]],
  "NetworkTables 2027": (...state) => [["NT:/DriverStation/ControlWord", "struct:ControlWord", word(...state)]],
  AdvantageKit: advantageKit(""),
  "AdvantageKit over NetworkTables": advantageKit("NT:/AdvantageKit"),
  "AdvantageKit 2027": (enabled, mode) => [
    ["/DriverStation/Enabled", "boolean", enabled],
    ["/DriverStation/RobotMode", "string", ["", "AUTONOMOUS", "TELEOPERATED", "UTILITY"][mode]],
  ],
  CTRE: (enabled, mode) => [
    ["RobotEnable", "boolean", enabled],
    ["RobotMode", "string", enabled ? ["", "Autonomous", "Teleop", "Test"][mode] : "Disabled"],
  ],
};

describe("robot modes", () => {
  it("are taken from the copy that goes on, where the other's logging was stopped", async () => {
    const log = logOf(({ put, writer }) => {
      const stopped = writer.start("NT:/FMSInfo/FMSControlData", "int64");
      writer.append(stopped, 1e6, Uint8Array.of(32, 0, 0, 0, 0, 0, 0, 0));
      writer.finish(stopped, 2e6);
      for (const seconds of [1, 2, 3, 4]) put("/FMSInfo/FMSControlData", "int64", seconds, 32);
    });
    expect(await robotModes(await openFile(log))).toEqual([{ mode: "disabled", fromUs: 1e6, toUs: Infinity }]);
  });

  it.each(Object.keys(LOGGERS))("are read from %s", async (logger) => {
    const { recording, put, flush } = growingLog();
    for (const [i, state] of [
      [false, 1],
      [true, 1],
      [true, 2],
      [true, 3],
      [false, 2],
    ].entries()) {
      for (const [name, type, value] of LOGGERS[logger](...state)) put(name, type, 2 + i, value);
    }
    await flush();
    expect((await robotModes(recording)).map(({ mode, fromUs }) => `${mode} ${fromUs / 1e6}`)).toEqual([
      "disabled 2",
      "autonomous 3",
      "teleop 4",
      logger.includes("2027") ? "utility 5" : "test 5",
      "disabled 6",
    ]);
  });

  it("are not guessed for a source that does not say", async () => {
    await expect(spansWhen(growingLog().recording, "enabled")).rejects.toThrow("does not say what mode");
  });
});

it("a match is named by its last values, and dated by the robot's clock", async () => {
  const { recording, put, flush } = growingLog();
  for (const [seconds, event, type, number] of [
    [2, "", 0, 0],
    [3, "NYSU", 3, 2],
  ]) {
    put("NT:/FMSInfo/EventName", "string", seconds, event);
    put("NT:/FMSInfo/MatchType", "int64", seconds, type);
    put("NT:/FMSInfo/MatchNumber", "int64", seconds, number);
  }
  put("systemTime", "int64", 5, Date.UTC(2026, 2, 9, 18, 0, 3) * 1000);
  await flush();
  expect(await logIdentity(recording)).toEqual({ date: "2026-03-09T18:00:00Z", event: "NYSU", match: "Elimination 2" });
});

describe("find", () => {
  it("gives every span, also one of a single sample", async () => {
    const spans = await findSpans(await openFile(matchLog()), "{/Power/Battery} < 7 and {DS:enabled}");
    expect(inSeconds(spans)).toEqual([
      [25, 25.02],
      [40, 41],
    ]);
  });

  it("leaves out the time in which the link was down", async () => {
    const { recording, put, link, flush } = growingLog();
    put("/x", "double", 2, 1);
    link(3, { event: "lost", reason: "" });
    link(5, { event: "connected", restarted: false });
    put("/x", "double", 6, 0);
    await flush();
    expect(inSeconds(await findSpans(recording, "{/x} > 0"))).toEqual([
      [2, 3],
      [5, 6],
    ]);
  });
});

it("statistics weigh by sample and by time, and leave out NaN", async () => {
  const { recording, put, flush } = growingLog();
  for (const [seconds, value] of [
    [2, 1],
    [9, 2],
    [10, 3],
    [11, 6],
    [12, Number.NaN],
  ])
    put("/x", "double", seconds, value);
  await flush();
  const signal = await signalOf(recording, "/x");
  const { deviation, percentiles, histogram } = spreadOf(signal, ALL_TIME);
  expect(meanByTime(signal, ALL_TIME, recording.range)).toBe(1.8);
  expect(deviation).toBe(Math.sqrt(3.5));
  expect(percentiles.slice(2, 5).map(({ value }) => value)).toEqual([1.75, 2.5, 3.75]);
  expect(histogram.reduce((sum, { count }) => sum + count, 0)).toBe(4);
});
