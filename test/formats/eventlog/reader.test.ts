import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { DEFAULT_DECODING } from "../../../src/recording/decoding/decode-settings.ts";
import { LogRecording } from "../../../src/recording/log-recording.ts";
import { ByteWriter, utf8 } from "../../../src/simulator/encoders/byte-writer.ts";
import { zcmEncoder } from "../../../src/simulator/encoders/zcm.ts";
import { damaged, damages, SEEDED } from "../../decoders/channel.ts";
import { pitscopeJson } from "../../support/command.ts";
import { describeWithPython, runPeer } from "../../support/python.ts";
import { recordsOf } from "../../support/recordings.ts";
import { scratchFile } from "../../support/scratch.ts";

function event(channel, timeUs, data) {
  const writer = new ByteWriter(false).integer(0xeda1da01, 4).integer(0, 8).integer(timeUs, 8);
  writer.integer(utf8(channel).length, 4).integer(data.length, 4).bytes(utf8(channel));
  return Buffer.concat([writer.finish(), data]);
}

const SCHEMA = "struct a_t { int32_t n; } struct b_t { float v; }";
const [a, b] = ["a_t", "b_t"].map((name) => zcmEncoder("zcm", SCHEMA, name));
const settings = {
  ...DEFAULT_DECODING,
  schemas: [{ language: "zcm", name: "s", bytes: utf8(SCHEMA), origin: "file" }],
};
const counted = (count) => Array.from({ length: count }, (_, index) => event("A", index, a({ n: index + 1 })));

/** Every event that reading finds, after checking that the index counted the same. */
async function read(...parts) {
  const bytes = Buffer.concat(parts);
  const store = { size: bytes.length, read: (into, at) => bytes.copy(into, 0, at) === into.length, close() {} };
  const recording = new LogRecording("test.zcmlog", store, false, settings);
  await recording.catchUp();
  const events = await recordsOf(recording);
  expect(events).toHaveLength(recording.records);
  return {
    events,
    channels: recording.channels,
    times: events.map(({ timeUs }) => timeUs),
    warnings: recording.warnings.filter(({ kind }) => kind !== "stray").map(({ message }) => message),
  };
}

it("finds each event's type by its hash, even where a channel changes type", async () => {
  const { events } = await read(
    event("X", 1, a({ n: 1 })),
    event("X", 2, b({ v: 1 })),
    event("X", 3, utf8("plain text")),
    event("Y", 4, utf8("")),
  );
  expect(events.map(({ name, type }) => `${name} ${type}`)).toEqual(["X zcm:a_t", "X zcm:b_t", "X raw", "Y raw"]);
});

it("reads events that cross blocks, and one larger than a block", async () => {
  const { events, warnings, channels } = await read(
    ...counted(9000),
    event("BIG", 9000, Buffer.alloc(700_000, 0xed)),
    event("A", 9001, a({ n: 1 })),
  );
  expect(warnings).toEqual([]);
  expect(events.map(({ timeUs }) => timeUs)).toEqual([...Array(9002).keys()]);
  expect(Math.max(...channels.map(({ largestPayload }) => largestPayload))).toBe(700_000);
});

describe("a damaged log", () => {
  const length = counted(1)[0].length;

  it("keeps every whole event when it is cut at any byte, and says where the cut one is", async () => {
    const whole = Buffer.concat(counted(3));
    for (let size = 4; size <= whole.length; size++) {
      const { events, warnings } = await read(whole.subarray(0, size));
      expect(events).toHaveLength(Math.floor(size / length));
      expect(warnings).toEqual(
        size % length ? [expect.stringContaining(`event at offset ${size - (size % length)} `)] : [],
      );
    }
  });

  it("keeps the last event before a tail of zeros", async () => {
    const { times, warnings } = await read(...counted(3), Buffer.alloc(600_000));
    expect([times, warnings]).toEqual([[0, 1, 2], [expect.stringContaining("600000 bytes of zero fill")]]);
  });

  it("drops an event that no magic number follows, and reads on after the garbage", async () => {
    const [first, second, ...rest] = counted(4);
    const { times, warnings } = await read(first, second, Buffer.alloc(300_000, 0xed), ...rest);
    expect([times, warnings]).toEqual([[0, 2, 3], [expect.stringContaining(`from offset ${length} are damaged`)]]);
  });

  it.each([
    ["a name of no bytes", 20, 0],
    ["a name of 1000 bytes", 20, 1000],
    ["a negative length", 24, -1],
    ["a length beyond the end", 24, 2 ** 31 - 1],
    ["a length that swallows the next event", 24, 20],
  ])("loses only the event with %s", async (_, at, value) => {
    const events = counted(4);
    events[1].writeInt32BE(value, at);
    expect((await read(...events)).times).toEqual([0, 2, 3]);
  });

  it("opens when it starts in the middle of an event", async () => {
    expect((await read(Buffer.concat(counted(4)).subarray(9))).times).toEqual([1, 2, 3]);
  });

  it("keeps what lies before any altered bytes, and never makes up events", async () => {
    const whole = Buffer.concat(counted(20));
    const property = fc.asyncProperty(damages, async ({ edits }) => {
      const { times } = await read(damaged(whole, { edits, cut: null }));
      const firstAltered = Math.min(whole.length, ...edits.map(([at]) => at % whole.length));
      const sound = Math.max(0, Math.floor((firstAltered - 4) / length));
      expect(times.slice(0, sound)).toEqual([...Array(sound).keys()]);
      expect(times.length).toBeLessThanOrEqual(20);
    });
    await fc.assert(property, SEEDED);
  });
});

it("reads the members of a log from a ZCM build that hashes member names", () => {
  const log = scratchFile("old.zcmlog", event("A", 1, Buffer.from("d325b9c044c4a01c00000007", "hex")));
  const rows = pitscopeJson("stats", log, "--schema", scratchFile("a.zcm", SCHEMA), "--signal", "A/n");
  expect(rows).toMatchObject([{ count: 1, first: 7 }]);
});

describeWithPython("a log that the lcm package wrote", () => {
  it("lists its channels by type, and reads their members", () => {
    const schema = scratchFile(
      "bot.lcm",
      `package bot;
      enum mode_t { SLOW, FAST = 5 }
      struct point_t { const int32_t AXES = 0x2; double at[AXES]; }
      struct scan_t { mode_t mode; int16_t n; point_t points[n]; string frame; }\n`,
    );
    const log = `${schema}log`;
    runPeer("write_lcm_log.py", schema, log);
    expect(pitscopeJson("list", log, "--schema", schema)).toMatchObject({
      records: 51,
      warnings: [],
      entries: expect.arrayContaining([
        { name: "SCAN", type: "lcm:bot.scan_t", count: 50, firstUs: 1.7e15, lastUs: 1.7e15 + 980_000 },
        expect.objectContaining({ name: "NOTE", type: "raw" }),
      ]),
    });
    const signals = ["SCAN/mode", "SCAN/points/1/at/0", "SCAN/frame"].flatMap((path) => ["--signal", path]);
    expect(pitscopeJson("stats", log, "--schema", schema, ...signals)).toMatchObject([
      { count: 50, first: 1, last: 5 },
      { count: 16, first: 2, last: 47 },
      { count: 50, first: "scan é" },
    ]);
  });
});
