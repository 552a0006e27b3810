import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { statsOfChosen } from "../../../src/analysis/log-stats.ts";
import { encodePayload } from "../../../src/formats/wpilog/payloads.ts";
import { WpilogWriter } from "../../../src/formats/wpilog/writer.ts";
import { BLOCK_BYTES } from "../../../src/log/chunks.ts";
import { LogRecording } from "../../../src/recording/log-recording.ts";
import { fuzzing, mutationsOf } from "../../support/fuzz.ts";
import { openBytes, openFile, recordsOf, samplesOf, valuesOf, warningsOf } from "../../support/recordings.ts";
import { scratchFile } from "../../support/scratch.ts";

/** A log with the extent of each of its records. No data record ends in a zero. */
function smallLog(samples = 6) {
  const writer = new WpilogWriter("tests");
  const parts = [writer.take()];
  const records = [];
  const keep = (isData) => {
    const start = parts.reduce((sum, part) => sum + part.length, 0);
    parts.push(writer.take());
    records.push({ start, end: start + parts.at(-1).length, isData });
  };
  const [number, text] = [
    ["/n", "double"],
    ["/s", "string"],
  ].map(([name, type]) => {
    const id = writer.start(name, type, "Volt");
    keep(false);
    return id;
  });
  for (let i = 1; i <= samples; i++) {
    writer.appendDouble(number, 70_000 * i, i + 0.1);
    keep(true);
    writer.append(text, 70_000 * i, encodePayload("string", `line ${i}`));
    keep(true);
  }
  return { bytes: Buffer.concat(parts), records, headerEnd: parts[0].length };
}

describe("a damaged log", () => {
  const { bytes, records, headerEnd } = smallLog();
  const wholeBefore = (cut) => records.filter(({ end, isData }) => isData && end <= cut).length;
  const recordAcross = (cut) => records.find(({ start, end }) => start < cut && cut < end);

  it("cut at any byte gives every whole record, and names the offset of the cut one", async () => {
    for (let cut = headerEnd; cut <= bytes.length; cut++) {
      const recording = await openBytes(bytes.subarray(0, cut));
      expect(recording.records, `cut at ${cut}`).toBe(wholeBefore(cut));
      if (recordAcross(cut)) expect(warningsOf(recording)).toContain(`offset ${recordAcross(cut).start}`);
      else expect(warningsOf(recording)).toBe("");
    }
  });

  it("cut at any byte and then filled with zeros does the same", async () => {
    for (let cut = headerEnd; cut <= bytes.length; cut++) {
      const recording = await openBytes(Buffer.concat([bytes.subarray(0, cut), Buffer.alloc(301)]));
      const warnings = warningsOf(recording);
      // A number whose last bytes are zeros cannot be told from a cut one: it is kept, and the warning says so.
      const doubtful = warnings.includes("may be cut") ? 1 : 0;
      expect(recording.records - doubtful, `cut at ${cut}`).toBe(wholeBefore(cut));
      expect(warnings).toContain("zero fill");
      if (recordAcross(cut)) expect(warnings).toContain(`offset ${recordAcross(cut).start}`);
    }
  });

  it("keeps a last record that really ends in zeros, without a warning", async () => {
    const writer = new WpilogWriter();
    writer.append(writer.start("/a", "double[]"), 5, new Uint8Array(200));
    const recording = await openBytes(writer.take());
    expect(await valuesOf(recording, "/a/24")).toEqual([0]);
    expect(warningsOf(recording)).toBe("");
  });

  it.each([3, 4, 5, 7, 4096, 600_001])("goes on after %i zeros between two records", async (count) => {
    for (const { start } of records.slice(1)) {
      const recording = await openBytes(
        Buffer.concat([bytes.subarray(0, start), Buffer.alloc(count), bytes.subarray(start)]),
      );
      expect(await valuesOf(recording, "/n"), `at ${start}`).toEqual([1.1, 2.1, 3.1, 4.1, 5.1, 6.1]);
      expect(warningsOf(recording)).toContain(`offset ${start}`);
    }
  });

  it.each([0, 0xff])("finds the records after a sector that was overwritten with %i", async (byte) => {
    const long = smallLog(400);
    const recording = await openBytes(Buffer.from(long.bytes).fill(byte, 2048, 2560));
    const untouched = long.records.filter(({ start, end, isData }) => isData && (end <= 2048 || start >= 2560));
    expect(recording.records - untouched.length).toBeOneOf([0, 1]);
    expect((await valuesOf(recording, "/n")).at(-1)).toBe(400.1);
    expect(warningsOf(recording)).toMatch(/bytes from offset 20\d\d/);
  });

  it("opens or is refused, whatever was done to it, and its index agrees with its records", async () => {
    await fc.assert(
      fc.asyncProperty(mutationsOf(smallLog(30).bytes), async (mutated) => {
        const recording = await openBytes(mutated).catch((error) => error);
        if (recording instanceof Error) return void expect(recording.message).toMatch(/^Cannot open test.wpilog: it /);
        expect(await recordsOf(recording)).toHaveLength(recording.records);
        await recording.findBadPayloads();
        await statsOfChosen(
          recording,
          (await recording.catalog.expand("**")).map((leaf) => ({ leaf })),
        );
      }),
      fuzzing(1500),
    );
  });
});

describe("a file that is no log", () => {
  it.each([
    ["empty.wpilog", "", "it is empty"],
    ["short.wpilog", "WPILOG\0", "cut short inside its header"],
    ["old.wpilog", "WPILOG\x01\0\0\0\0\0", "version 0.1"],
    ["notes.txt", "hello", "neither a .wpilog"],
    ["logs.zip", "PK\x03\x04....", "zip archive. Unpack it"],
    ["rio.HOOT", "canivore", "Phoenix Tuner X"],
    ["a.rlog", "\x01\0\0\0", "old AdvantageKit log"],
  ])("%s is named for what it is", async (name, contents, message) => {
    await expect(LogRecording.open(scratchFile(name, contents))).rejects.toThrow(message);
  });
});

describe("time", () => {
  const logOf = (times) => {
    const writer = new WpilogWriter();
    const id = writer.start("/x", "double");
    for (const [i, timeUs] of times.entries()) writer.appendDouble(id, timeUs, i);
    return openBytes(writer.take());
  };
  const minute = Array.from({ length: 61 }, (_, i) => (100 + i) * 1e6);

  it.each([-4000e6, 90_000e6, 2n ** 62n])("keeps a sample stamped %s, but not in the first view", async (stray) => {
    const recording = await logOf([stray, ...minute]);
    expect(await valuesOf(recording, "/x")).toHaveLength(62);
    expect(recording.range).toEqual({ fromUs: 100e6, toUs: 160e6 });
    expect(warningsOf(recording)).toMatch(/"\/x".* stamped /);
  });

  it("keeps samples 1 µs apart when the log starts 10 days after boot", async () => {
    const recording = await logOf([864e9, 864e9 + 1, 864e9 + 2]);
    expect(recording.range).toEqual({ fromUs: 864e9, toUs: 864e9 + 2 });
    const held = await recording.valuesAt([await recording.catalog.find("/x")], 864e9 + 1);
    expect(held).toEqual([{ timeUs: 864e9 + 1, value: 1 }]);
  });

  it("sorts by time, with ties in file order, and says where time went back", async () => {
    const recording = await logOf([3e6, 1e6, 3e6, 2e6]);
    expect(await valuesOf(recording, "/x")).toEqual([1, 3, 0, 2]);
    expect(warningsOf(recording)).toMatch(/out of order.*"\/x" at offset \d+ is stamped 1 s, after one at 3 s/);
  });

  it("finds the value held at any time, across blocks, in order or not", async () => {
    const ordered = Array.from({ length: 60_000 }, (_, i) => 10 + i * 10);
    for (const times of [ordered, ordered.map((_, i) => ordered[(i * 7919) % ordered.length])]) {
      const recording = await logOf(times);
      const member = await recording.catalog.find("/x");
      expect(recording.bytes).toBeGreaterThan(2 * BLOCK_BYTES);
      for (const atUs of [9, 10, 15, 187_245, 400_000, 1e9]) {
        const timeUs = Math.min(600_000, atUs - (atUs % 10));
        const expected = atUs < 10 ? undefined : { timeUs, value: times.indexOf(timeUs) };
        expect(await recording.valuesAt([member], atUs)).toEqual([expected]);
      }
    }
  });
});

describe("entries", () => {
  it("drops nothing of a brief entry, a reused id, or a name restarted with another type", async () => {
    const writer = new WpilogWriter();
    writer.appendDouble(writer.start("/brief", "double", "", 0, 1), 1e6, 7);
    writer.finish(1);
    writer.appendDouble(1, 1.5e6, 666);
    writer.appendDouble(writer.start("/x", "double", "", 0, 1), 2e6, 1.5);
    writer.append(writer.start("/x", "int64", "", 0, 1), 3e6, encodePayload("int64", 4));
    writer.appendDouble(writer.start("/x", "double", "", 0, 0xfffffffe), 4e6, 2.5);
    writer.setMetadata(0xfffffffe, '{"unit":"amps"}');
    const recording = await openBytes(writer.take());
    expect(await samplesOf(recording, "/brief")).toEqual([[1, 7]]);
    expect(await valuesOf(recording, "/x")).toEqual([1.5, 4, 2.5]);
    expect(recording.channels[1].metadata).toBe('{"unit":"amps"}');
    expect(warningsOf(recording)).toContain("entry 1, which is not started there");
  });

  it("reads records larger than a block", async () => {
    const writer = new WpilogWriter();
    const id = writer.start("/big", "double[]");
    for (const i of [1, 2, 3]) writer.append(id, i, new Uint8Array(new Float64Array(131_072).fill(i).buffer));
    expect(await valuesOf(await openBytes(writer.take()), "/big/131071")).toEqual([1, 2, 3]);
  });
});

describe("a large log", () => {
  it("of 2,000 channels opens with progress that only rises, and its last sample is right", async () => {
    const writer = new WpilogWriter();
    const ids = Array.from({ length: 2000 }, (_, i) => writer.start(`/c${i}`, "double"));
    for (let n = 1; n <= 600; n++) for (const id of ids) writer.appendDouble(id, n * 20_000, n + id);
    const progress = [];
    const recording = await openFile(scratchFile("wide.wpilog", writer.take()), {
      onProgress: (done) => progress.push(done),
    });
    expect(progress.length).toBeGreaterThan(0);
    expect([0, ...progress, 1]).toEqual([0, ...progress, 1].toSorted((a, b) => a - b));
    expect((await samplesOf(recording, "/c1999")).at(-1)).toEqual([12, 2600]);
  });

  it("is read beyond 4 GB, past a record over the limit", async () => {
    const writer = new WpilogWriter();
    const [number, blob] = [writer.start("/x", "double"), writer.start("/blob", "raw")];
    writer.appendDouble(number, 1e6, 1.5);
    const head = Buffer.concat([writer.take(), Buffer.of(0x0c, blob, 0xff, 0xff, 0xff, 0xff, 9)]);
    writer.appendDouble(number, 2e6, 2.5);
    const tail = writer.take();
    // A store that is mostly a hole, since not every file system has sparse files.
    const tailAt = head.length + 0xffffffff;
    const read = (into, position) => {
      for (let i = 0; i < into.length; i++) into[i] = head[position + i] ?? tail[position + i - tailAt] ?? 0;
      return true;
    };
    const recording = new LogRecording("huge", { size: tailAt + tail.length, read, close() {} }, false);
    await recording.catchUp();
    expect(await valuesOf(recording, "/x")).toEqual([1.5, 2.5]);
    expect(warningsOf(recording)).toContain("over the limit of 64 MB");
  });
});
