import { existsSync, openSync, readdirSync } from "node:fs";
import { open } from "node:fs/promises";
import { basename, join } from "node:path";
import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { LiveSession } from "../../src/live/live-session.ts";
import { recordingsFolder } from "../../src/live/recording-names.ts";
import { TailStore } from "../../src/live/tail-store.ts";
import { logFile, startRobot, stored, watchRobot } from "../support/live.ts";
import { freePort } from "../support/ports.ts";
import { scratchFile, scratchFolder } from "../support/scratch.ts";

/** Makes this thread's file writes behave as on a disk with `disk.room` bytes left. */
async function limitDisk() {
  const handle = await open(scratchFile("any", ""));
  const prototype = Object.getPrototypeOf(handle);
  await handle.close();
  const { write } = prototype;
  const disk = { room: Number.POSITIVE_INFINITY, writes: 0 };
  const spy = vi.spyOn(prototype, "write").mockImplementation(function (bytes, offset, length, position) {
    disk.writes++;
    if (disk.room === 0) return Promise.reject(Object.assign(new Error("no space"), { code: "ENOSPC" }));
    const fitting = Math.min(length, disk.room);
    disk.room -= fitting;
    return write.call(this, bytes, offset, fitting, position);
  });
  onTestFinished(() => spy.mockRestore());
  return disk;
}

/** A session in this thread, so that it writes to the limited disk. */
function record(robot) {
  const file = join(scratchFolder(), "out.wpilog");
  const seen = { file, status: undefined, bytes: 0 };
  const address = { hosts: ["127.0.0.1"], port: robot.port };
  const session = new LiveSession({ address, label: "robot", file }, (message) => {
    if (message.kind === "status") seen.status = message.status;
    if (message.kind === "data") seen.bytes += message.bytes.length;
  });
  onTestFinished(() => session.close());
  return seen;
}

test("on a full disk the user is told, the file stays whole, plots go on, and a short spell loses nothing", async () => {
  const [disk, robot] = [await limitDisk(), await startRobot()];
  const count = robot.publish("/Count", "double");
  robot.set(count, 0);
  const seen = record(robot);
  await expect.poll(() => logFile(seen.file).doubles("NT:/Count")).toEqual([0]);

  disk.room = 21;
  for (let i = 1; i < 10; i++) robot.set(count, i);
  await expect.poll(() => seen.status.warnings.join()).toContain("not being saved: the disk is full");
  expect(logFile(seen.file).doubles("NT:/Count")).toEqual([0]);
  const before = seen.bytes;
  robot.set(count, 10);
  await expect.poll(() => seen.bytes).toBeGreaterThan(before);

  disk.room = Number.POSITIVE_INFINITY;
  await expect.poll(() => logFile(seen.file).doubles("NT:/Count")).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10]);
  await expect.poll(() => seen.status).toMatchObject({ warnings: [], isIncomplete: false });
});

test("after a long spell the file has a marked gap, with the topics, schemas and last values from within it", async () => {
  const [disk, robot] = [await limitDisk(), await startRobot()];
  const camera = robot.publish("/Camera", "raw");
  robot.set(camera, Uint8Array.of(0));
  const seen = record(robot);
  await expect.poll(() => logFile(seen.file).of("NT:/Camera")).toHaveLength(1);

  disk.room = 0;
  robot.set(robot.publish("/.schema/struct:Late", "structschema"), Buffer.from("double x"), 0);
  const once = robot.publish("/Once", "double");
  for (const value of [1, 2, 3]) robot.set(once, value);
  for (let frame = 1; frame <= 12; frame++) {
    robot.set(camera, new Uint8Array(1 << 20).fill(frame));
    await expect.poll(() => seen.bytes, { interval: 5 }).toBeGreaterThan(frame << 20);
  }
  // The backlog is cut back only when a write fails, so one must fail with all the frames waiting.
  const { writes } = disk;
  await expect.poll(() => disk.writes).toBeGreaterThan(writes);
  await expect.poll(() => seen.status.isIncomplete).toBe(true);
  disk.room = Number.POSITIVE_INFINITY;
  await expect.poll(() => seen.status.diskProblem).toBeUndefined();

  const log = logFile(seen.file);
  expect(log.links.map(({ event }) => event)).toEqual(["connected", "lost", "connected"]);
  expect(log.links[1].reason).toBe("the recording could not be saved");
  expect(log.doubles("NT:/Once")).toEqual([3]);
  expect(String(log.of("NT:/.schema/struct:Late")[0].payload)).toBe("double x");
  const frames = log.of("NT:/Camera").map(({ payload }) => payload[0]);
  expect(frames.slice(-7)).toEqual([6, 7, 8, 9, 10, 11, 12]);
  expect(frames.length).toBeLessThan(13);
  expect(seen.status.warnings.join()).toContain("could not be saved");
});

test("the store reads its tail from memory, the rest from the file, and says so when bytes are in neither", () => {
  const bytes = Uint8Array.from({ length: 200 }, (_, i) => i);
  const store = new TailStore(64);
  for (let at = 0; at < 200; at += 25) store.append(bytes.subarray(at, at + 25));
  // Bytes 50 to 99 never reached the file, which has ten others in their place.
  const file = scratchFile("log", Buffer.concat([bytes.subarray(0, 50), Buffer.alloc(10), bytes.subarray(100, 150)]));
  store.attach(openSync(file));
  store.noteWritten({ position: 0, filePosition: 0, length: 50 });
  store.noteWritten({ position: 100, filePosition: 60, length: 20 });
  store.noteWritten({ position: 120, filePosition: 80, length: 30 });
  fc.assert(
    fc.property(fc.nat(199), fc.integer({ min: 1, max: 110 }), (from, length) => {
      const into = new Uint8Array(length);
      const isThere = from + length <= 50 || (from >= 100 && from + length <= 200);
      expect(store.read(into, from)).toBe(isThere);
      if (isThere) expect(into).toEqual(bytes.subarray(from, from + length));
    }),
    { numRuns: 1000 },
  );
  store.close();
});

test("a recording is named by its date, then by its event and matches, and is read on across the renames", async () => {
  const robot = await startRobot();
  const match = robot.publish("/FMSInfo/MatchNumber", "int");
  const camera = robot.publish("/Camera", "raw");
  const source = watchRobot(robot);
  await expect.poll(() => existsSync(source.file)).toBe(true);
  expect(basename(source.file)).toMatch(/^Pitscope_\d{4}-\d\d-\d\d_\d\d-\d\d-\d\d\.wpilog$/);

  robot.set(robot.publish("/FMSInfo/EventName", "string"), "../Galileo: Ünï");
  robot.set(robot.publish("/FMSInfo/MatchType", "int"), 2);
  robot.set(match, 28);
  await expect.poll(() => basename(source.file)).toMatch(/\d_Galileo-Ünï_Q28\.wpilog$/);
  for (let frame = 0; frame < 20; frame++) robot.set(camera, new Uint8Array(1 << 20));
  robot.set(match, 35);
  await expect.poll(() => basename(source.file)).toMatch(/_Q28-Q35\.wpilog$/);
  await source.close();
  expect(stored(source).of("NT:/Camera")).toHaveLength(20);
  expect(readdirSync(recordingsFolder())).toEqual([basename(source.file)]);
});

test("a robot that never answers leaves no recording, and a name that is taken is left alone", async () => {
  vi.stubEnv("PITSCOPE_HOME", scratchFolder());
  onTestFinished(() => void vi.unstubAllEnvs());
  await watchRobot({ port: await freePort() }).close();
  expect(existsSync(recordingsFolder())).toBe(false);

  const robot = await startRobot();
  const sources = [watchRobot(robot), watchRobot(robot)];
  await expect.poll(() => readdirSync(recordingsFolder())).toHaveLength(2);
  await Promise.all(sources.map((source) => source.close()));
  expect(sources[0].file).not.toBe(sources[1].file);
});
