// Which row a sample is in where timestamps repeat.
import fc from "fast-check";
import { afterEach, expect, test } from "vitest";
import { WINDOW } from "../../src/analysis/formula/streamed.ts";
import { WAITING } from "../../src/export/stream/rows.ts";
import { JoinedRecording } from "../../src/recording/joined-recording.ts";
import { play, scripts } from "../recording/random-recordings.ts";
import { describeWithPython } from "../support/python.ts";
import { openBytes } from "../support/recordings.ts";
import { bytesOf, csvOf, exported, readByPeers } from "./exports.ts";

const USUAL = [{ ...WINDOW }, { ...WAITING }];
afterEach(() => void [Object.assign(WINDOW, USUAL[0]), Object.assign(WAITING, USUAL[1])]);

const rowsOf = async (source, request) => (await csvOf(source, request)).slice(1);
const twice = (name, factor = 1) => [1, 2, 3, 4, 5, 6].map((n) => [name, "double", Math.ceil(n / 2), n * factor]);
const PAIRS = ["1,1,10", "1,2,20", "2,3,30", "2,4,40", "3,5,50", "3,6,60"];
const WITH_FORMULA = { signals: ["/x", "={/x}*10"] };

test.each([false, true])("a formula, a channel and a joined log's channel line up, with hold %s", async (hold) => {
  expect(await rowsOf(twice("/x"), { ...WITH_FORMULA, hold })).toEqual(PAIRS);
  expect(await rowsOf([...twice("/x"), ...twice("/y", 10)], { hold })).toEqual(PAIRS);
  const [first, recording] = [await openBytes(bytesOf(twice("/x"))), await openBytes(bytesOf(twice("/y", 10)))];
  const joined = new JoinedRecording(first, [{ recording, prefix: "b", offsetUs: 0 }]);
  expect(await rowsOf(joined, { hold })).toEqual(PAIRS);
  expect(await rowsOf(joined, { signals: ["/x", "={/y}"], hold })).toEqual(PAIRS);
});

describeWithPython("other readers", () => {
  test.each([false, true])("find the same rows in Parquet, with hold %s", async (hold) => {
    const { path } = await exported(twice("/x"), { format: "parquet", ...WITH_FORMULA, hold });
    expect(readByPeers(path)[0].rows.map(String)).toEqual(PAIRS);
  });
});

test("a record's members stay together, and a formula skips the rows that its input skips", async () => {
  const lists = [[1], [2], [3, 7], [4], [5, 8]].map((value) => ["/l", "double[]", 1, value]);
  const texts = ['"off"', "1", "2"].map((value) => ["/j", "json", 1, `{"v":${value}}`]);
  for (const hold of [false, true]) {
    const rows = await rowsOf(lists, { signals: ["/l", "={/l/1}*10"], hold });
    expect(rows).toEqual(["1,1,,", "1,2,,", "1,3,7,70", "1,4,,", "1,5,8,80"]);
    expect(await rowsOf(texts, { signals: ["/j/v", "={/j/v}*10"], hold })).toEqual(["1,off,", "1,1,10", "1,2,20"]);
  }
});

test("a list keeps the file's order, and a period has each timestamp's last sample", async () => {
  const samples = [...twice("/x").slice(0, 2), ...twice("/y", 10).slice(0, 2)];
  expect(await rowsOf(samples, { layout: "long" })).toEqual(["1,/x,1", "1,/x,2", "1,/y,10", "1,/y,20"]);
  expect(await rowsOf(twice("/x"), { ...WITH_FORMULA, periodUs: 1e6 })).toEqual(["1,2,20", "2,4,40", "3,6,60"]);
});

test("a clock that stands still loses no sample, and a warning says if rows do not line up", async () => {
  WAITING.bytes = 500;
  const counts = Array.from({ length: 100 }, (_, n) => n);
  const inStep = counts.flatMap((n) => ["/x", "/y"].map((name) => [name, "double", 1, n]));
  expect(await rowsOf(inStep, {})).toEqual(counts.map((n) => `1,${n},${n}`));
  expect((await exported(inStep, { format: "csv" })).warnings).toEqual([]);
  const apart = inStep.toSorted(([a], [b]) => a.localeCompare(b));
  const rows = (await rowsOf(apart, {})).map((row) => row.split(","));
  for (const column of [1, 2]) expect(rows.map((row) => row[column]).filter(Boolean)).toEqual(counts.map(String));
  expect((await exported(apart, { format: "csv" })).warnings).toEqual([expect.stringContaining("the time 1 s")]);
});

test("in any recording, each sample is in the row of its turn, beside the formulas that copy it", async () => {
  const signals = ["NT:/b", "NT:/list/length", "NT:/list/1", "={NT:/b}", "={NT:/list/1} + 0 * integral({NT:/list/1})"];
  const check = async (script, samples, hold) => {
    WINDOW.samples = samples;
    const { pieces, model } = play(script.filter(({ kind }) => kind !== "garble"));
    const lines = await rowsOf(await openBytes(Buffer.concat(pieces)), { signals, hold });
    const rows = lines.map((line) => line.split(","));
    const rowsAt = (timeUs) => rows.filter(([seconds]) => seconds * 1e6 === timeUs);
    for (const [i, path] of signals.slice(0, 2).entries()) {
      for (const { timeUs } of model.samplesOf(path)) {
        const own = model.samplesOf(path).filter((sample) => sample.timeUs === timeUs);
        const cells = rowsAt(timeUs).map((row) => row[1 + i]);
        expect(cells.slice(0, own.length)).toEqual(own.map(({ value }) => String(value)));
      }
    }
    // A formula also has a sample where a lapse ends, which its input has not.
    for (const [, b, , member, ofB, ofMember] of rows) {
      if (hold || b !== "") expect(ofB).toBe(b);
      if (member !== "") expect(ofMember).toBe(member);
    }
  };
  const property = fc.asyncProperty(scripts, fc.integer({ min: 1, max: 6 }), fc.boolean(), check);
  await fc.assert(property, { seed: 2027, numRuns: 150 });
});
