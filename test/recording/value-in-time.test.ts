import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { afterEach, describe, expect, it } from "vitest";
import { asNumbers } from "../../src/analysis/as-numbers.ts";
import { pitCheck } from "../../src/analysis/checks/pit-check.ts";
import { findSpans } from "../../src/analysis/conditions.ts";
import { decimate } from "../../src/analysis/decimate.ts";
import { meanByTime } from "../../src/analysis/distribution.ts";
import { heldPairs } from "../../src/analysis/held-pairs.ts";
import { statsOfChosen } from "../../src/analysis/log-stats.ts";
import { MergedRows } from "../../src/analysis/merged-rows.ts";
import { signalOf, signalsOf } from "../../src/analysis/query.ts";
import { selectSignals } from "../../src/analysis/selection.ts";
import { exportRecording } from "../../src/export/export.ts";
import { WpilogWriter } from "../../src/formats/wpilog/writer.ts";
import { RecordingSource } from "../../src/library/source.ts";
import { ALL_TIME } from "../../src/platform/spans.ts";
import { JoinedRecording } from "../../src/recording/joined-recording.ts";
import { LogRecording } from "../../src/recording/log-recording.ts";
import { LIVE_BOUND } from "../../src/recording/read/signal-cache.ts";
import { heldIn } from "../../src/recording/recording.ts";
import { growingLog, memoryStore, openBytes } from "../support/recordings.ts";
import { scratchFolder } from "../support/scratch.ts";
import { PATHS, play, SECOND, scripts } from "./random-recordings.ts";

const SUM = "={NT:/a} + {NT:/list/1}";
const STEP = "={NT:/list/1} - {NT:/list/0}";
const HIGH = "={NT:/a} > 6";
const WATCHED = [...PATHS, SUM, STEP, HIGH, "=integral({NT:/b})"];
const LATER_US = 1000 * SECOND;

const number = (value) => (typeof value === "number" ? value : undefined);
const between = (times) => times.filter((timeUs) => timeUs % SECOND !== 0);
const inside = (spans, atUs) => spans.some(({ fromUs, toUs }) => fromUs <= atUs && atUs < toUs);
const sumAt = (model, atUs) => {
  const sum = number(model.valueAt("NT:/a", atUs)) + model.valueAt("NT:/list/1", atUs);
  return Number.isNaN(sum) ? undefined : sum;
};
const pairsOf = (samples) => samples.map(({ timeUs, value }) => [timeUs, value]);

async function watched(pieces, look) {
  const store = memoryStore();
  const recording = new LogRecording("robot", store, true);
  for (const piece of pieces) {
    store.bytes = Buffer.concat([store.bytes, piece]);
    await recording.catchUp();
    await look(recording);
  }
  return recording;
}

const USUAL_BOUND = LIVE_BOUND.samples;
afterEach(() => void Object.assign(LIVE_BOUND, { samples: USUAL_BOUND }));

const plot = async (recording, paths, fromUs) =>
  (await signalsOf(recording, paths, fromUs)).map((signal) => (signal instanceof Error ? signal : asNumbers(signal)));

/** Each gives a recording that the model describes. */
const SOURCES = {
  "a file": (pieces) => openBytes(Buffer.concat(pieces)),
  "a robot that is watched as it goes": (pieces) => watched(pieces, (recording) => plot(recording, WATCHED)),
  "a robot of which only the present is kept"(pieces) {
    LIVE_BOUND.samples = 1;
    return watched(pieces, (recording) => plot(recording, [...PATHS, SUM, HIGH], recording.range.toUs));
  },
  async "a log that is joined, and joined again, to others"(pieces) {
    const [inner, outer] = [await openBytes(new WpilogWriter().take()), await openBytes(new WpilogWriter().take())];
    const later = new JoinedRecording(inner, [
      { recording: await openBytes(Buffer.concat(pieces)), prefix: "x", offsetUs: LATER_US },
    ]);
    return new JoinedRecording(outer, [{ recording: later, prefix: "y", offsetUs: -LATER_US }]);
  },
};

async function exported(recording, request) {
  const path = join(scratchFolder(), `out.${request.format}`);
  await exportRecording(recording, { signals: PATHS, verbatim: request.format === "csv", ...request }, path, {
    sources: [],
  });
  return readFileSync(path);
}

async function csvRows(recording, request) {
  const lines = String(await exported(recording, { format: "csv", ...request }))
    .trim()
    .split("\n");
  const cellOf = (text) => (text === "" ? undefined : text.startsWith("text") ? text : Number(text));
  return lines
    .slice(1)
    .map((line) => line.split(",").map(cellOf))
    .map(([seconds, ...cells]) => ({ timeUs: seconds * SECOND, cells }));
}

const READERS = {
  async "whole signals, and the library"(recording, model) {
    for (const signal of await new RecordingSource(recording).signals(...PATHS)) {
      const samples = model.samplesOf(signal.path);
      expect([...signal.timesUs].map((timeUs, i) => [timeUs, signal.valueAt(i)])).toEqual(pairsOf(samples));
      expect([...signal.values]).toEqual(samples.map(({ value }) => number(value) ?? Number.NaN));
      expect(model.times.map(signal.heldAt)).toEqual(model.times.map((atUs) => model.valueAt(signal.path, atUs)));
    }
  },

  async "the cursor"(recording, model) {
    const members = await Promise.all(PATHS.map((path) => recording.catalog.find(path)));
    for (const atUs of model.times) {
      const held = (await recording.valuesAt(members, atUs)).map((one) =>
        one?.value instanceof Error ? undefined : one,
      );
      expect(held, `at ${atUs}`).toEqual(PATHS.map((path) => model.heldAt(path, atUs)));
    }
  },

  async plots(recording, model) {
    for (const path of PATHS) {
      const { times, values } = decimate(
        asNumbers(await signalOf(recording, path)),
        { fromUs: 0, toUs: model.toUs },
        1000,
      );
      const drawn = (atUs) => values[times.findLastIndex((timeUs) => timeUs <= atUs)] ?? Number.NaN;
      expect(between(model.times).map(drawn)).toEqual(
        between(model.times).map((atUs) => number(model.valueAt(path, atUs)) ?? Number.NaN),
      );
    }
  },

  async "the table, and X-Y plots"(recording, model) {
    const signals = await signalsOf(recording, PATHS);
    const table = new MergedRows(signals);
    await table.catchUp();
    const rows = table.rows(0, table.total);
    for (const [i, path] of PATHS.entries()) {
      const cellOf = ({ samples }) => (samples[i] < 0 ? undefined : signals[i].valueAt(samples[i]));
      const [own, held] = [true, false].map((wanted) => rows.filter(({ sampled }) => sampled[i] === wanted));
      expect(own.map((row) => [row.timeUs, cellOf(row)])).toEqual(pairsOf(model.samplesOf(path)));
      const isYetToCome = (row) =>
        own.some((one) => one.timeUs === row.timeUs && rows.indexOf(one) > rows.indexOf(row));
      expect(held.map(cellOf)).toEqual(
        held.map((row) => (isYetToCome(row) ? undefined : model.valueAt(path, row.timeUs))),
      );
    }
    const both = new MergedRows(signals.slice(1, 3)).rows(0, 100).filter(({ samples }) => !samples.includes(-1));
    expect([...(await heldPairs(signals[1], signals[2], ALL_TIME[0])).timesUs]).toEqual(
      both.map(({ timeUs }) => timeUs),
    );
  },

  async formulas(recording, model) {
    const [sum, copy, integral] = await signalsOf(recording, [SUM, "={NT:/b} * 1", "=integral({NT:/b})"]);
    expect(model.times.map((atUs) => heldIn(sum, atUs)?.value)).toEqual(model.times.map((atUs) => sumAt(model, atUs)));
    expect([...copy.values.slice(0, copy.length)]).toEqual(model.samplesOf("NT:/b").map(({ value }) => value));
    const before = between(model.times).filter((atUs) => atUs < integral.times[integral.length - 1]);
    expect(integral.values[integral.length - 1]).toBe(
      before.reduce((area, atUs) => area + (model.valueAt("NT:/b", atUs) ?? 0), 0),
    );
  },

  async "members of one sample, side by side"(recording) {
    // In every list, an item is one more than the item before it.
    const [first, second, step] = await signalsOf(recording, ["NT:/list/0", "NT:/list/1", STEP]);
    const { xs, ys } = await heldPairs(first, second, ALL_TIME[0]);
    expect(new Set(xs.map((x, i) => ys[i] - x))).toEqual(new Set([1]));
    expect(new Set(step.values.subarray(0, step.length))).toEqual(new Set([1]));
  },

  async "Find, and rules"(recording, model) {
    const spans = await findSpans(recording, HIGH);
    const halves = between(model.times);
    expect(halves.map((atUs) => inside(spans, atUs))).toEqual(
      halves.map((atUs) => number(model.valueAt("NT:/a", atUs)) > 6),
    );
    const high = model.samplesOf("NT:/a").filter(({ value }) => number(value) > 6);
    expect(high.filter(({ timeUs }) => !spans.some(({ fromUs, toUs }) => fromUs <= timeUs && timeUs <= toUs))).toEqual(
      [],
    );

    const report = await pitCheck(recording, [{ name: "high", when: HIGH, for: 0, severity: "error" }]);
    expect(report.findings.some(({ rule }) => rule === "high")).toBe(high.length > 0);
    const unseen = report.unseen.find(({ rule }) => rule === "high")?.spans ?? [];
    const inRange = halves.filter((atUs) => inside([recording.range], atUs));
    expect(inRange.filter((atUs) => inside(unseen, atUs))).toEqual(
      inRange.filter((atUs) => model.isBlindAt("NT:/a", atUs)),
    );
    expect(report.passed.includes("high")).toBe(high.length === 0 && unseen.length === 0);
  },

  async statistics(recording, model) {
    const span = { fromUs: model.fromUs + 2 * SECOND, toUs: model.fromUs + 9 * SECOND };
    const { chosen } = await selectSignals(recording, PATHS);
    const [plain, holding] = [
      await statsOfChosen(recording, chosen, [span]),
      await statsOfChosen(recording, chosen, [span], true),
    ];
    const times = Array.from({ length: 7 }, (_, i) => span.fromUs + (i + 0.5) * SECOND);
    for (const [i, path] of PATHS.entries()) {
      const samples = model.samplesOf(path).filter(({ timeUs }) => inside([span], timeUs));
      expect([plain[i].count, plain[i].sum ?? 0]).toEqual([
        samples.length,
        samples.reduce((sum, { value }) => sum + (number(value) ?? 0), 0),
      ]);
      const carriesIn = times.some((atUs) => model.heldAt(path, atUs - SECOND / 2)?.timeUs < span.fromUs);
      expect(holding[i].count).toBe(samples.length + Number(carriesIn));
      const held = times.map((atUs) => number(model.valueAt(path, atUs))).filter((value) => value !== undefined);
      const mean = meanByTime(asNumbers(await signalOf(recording, path)), [span], ALL_TIME[0]);
      expect(mean).toEqual(held.length === 0 ? undefined : expect.closeTo(held.reduce((a, b) => a + b) / held.length));
    }
  },

  async "tables that are exported"(recording, model) {
    const rows = await csvRows(recording, {});
    for (const [i, path] of PATHS.entries())
      expect(rows.flatMap(({ timeUs, cells }) => (cells[i] === undefined ? [] : [[timeUs, cells[i]]]))).toEqual(
        pairsOf(model.samplesOf(path)),
      );

    const expected = ({ timeUs }) => ({
      timeUs,
      cells: [...PATHS.map((path) => model.valueAt(path, timeUs)), sumAt(model, timeUs)],
    });
    const range = { signals: [...PATHS, SUM], fromUs: model.fromUs + 3 * SECOND };
    const ticks = await csvRows(recording, { ...range, periodUs: SECOND / 2 });
    expect(ticks).toEqual(
      model.times
        .filter((atUs) => atUs >= range.fromUs && atUs <= recording.range.toUs)
        .map((timeUs) => expected({ timeUs })),
    );
    const settled = (await csvRows(recording, { ...range, hold: true })).filter(
      (row, i, all) => row.timeUs !== all[i + 1]?.timeUs,
    );
    expect(settled).toEqual(settled.map(expected));
  },

  async "logs that are exported"(recording, model) {
    const lines = String(await exported(recording, { format: "jsonl", signals: ["NT:/a"] }))
      .trim()
      .split("\n");
    expect(lines.map((line) => JSON.parse(line)).map(({ time, value }) => [time * SECOND, value])).toEqual(
      pairsOf(model.samplesOf("NT:/a")),
    );
    for (const plain of [false, true]) {
      const copy = await openBytes(await exported(recording, { format: "wpilog", plain }));
      for (const path of PATHS.slice(1)) {
        const signal = await signalOf(copy, path);
        expect(Array.from({ length: signal.length }, (_, i) => [signal.times[i], signal.valueAt(i)])).toEqual(
          pairsOf(model.samplesOf(path)),
        );
        // Entries alone cannot say that a value holds again after a gap, but they must never claim one that did not.
        const isWhole = !plain && recording instanceof LogRecording;
        const isOrdered = recording.channels.every((channel) => channel.isOrdered);
        for (const atUs of between(model.times)) {
          const value = heldIn(signal, atUs)?.value;
          if (isWhole || (value !== undefined && (plain || isOrdered)))
            expect(value, `${path} at ${atUs}`).toBe(model.valueAt(path, atUs));
        }
      }
    }
  },
};

describe.each(Object.keys(SOURCES))("in %s, a value holds by one rule", (source) => {
  it.each(Object.keys(READERS))("for %s", async (reader) => {
    const check = async (script) => {
      const { pieces, model } = play(script);
      await READERS[reader](await SOURCES[source](pieces), model);
    };
    const numRuns = Number(process.env.PITSCOPE_PROPERTY_RUNS ?? (reader.includes("exported") ? 30 : 80));
    await fc.assert(fc.asyncProperty(scripts, check), { seed: 2027, numRuns });
  });
});

it("shows the end of a robot's signals alike, whether or not their start is kept", async () => {
  LIVE_BOUND.samples = 1;
  let shortened = 0;
  const check = async (script, seconds) => {
    const { pieces, model } = play(script);
    await watched(pieces, async (recording) => {
      const fromUs = recording.range.toUs - seconds * SECOND;
      const times = model.times.filter((atUs) => atUs >= fromUs);
      const shown = (signal) => (signal instanceof Error ? signal : times.map((atUs) => heldIn(signal, atUs)));
      const fresh = await watched([Buffer.concat(pieces).subarray(0, recording.bytes)], () => {});
      const [ends, wholes] = [await signalsOf(recording, WATCHED, fromUs), await signalsOf(fresh, WATCHED)];
      expect(ends.map(shown)).toEqual(wholes.map(shown));
      shortened += ends.filter(({ length }, i) => length < wholes[i].length).length;
    });
  };
  await fc.assert(fc.asyncProperty(scripts, fc.nat(3), check), { seed: 2027, numRuns: 60 });
  expect(shortened).toBeGreaterThan(100);
});

it("keeps a bounded part of a plotted robot's signal, and reads the rest again when it is scrolled to", async () => {
  LIVE_BOUND.samples = 20;
  const { recording, put, flush } = growingLog();
  const paths = ["/a", "={/a} * 2", "/text"];
  for (let second = 2; second < 300; second++) {
    put("/a", "double", second, second);
    put("/text", "string", second, `at ${second}`);
    await flush();
    for (const { length, texts } of await signalsOf(recording, paths, (second - 5) * SECOND))
      expect(Math.max(length, texts.length)).toBeLessThan(50);
  }
  const early = await signalsOf(recording, paths, 3 * SECOND);
  expect(early.map((signal) => heldIn(signal, 3 * SECOND).value)).toEqual([3, 6, "at 3"]);
});
