// The cache on disk may make answers quicker, and never different.
import { execFile, execFileSync, spawnSync } from "node:child_process";
import {
  appendFileSync,
  existsSync,
  readdirSync,
  readFileSync,
  statSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import fc from "fast-check";
import { afterEach, beforeAll, beforeEach, describe, expect, it, vi } from "vitest";
import { WpilogWriter } from "../../src/formats/wpilog/writer.ts";
import { arrange } from "../../src/log/cache/arrange.ts";
import { FileStore } from "../../src/log/file-store.ts";
import { IndexedLog } from "../../src/log/indexed-log.ts";
import { CACHING } from "../../src/log/log-cache.ts";
import { openStore } from "../../src/log/open-store.ts";
import { cacheBytes, cacheFolder, partialPath, setCacheBudget } from "../../src/platform/cache-folder.ts";
import { DEFAULT_DECODING } from "../../src/recording/decoding/decode-settings.ts";
import { ByteWriter, utf8 } from "../../src/simulator/encoders/byte-writer.ts";
import { zcmEncoder } from "../../src/simulator/encoders/zcm.ts";
import { play, scripts } from "../recording/random-recordings.ts";
import { pitscopeJson } from "../support/command.ts";
import { growingLog, openFile, valuesOf } from "../support/recordings.ts";
import { scratchFile, scratchFolder } from "../support/scratch.ts";

const disk = vi.hoisted(() => ({ freeBytes: Infinity }));
vi.mock("node:fs", async (original) => {
  const fs = await original();
  function writeSync(descriptor, bytes, offset) {
    if (disk.freeBytes === 0) throw Object.assign(new Error("no space left on device"), { code: "ENOSPC" });
    const count = fs.writeSync(descriptor, bytes, offset, Math.min(bytes.length - offset, disk.freeBytes));
    disk.freeBytes -= count;
    return count;
  }
  function write(descriptor, bytes, done) {
    setImmediate(() => {
      try {
        done(null, { bytesWritten: writeSync(descriptor, bytes, 0) });
      } catch (error) {
        done(error);
      }
    });
  }
  return { ...fs, write, writeSync };
});

const USUAL = { ...CACHING };
const filesInCache = () =>
  existsSync(cacheFolder()) ? readdirSync(cacheFolder()).map((name) => join(cacheFolder(), name)) : [];
const kindsInCache = () => filesInCache().map((path) => path.split(".").at(-1));

beforeEach(() => {
  vi.stubEnv("PITSCOPE_HOME", scratchFolder());
  Object.assign(CACHING, { smallestLog: 0, stripeBytes: 300_000 });
});
afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
  disk.freeBytes = Infinity;
});

async function indexed(path) {
  const log = new IndexedLog(path, openStore(path, {}), false, () => undefined);
  await log.prepare();
  const wasCached = log.indexedTo > 0;
  while (log.indexMore());
  return Object.assign(log, { wasCached });
}

/** As the cache's thread does. */
function build(path, log, pace = () => {}) {
  const job = { path, options: {}, key: log.store.key, saved: structuredClone(log.save()), ...CACHING };
  return arrange({ ...job, partial: partialPath(cacheFolder()) }, pace);
}

async function recordsIn(log, channels, options = undefined) {
  const records = [];
  const visit = (channel, timeUs, { bytes, position }, start, size) =>
    records.push(
      `${channel} ${timeUs} ${position + start} ${Buffer.from(bytes.subarray(start, start + size)).toString("hex")}`,
    );
  await log.scan(channels, visit, options);
  return records.join("\n");
}

/** All that can be asked of a log. It is closed afterwards. */
async function answersOf(log) {
  const { channels, blocks, records, revision } = log.index;
  const { range, warnings, headerText, indexedTo, link, schemas } = log;
  const middle = blocks[blocks.length >> 1];
  const answers = {
    facts: { records, revision, range, warnings, headerText, indexedTo, link: { ...link }, schemas: schemas.revision },
    blocks: blocks.map((block) => [{ ...block }, channels.map((channel) => block.has(channel))]),
    channels: channels.map(({ onPayload, lastSize, derivedFrom, ...facts }) => [facts, !onPayload, derivedFrom?.name]),
    silences: channels.map(({ name }) => [link.breaks(name), link.unasked(name), link.unpublished(name)]),
    schemas: schemas.changes(["struct"]).map((position) => schemas.at("struct", position)),
    each: await Promise.all(channels.map((channel) => recordsIn(log, [channel]))),
    some: await recordsIn(log, channels.slice(-8)),
    part: await recordsIn(log, channels.slice(0, 8), { from: middle.start, to: middle.end }),
    byBlock: [],
  };
  log.blockReader(channels)(middle, (...record) => answers.byBlock.push(record.toSpliced(2, 1).join()));
  log.close();
  return answers;
}

async function cachedOnce(path) {
  const fresh = await indexed(path);
  await build(path, fresh);
  return answersOf(fresh);
}

async function expectSameAgain(path, answers, wasCached) {
  const again = await indexed(path);
  expect(again.wasCached).toBe(wasCached);
  expect(await answersOf(again)).toEqual(answers);
}

/** Several stripes, with a schema that changes, times that jump, and payloads of several sizes. */
function mixedLog(seed = 0) {
  const writer = new WpilogWriter();
  const [schema, ...ids] = [
    ["/.schema/struct:S", "structschema"],
    ["/a", "int64"],
    ["/b", "raw"],
    ["/rare", "raw"],
  ].map((entry) => writer.start(...entry));
  for (let n = 0; n < 2000; n++) {
    if (n % 900 === 0) writer.append(schema, 0, utf8(`int8 v${n}`));
    writer.append(
      ids[0],
      n % 500 === 499 ? 2 ** 40 : 1e6 + n * 1000 - (n % 7) * 900,
      Uint8Array.of(n, seed, 0, 0, 0, 0, 0, 0),
    );
    writer.append(ids[1], 1e6 + n, new Uint8Array(n % 5 === 0 ? 0 : 600).fill(n));
    if (n === 3 || n === 1990) writer.append(ids[2], 5, Uint8Array.of(n));
  }
  return Buffer.concat([writer.take(), Buffer.of(0x10, 2, 8, 1)]);
}

describe("a log from the cache is like one that was indexed", () => {
  it("for any recording", async () => {
    CACHING.stripeBytes = 1;
    const check = async (script, padAt) => {
      const { pieces } = play(script);
      // A record of no entry, long enough to end a block.
      pieces.splice(
        1 + (padAt % pieces.length),
        0,
        Buffer.concat([Buffer.of(0x08, 0xff, 0, 0, 4, 0), Buffer.alloc(1 << 18, 1)]),
      );
      const path = scratchFile("a.wpilog", Buffer.concat(pieces));
      await expectSameAgain(path, await cachedOnce(path), true);
    };
    await fc.assert(fc.asyncProperty(scripts, fc.nat(), check), { seed: 2027, numRuns: 60 });
  });

  it("and its records are not read from the log", async () => {
    const path = scratchFile("a.wpilog", mixedLog());
    await expectSameAgain(path, await cachedOnce(path), true);
    const log = await indexed(path);
    const read = vi.spyOn(FileStore.prototype, "read");
    await recordsIn(log, log.index.channels);
    log.close();
    expect(read.mock.calls.filter(([into]) => into.length > 0)).toEqual([]);
  });

  it("for channels that are derived from URCL's", async () => {
    const writer = new WpilogWriter();
    const [periodic, persistent] = ["Periodic", "Persistent"].map((role) =>
      writer.start(`/URCL/Raw/${role}`, `URCLr3_${role.toLowerCase()}`),
    );
    writer.append(persistent, 1e6, Buffer.from("03261a0100020000", "hex"));
    writer.append(periodic, 2e6, Buffer.from("1000000083b80000803f00000040".repeat(2), "hex"));
    const path = scratchFile("a.wpilog", writer.take());
    const answers = await cachedOnce(path);
    expect(answers.channels.filter(([, , source]) => source)).toHaveLength(2);
    await expectSameAgain(path, answers, true);
  });

  it("for a transcoded file", async () => {
    const path = scratchFile(
      "a.csv",
      `Time,a,b\n${Array.from({ length: 12_000 }, (_, n) => `${n},${n},x${n}\n`).join("")}oops,1\n`,
    );
    await expectSameAgain(path, await cachedOnce(path), true);
  });
});

/** The wait for the cache keeps no process alive. */
async function openUntilCached(path, options = {}) {
  const recording = await openFile(path, { ...options, staysOpen: true });
  const alive = setInterval(() => {}, 1000);
  await recording.cached;
  clearInterval(alive);
  return recording;
}

it("an event log's types follow the schemas that it is opened with", async () => {
  const schema = "struct a_t { int32_t n; }";
  const data = zcmEncoder("zcm", schema, "a_t")({ n: 7 });
  const head = new ByteWriter(false)
    .integer(0xeda1da01, 4)
    .integer(0, 8)
    .integer(5e6, 8)
    .integer(1, 4)
    .integer(data.length, 4);
  const path = scratchFile("a.zcmlog", Buffer.concat([head.finish(), utf8("A"), data]));
  const settings = {
    ...DEFAULT_DECODING,
    schemas: [{ language: "zcm", name: "s", bytes: utf8(schema), origin: "file" }],
  };
  await openUntilCached(path, { settings });
  const restore = vi.spyOn(IndexedLog.prototype, "restore");
  expect((await openFile(path)).channels[0].type).toBe("raw");
  expect(restore).not.toHaveBeenCalled();
  expect(await valuesOf(await openFile(path, { settings }), "A/n")).toEqual([7]);
  expect(restore).toHaveBeenCalledOnce();
});

describe("answers stay right", () => {
  it("when the disk fills up", async () => {
    const path = scratchFile("a.wpilog", mixedLog());
    const answers = await cachedOnce(path);
    const needed = cacheBytes();
    for (const freeBytes of [0, 100_000, needed - 1]) {
      vi.stubEnv("PITSCOPE_HOME", scratchFolder());
      disk.freeBytes = freeBytes;
      expect([await cachedOnce(path), filesInCache()]).toEqual([answers, []]);
    }
  });

  it("when the cache is damaged anywhere, or cut short", async () => {
    const path = scratchFile("a.wpilog", mixedLog());
    const answers = await cachedOnce(path);
    const [entry] = filesInCache();
    const whole = readFileSync(entry);
    for (const share of [0, 0.2, 0.5, 0.9, 0.99, 0.999, 0.99999]) {
      const damaged = Buffer.from(whole);
      damaged[Math.floor(share * whole.length)] ^= 4;
      for (const bytes of [damaged, whole.subarray(0, share * whole.length)]) {
        writeFileSync(entry, bytes);
        expect(await answersOf(await indexed(path))).toEqual(answers);
      }
    }
  });

  it("when it is damaged while the log is open, and it is then built again", async () => {
    const path = scratchFile("a.wpilog", mixedLog());
    const expected = await valuesOf(await openFile(path), "/a");
    const recording = await openUntilCached(path);
    truncateSync(filesInCache()[0], 400_000);
    expect([await valuesOf(recording, "/a"), filesInCache()]).toEqual([expected, []]);
    await valuesOf(recording, "/rare");
    await expect.poll(kindsInCache, { timeout: 30_000 }).toEqual(["entry"]);
  });

  it("when the log is changed, even in one byte and with its time put back", async () => {
    const path = scratchFile("a.wpilog", mixedLog());
    const edited = readFileSync(path);
    edited[edited.indexOf(Buffer.alloc(600, 1), 20_000) + 9] = 9;
    for (const bytes of [mixedLog(1), mixedLog(), edited, Buffer.concat([edited, Buffer.alloc(7, 1)])]) {
      await cachedOnce(path);
      await sleep(20);
      writeFileSync(path, bytes);
      utimesSync(path, 1000, 1000);
      await expectSameAgain(path, await answersOf(await indexed(scratchFile("b.wpilog", bytes))), false);
    }
  });

  it("when the log is changed while it is open, or while its entry is built", async () => {
    const path = scratchFile("a.wpilog", mixedLog());
    const log = await indexed(path);
    await expect(build(path, log, () => appendFileSync(path, "x"))).rejects.toThrow("changed");
    log.close();
    expect(filesInCache()).toEqual([]);
    const recording = await openUntilCached(path);
    writeFileSync(path, mixedLog(1));
    await expect(valuesOf(recording, "/a")).rejects.toThrow("was changed on disk");
  });
});

it("keeps within its limit, with only the index of a log that does not fit", async () => {
  const paths = [0, 1, 2].map((seed) => scratchFile("a.wpilog", mixedLog(seed)));
  setCacheBudget(2.5e6);
  for (const path of paths) await cachedOnce(path);
  expect([kindsInCache(), cacheBytes() <= 2.5e6]).toEqual([["entry", "entry"], true]);
  setCacheBudget(100_000);
  expect(filesInCache()).toEqual([]);
  await expectSameAgain(paths[0], await cachedOnce(paths[0]), true);
  expect(cacheBytes()).toBeLessThan(100_000);
  setCacheBudget(0);
  await cachedOnce(paths[0]);
  expect(filesInCache()).toEqual([]);
});

it("builds nothing for a small log, nor while a robot is sending", async () => {
  const path = scratchFile("a.wpilog", mixedLog());
  CACHING.smallestLog = USUAL.smallestLog;
  await openUntilCached(path);
  CACHING.smallestLog = 0;
  const robot = growingLog();
  const send = () => void (robot.put("/x", "double", 1, 1) ?? robot.flush());
  const sending = setInterval(send, 5);
  const cached = openUntilCached(path);
  await sleep(700);
  expect(filesInCache()).toEqual([]);
  clearInterval(sending);
  await cached;
  expect(kindsInCache()).toEqual(["entry"]);
});

describe("whole processes", () => {
  const fileAt = (path) => fileURLToPath(new URL(path, import.meta.url));
  const workload = join(scratchFolder(), "large.wpilog");
  const X = "/Robot/Pose/translation/x";
  const expectRightStats = () =>
    expect(pitscopeJson("stats", workload, "--signal", X)).toMatchObject([{ count: 3500, last: 3.499 }]);
  const program = (body) => [
    "--input-type=module",
    "--eval",
    `import { readdirSync, statSync } from "node:fs";
    import { openLog } from ${JSON.stringify(new URL("../../dist/index.js", import.meta.url))};
    const folder = ${JSON.stringify(cacheFolder())};
    const has = (kind) => {
      try {
        return readdirSync(folder).some((name) => name.endsWith(kind) && statSync(folder + "/" + name).size > 0);
      } catch {}
    };
    const log = await openLog(${JSON.stringify(workload)});
    const atMidWrite = (act) => {
      const alive = setInterval(() => {}, 1000);
      process.on("worker", () => {
        while (!has("partial") && !has("entry"));
        clearInterval(alive);
        act();
      });
    };
    ${body}`,
  ];
  const WAITS = `while (!has("entry")) await new Promise((done) => setTimeout(done, 20));
    console.log((await log.signal("${X}")).values.at(-1));`;

  beforeAll(() => void execFileSync(process.execPath, [fileAt("../bench/make-log.mjs"), workload, "70"]));

  it("a command builds nothing, and a program that is done ends at once and leaves nothing", () => {
    expectRightStats();
    expect([spawnSync(process.execPath, program("")).status, filesInCache()]).toEqual([0, []]);
    expect(spawnSync(process.execPath, program("atMidWrite(() => {});")).status).toBe(0);
    expect(kindsInCache()).not.toContain("partial");
  });

  it("one is killed in mid-write, and two then build at once", async () => {
    for (let tries = 0; tries < 5 && !kindsInCache().includes("partial"); tries++) {
      setCacheBudget(0);
      setCacheBudget(1e9);
      spawnSync(process.execPath, program('atMidWrite(() => process.kill(process.pid, "SIGKILL"));'));
    }
    expect(kindsInCache()).toEqual(["partial"]);
    expectRightStats();

    const both = await Promise.all([0, 1].map(() => promisify(execFile)(process.execPath, program(WAITS))));
    expect([both.map(({ stdout }) => stdout), kindsInCache()]).toEqual([["3.499\n", "3.499\n"], ["entry"]]);
    utimesSync(filesInCache()[0], 1000, 1000);
    expectRightStats();
    expect(statSync(filesInCache()[0]).mtimeMs, "the command used it").toBeGreaterThan(1e9);
  });
});
