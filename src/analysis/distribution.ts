import { countBelow } from "../platform/search.ts";
import type { TimeRange } from "../platform/spans.ts";
import { intersect, totalUs } from "../platform/spans.ts";
import type { Signal } from "../recording/signal.ts";
import { RunningStats, type Stats } from "./running-stats.ts";

export interface Spread {
  /** Of the samples themselves, not an estimate for a larger population. */
  deviation?: number;
  percentiles: { percent: number; value: number }[];
  histogram: { from: number; to: number; count: number }[];
}

const PERCENTS = [1, 5, 25, 50, 75, 95, 99];
const BINS = 40;

const indexesIn = ({ times, length }: Signal, span: TimeRange): [from: number, to: number] => [
  countBelow(times, span.fromUs, length),
  countBelow(times, span.toUs, length),
];

export function statsOfSignal(signal: Signal, spans: readonly TimeRange[]): Stats {
  const stats = new RunningStats(signal.facts.kind === "integer");
  for (const span of spans) {
    for (let [i, end] = indexesIn(signal, span); i < end; i++) stats.push(signal.times[i], signal.valueAt(i));
  }
  return stats.result(signal.isText);
}

/** Each value weighted by how long it held. `range` bounds how long the first and last count. */
export function meanByTime(signal: Signal, spans: readonly TimeRange[], range: TimeRange): number | undefined {
  let area = 0;
  let weightUs = 0;
  for (const span of spans) {
    const [fromUs, toUs] = [Math.max(span.fromUs, range.fromUs), Math.min(span.toUs, range.toUs)];
    const [first, end] = indexesIn(signal, { fromUs, toUs });
    for (let i = Math.max(0, first - 1); i < end; i++) {
      const heldUs = totalUs(intersect(signal.heldSpans(i), [{ fromUs, toUs }]));
      if (!(heldUs > 0) || !Number.isFinite(signal.values[i])) continue;
      area += signal.values[i] * heldUs;
      weightUs += heldUs;
    }
  }
  return weightUs > 0 && !signal.isText ? area / weightUs : undefined;
}

/** Interpolates between the two nearest ranks, as spreadsheets and NumPy do. */
function percentile(sorted: Float64Array, percent: number): number {
  const rank = ((sorted.length - 1) * percent) / 100;
  const [below, above] = [sorted[Math.floor(rank)], sorted[Math.ceil(rank)]];
  return below === above ? below : below * (1 - (rank % 1)) + above * (rank % 1);
}

function histogram(sorted: Float64Array, isWhole: boolean): Spread["histogram"] {
  const [low, high] = [sorted[0], sorted[sorted.length - 1]];
  const oneEach = isWhole && high - low < BINS;
  const bins = oneEach ? high - low + 1 : low === high ? 1 : BINS;
  const edge = (i: number): number => (oneEach ? low + i : low * (1 - i / bins) + high * (i / bins));
  const below = (i: number): number => (i === bins ? sorted.length : countBelow(sorted, edge(i)));
  return Array.from({ length: bins }, (_, i) => ({ from: edge(i), to: edge(i + 1), count: below(i + 1) - below(i) }));
}

/** Of the finite samples in the spans. */
export function spreadOf(signal: Signal, spans: readonly TimeRange[]): Spread {
  if (signal.isText) return { percentiles: [], histogram: [] };
  const finite = new Float64Array(signal.length);
  let count = 0;
  for (const span of spans) {
    for (let [i, end] = indexesIn(signal, span); i < end; i++)
      if (Number.isFinite(signal.values[i])) finite[count++] = signal.values[i];
  }
  if (count === 0) return { percentiles: [], histogram: [] };
  const sorted = finite.subarray(0, count).sort();
  const mean = sorted.reduce((sum, value) => sum + value, 0) / count;
  return {
    deviation: Math.sqrt(sorted.reduce((sum, value) => sum + (value - mean) ** 2, 0) / count),
    percentiles: PERCENTS.map((percent) => ({ percent, value: percentile(sorted, percent) })),
    histogram: histogram(sorted, signal.facts.kind !== "number"),
  };
}
