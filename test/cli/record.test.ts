import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { LogRecording } from "../../src/recording/log-recording.ts";
import { pitscope, pitscopeJson, startPitscope } from "../support/command.ts";
import { closedAfterTest, logFile, repeat, startRobot } from "../support/live.ts";
import { freePort } from "../support/ports.ts";
import { describeWithPython, runPeer } from "../support/python.ts";
import { scratchFile, scratchFolder } from "../support/scratch.ts";
import { playedSample, startWpilibServer } from "../support/wpilib-server.ts";

function record(port, ...args) {
  const out = join(scratchFolder(), "new folder", "out.wpilog");
  const child = startPitscope(["record", `127.0.0.1:${port}`, "--out", out, ...args]);
  const run = { out, child, stdout: "", stderr: "", exited: once(child, "close").then(([status]) => status) };
  child.stdout.on("data", (text) => (run.stdout += text));
  child.stderr.on("data", (text) => (run.stderr += text));
  onTestFinished(() => void child.kill("SIGKILL"));
  return run;
}

const untilOnDisk = ({ out }, name, count) =>
  expect.poll(() => logFile(out).of(name).length).toBeGreaterThanOrEqual(count);

describeWithPython("from WPILib's real server", () => {
  test("every sample of a Pose2d, a struct array and a bit-field struct is recorded, and WPILib's reader agrees", async () => {
    const port = await freePort();
    const run = record(port);
    await expect.poll(() => run.stderr).toContain("Connecting: looking for");
    const server = closedAfterTest(await startWpilibServer({ port }));
    await server.set("/Ready", "boolean", true);
    await untilOnDisk(run, "NT:/Ready", 1);
    await server.play(300, 1);
    await untilOnDisk(run, "NT:/Arm/Status", 300);
    run.child.kill("SIGINT");
    // Windows has no signals to send: there it was killed, which must lose nothing that is on disk either.
    expect(await run.exited).toBe(process.platform === "win32" ? null : 0);

    const recording = closedAfterTest(await LogRecording.open(run.out));
    const wpilibs = JSON.parse(runPeer("read_recording.py", run.out));
    for (const topic of ["/Drive/Pose", "/Drive/Modules", "/Arm/Status"]) {
      const members = await recording.catalog.expand(`NT:${topic}`);
      const signals = await recording.signals(members);
      expect(members.length).toBeGreaterThanOrEqual(3);
      members.forEach(({ path }, m) => {
        const steps = path.slice(`NT:${topic}/`.length).split("/");
        const played = Array.from({ length: 300 }, (_, i) =>
          steps.reduce((value, step) => value[step], playedSample(i)[topic]),
        );
        expect(Array.from({ length: signals[m].length }, (_, i) => signals[m].valueAt(i))).toEqual(played);
      });
      const payloads = logFile(run.out)
        .of(`NT:${topic}`)
        .map(({ payload }) => payload.toString("hex"));
      expect(wpilibs[`NT:${topic}`].values).toEqual(payloads);
    }
  });
});

test("kill -9 loses at most the last second", async () => {
  const robot = await startRobot();
  const clock = robot.publish("/Clock", "double");
  repeat(10, () => robot.set(clock, robot.nowUs()));
  const run = record(robot.port);
  await untilOnDisk(run, "NT:/Clock", 10);
  await sleep(1300);
  const killedUs = robot.nowUs();
  run.child.kill("SIGKILL");
  await run.exited;
  const [{ last }] = pitscopeJson("stats", run.out, "--signal", "NT:/Clock");
  expect(killedUs - last).toBeLessThan(1e6);
});

test("after a reboot with new ids and a changed schema, both runs are in one file and each decodes by its own", async () => {
  const boot = async (options, schema, payload) => {
    const robot = await startRobot(options);
    if (options.port) robot.publish("/TakesAnId", "double");
    robot.set(robot.publish("/Arm", "struct:Arm"), payload);
    robot.set(robot.publish("/.schema/struct:Arm", "structschema"), Buffer.from(schema), 0);
    return robot;
  };
  const first = await boot({ startUs: 50e6 }, "uint8 angle;uint8 old", Uint8Array.of(10, 1));
  const { port } = first;
  const run = record(port);
  await untilOnDisk(run, "NT:/.schema/struct:Arm", 1);
  await first.close();
  await boot({ port }, "uint8 new;uint8 angle", Uint8Array.of(2, 20));
  await untilOnDisk(run, "NT:/.schema/struct:Arm", 2);
  const stats = pitscopeJson("stats", run.out, "--signal", "NT:/Arm/angle");
  expect(stats).toMatchObject([{ count: 2, first: 10, last: 20 }]);
  expect(run.stderr).toMatch(/Connected: .*\nLink lost.*\nConnected: /);
});

test("on a competition field it still records everything, says so, and stops when the time is up", async () => {
  const robot = await startRobot();
  robot.set(
    robot.publish("/DriverStation/ControlWord", "struct:ControlWord"),
    Uint8Array.of(0, 0, 0, 0, 0, 0, 0, 0x30),
  );
  const count = robot.publish("/Count", "double");
  let next = 0;
  repeat(20, () => robot.set(count, next++));
  const run = record(robot.port, "--seconds", "2");
  expect(await run.exited).toBe(0);
  const counts = logFile(run.out).doubles("NT:/Count");
  expect(counts).toEqual(counts.map((_, i) => counts[0] + i));
  expect(run.stdout).toBe(`Recorded ${counts.length + 1} values in ${run.out}\n`);
  expect(run.stderr).toContain("warning: Receiving every topic on a competition field");
});

test("a robot that never answers is a failure, and the file that was there is kept", async () => {
  const out = scratchFile("match.wpilog", "precious");
  const { status, stderr } = pitscope("record", `127.0.0.1:${await freePort()}`, "--out", out, "--seconds", "0.3");
  expect([status, stderr]).toEqual([1, expect.stringContaining("never answered")]);
  expect(readFileSync(join(dirname(out), "match.old1.wpilog"), "utf8")).toBe("precious");
  expect(logFile(out).records).toEqual([]);
});

test("a bad address or time is wrong usage, and a file that cannot be made fails at once", async () => {
  const [folder, address] = [scratchFolder(), `127.0.0.1:${await freePort()}`];
  const out = join(folder, "out.wpilog");
  expect(pitscope("record", "no such/robot", "--out", out).status).toBe(2);
  expect(pitscope("record", address, "--out", out, "--seconds", "-1").status).toBe(2);
  expect(pitscope("record", address).status).toBe(2);
  expect(pitscope("record", address, "--out", folder)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("Cannot write"),
  });
  expect(readdirSync(folder)).toEqual([]);
});
