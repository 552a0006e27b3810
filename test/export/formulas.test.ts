// An export works formulas out a window at a time. The page's way, on whole signals, is the reference.
import fc from "fast-check";
import { afterEach, expect, it, vi } from "vitest";
import { spansWhen } from "../../src/analysis/conditions.ts";
import { formulaCursor, streamedSignalsOf, truthOf, WINDOW } from "../../src/analysis/formula/streamed.ts";
import { signalsOf } from "../../src/analysis/query.ts";
import { ALL_TIME } from "../../src/platform/spans.ts";
import { signalCursor } from "../../src/recording/read/cursor.ts";
import { Signal } from "../../src/recording/signal.ts";
import { play, SECOND, scripts } from "../recording/random-recordings.ts";
import { openBytes } from "../support/recordings.ts";
import { bytesOf, csvOf } from "./exports.ts";

const FORMULAS = [
  "={NT:/a}",
  "={NT:/a} - {NT:/list/1}",
  "={NT:/list/1} - {NT:/list/0}",
  "={NT:/b} > 4",
  '=contains({NT:/a}, "3")',
  "=integral({NT:/b}) + {NT:/list/length}",
  "=derivative({NT:/list/1} * {NT:/b})",
  "=movingAverage(derivative({NT:/b}), 2.5)",
  "=movingAverage({NT:/list/1}, 4) > {NT:/a}",
];
const RUNS = { seed: 2027, numRuns: 100 };

const USUAL = { ...WINDOW };
afterEach(() => {
  Object.assign(WINDOW, USUAL);
  vi.restoreAllMocks();
});

/** Its cursors give one timestamp at a time, so that a window can end anywhere. */
async function trickling(script) {
  const recording = await openBytes(Buffer.concat(play(script).pieces));
  const open = recording.cursor.bind(recording);
  recording.cursor = (...args) => {
    const cursor = open(...args);
    const advance = cursor.advance.bind(cursor);
    return Object.assign(cursor, { advance: () => advance(cursor.nextUs) });
  };
  return recording;
}

function listener() {
  const heard = [];
  return { heard, push: (timeUs, value) => heard.push([timeUs, value]), absent: (timeUs) => heard.push([timeUs]) };
}

async function drain(cursor) {
  while (cursor.nextUs < Infinity) await cursor.advance(Infinity);
}

it("gives the samples, absences and errors of whole signals, wherever the windows end", async () => {
  const part = [{ fromUs: 14 * SECOND, toUs: 31 * SECOND }];
  const check = async (script, samples, spans) => {
    WINDOW.samples = samples;
    const recording = await trickling(script);
    const [whole, streamed] = [await signalsOf(recording, FORMULAS), await streamedSignalsOf(recording, FORMULAS)];
    const factsOf = ({ message, facts, lapses }) => ({ message, facts, lapses });
    expect(streamed.map(factsOf)).toEqual(whole.map(factsOf));
    const targetsOf = (all) => all.flatMap((signal) => (signal instanceof Error ? [] : [{ signal, sink: listener() }]));
    const [expected, targets] = [targetsOf(whole), targetsOf(streamed)];
    for (const { signal, sink } of expected) await drain(signalCursor(signal, sink, spans));
    await drain(formulaCursor(recording, targets, { spans, to: recording.position }));
    expect(targets.map(({ sink }) => sink.heard)).toEqual(expected.map(({ sink }) => sink.heard));
  };
  await fc.assert(
    fc.asyncProperty(scripts, fc.integer({ min: 1, max: 6 }), fc.constantFrom(ALL_TIME, part), check),
    RUNS,
  );
});

it("finds the same times at which a condition holds", async () => {
  WINDOW.samples = 2;
  const check = async (script) => {
    const recording = await trickling(script);
    for (const formula of FORMULAS) {
      const spansBy = (workOut) => spansWhen(recording, formula, workOut).catch(({ message }) => message);
      expect(await spansBy(truthOf)).toEqual(await spansBy(undefined));
    }
  };
  await fc.assert(fc.asyncProperty(scripts, check), RUNS);
});

it("pairs the members of one sample, where others with its timestamp lack one of them", async () => {
  const lists = [[1], [2], [3, 30], [4], [5], [6, 60]];
  const recording = await openBytes(
    bytesOf([["/list", "double[]", 1, [0]], ...lists.map((list) => ["/list", "double[]", 2, list])]),
  );
  const signals = ["/list/0", "={/list/0} + {/list/1}", "={/list/0} + movingAverage({/list/1}, 1)"];
  expect((await csvOf(recording, { signals })).slice(2)).toEqual([
    "2,1,,",
    "2,2,,",
    "2,3,33,33",
    "2,4,,",
    "2,5,,",
    "2,6,66,66",
  ]);
  for (const { values, length } of await signalsOf(recording, signals.slice(1)))
    expect([...values.subarray(0, length)]).toEqual([33, 66]);
});

it("keeps no more of a long input, of its texts or of a result than a few windows", async () => {
  WINDOW.samples = 1000;
  const samples = Array.from({ length: 20_000 }, (_, n) => [
    ["/x", "double", n + 1, n],
    ["/t", "string", n + 1, `line ${n}`],
  ]);
  const recording = await openBytes(bytesOf(samples.flat()));
  const reserve = vi.spyOn(Signal.prototype, "reserve");
  const signals = ["=integral({/x})", "=movingAverage({/x}, 2)", "={/t}"];
  const lines = await csvOf(recording, { signals, when: "{/x} >= 0" });
  expect([lines.length, lines.at(-1)]).toEqual([20_001, "20000,199970001,19997.5,line 19999"]);
  expect(Math.max(...reserve.mock.contexts.flatMap(({ times, texts }) => [times.length, texts.length]))).toBeLessThan(
    5000,
  );
});
