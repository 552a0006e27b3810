import { spawnSync } from "node:child_process";
import { afterAll, expect, test } from "vitest";
import { DEMO_WORKSPACE } from "../../renderer/workspace/demo.ts";
import { startDemoRobot } from "../../src/simulator/demo-robot.ts";
import { MatchPlay, STATES } from "../../src/simulator/match-play.ts";
import { stored, watchRobot } from "../support/live.ts";
import { describeWithPython, runPeer } from "../support/python.ts";

const robot = await startDemoRobot();
const port = robot.address.split(":")[1];
afterAll(() => robot.close());

test("Pitscope finds a channel for every path that the demo opens with", async () => {
  const source = watchRobot({ port });
  await expect.poll(() => stored(source).of("NT:/Drive/Pose").length).toBeGreaterThan(10);
  const names = stored(source).records.map(({ name }) => name);
  const paths = JSON.stringify(DEMO_WORKSPACE).match(/NT:[^"]+/g);
  // A path is a channel, a member of one, or a folder of them.
  const isKnown = (path) => names.some((name) => `${path}/`.startsWith(`${name}/`) || name.startsWith(`${path}/`));
  expect(paths.filter((path) => !isKnown(path))).toEqual([]);
  expect(source.status.warnings).toEqual([]);
});

test("ntcore-ts-client reads its plain topics", () => {
  // In a process of its own, because that client cannot be closed.
  const script = `
    const { NetworkTables, NetworkTablesTypeInfos: types } = require("ntcore-ts-client");
    const tables = NetworkTables.getInstanceByURI("127.0.0.1", ${port});
    const read = (name, type) =>
      new Promise((done) => tables.createTopic(name, type).subscribe((value) => value !== null && done(value)));
    Promise.all([
      read("/Power/BatteryVoltage", types.kDouble),
      read("/FMSInfo/EventName", types.kString),
      read("/FMSInfo/StationNumber", types.kInteger),
      read("/Tuning/Vision/Enabled", types.kBoolean),
    ]).then((values) => process.stdout.write(JSON.stringify(values) + "\\n", () => process.exit()));`;
  const { stdout, stderr } = spawnSync(process.execPath, ["-e", script], { encoding: "utf8", timeout: 30_000 });
  const values = JSON.parse(stdout.trim().split("\n").at(-1) || JSON.stringify(stderr));
  expect(values).toEqual([expect.toSatisfy((volts) => volts > 6 && volts < 13), "Demo", 2, true]);
});

describeWithPython("WPILib's real client", () => {
  test("reads its structs, and tunes its shooter", () => {
    const seen = JSON.parse(runPeer("nt_client.py", port).trim().split("\n").at(-1));
    expect(seen).toMatchObject({ schema: "Translation2d translation;Rotation2d rotation", setpoint: 4321 });
    expect(seen.speeds).toHaveLength(4);
    expect(seen.y).toSatisfy((y) => y > 1 && y < 7);
    expect(seen.battery).toBeGreaterThan(6);
  });
});

test("two matches stay on the field and off the hub, pass through every state, sag the battery and overrun a loop", () => {
  const play = new MatchPlay();
  const loops = [];
  while (play.matchNumber < 3) {
    play.step({ maxSpeed: 4.2, targetRpm: 3800, shooterKp: 0.012 });
    loops.push({
      ...play.drive.pose,
      speed: play.drive.speed,
      state: play.state,
      volts: play.power.volts,
      said: play.console,
    });
  }
  expect(loops[50].speed).toBeGreaterThan(1);
  expect(loops.filter(({ x, y }) => !(x > 0.45 && x < 16 && y > 0.45 && y < 7.6))).toEqual([]);
  expect(loops.filter(({ x, y }) => Math.abs(x - 4.626) < 1 && Math.abs(y - 4.035) < 1)).toEqual([]);
  expect(new Set(loops.map(({ state }) => state))).toEqual(new Set(STATES));
  const firstTenSeconds = loops.slice(0, 500);
  expect(Math.min(...firstTenSeconds.map(({ volts }) => volts))).toSatisfy((volts) => volts > 6 && volts < 7);
  expect(firstTenSeconds.flatMap(({ said }) => said).join()).toContain("Loop time of 0.02s overrun");
});
