import { countBelow, countUpTo } from "../platform/search.ts";
import type { TimeRange } from "../platform/spans.ts";
import type { Signal } from "../recording/signal.ts";

export interface Points {
  times: Float64Array;
  values: Float64Array;
}

const GROUP = 256;

/** The indexes of the lowest, the highest and one non-finite sample of a stretch; -1 for none. */
class Extremes {
  low = -1;
  high = -1;
  odd = -1;
  #lowest = Infinity;
  #highest = -Infinity;

  clear(): this {
    this.low = this.high = this.odd = -1;
    this.#lowest = Infinity;
    this.#highest = -Infinity;
    return this;
  }

  /** Every sample in view passes through this loop, so its state is in locals. */
  add(values: Float64Array, from: number, to: number): this {
    let { low, high } = this;
    let lowest = this.#lowest;
    let highest = this.#highest;
    for (let i = from; i < to; i++) {
      const value = values[i];
      if (!Number.isFinite(value)) {
        if (this.odd < 0) this.odd = i;
        continue;
      }
      if (value < lowest) {
        lowest = value;
        low = i;
      }
      if (value > highest) {
        highest = value;
        high = i;
      }
    }
    this.low = low;
    this.high = high;
    this.#lowest = lowest;
    this.#highest = highest;
    return this;
  }

  /** The same, reading only the summary of each full group. */
  addSummarized(values: Float64Array, summary: number[], from: number, to: number): this {
    const firstGroup = Math.ceil(from / GROUP);
    const endGroup = Math.floor(to / GROUP);
    if (firstGroup >= endGroup) return this.add(values, from, to);
    this.add(values, from, firstGroup * GROUP);
    for (let at = firstGroup * 3; at < endGroup * 3; at++) {
      if (summary[at] >= 0) this.add(values, summary[at], summary[at] + 1);
    }
    return this.add(values, endGroup * GROUP, to);
  }
}

/** For each full group of a signal's samples, its three `Extremes`, so that a wide view need not read them all. */
const summaries = new WeakMap<Signal, { generation: number; indexes: number[] }>();

function summaryOf(signal: Signal): number[] {
  let summary = summaries.get(signal);
  if (summary?.generation !== signal.generation) summary = { generation: signal.generation, indexes: [] };
  summaries.set(signal, summary);
  for (let from = (summary.indexes.length / 3) * GROUP; from + GROUP <= signal.length; from += GROUP) {
    const { low, high, odd } = new Extremes().add(signal.values, from, from + GROUP);
    summary.indexes.push(low, high, odd);
  }
  return summary.indexes;
}

/** The first index after `from` whose time is not below `edgeUs`. Samples are mostly even, so it is near `guess`. */
function pixelEnd(times: Float64Array, edgeUs: number, from: number, guess: number, end: number): number {
  for (let at = Math.max(guess - 2, from + 1); at <= guess + 2 && at < end; at++) {
    if (times[at] >= edgeUs && times[at - 1] < edgeUs) return at;
  }
  return countBelow(times, edgeUs, end);
}

/** Indexes of each pixel's first, lowest, highest and last sample, and of one on either side of the range. */
function visibleSamples(signal: Signal, { fromUs, toUs }: TimeRange, pixels: number): Uint32Array {
  const { times, values, length } = signal;
  const [first, end] = [countBelow(times, fromUs, length), countUpTo(times, toUs, length)];
  const summary = end - first > GROUP * pixels ? summaryOf(signal) : undefined;
  const kept = new Uint32Array(Math.min(Math.max(end - first, 0), 5 * pixels) + 2);
  let count = 0;
  let last = -1;
  const keep = (index: number): void => {
    if (index > last) kept[count++] = last = index;
  };
  const extremes = new Extremes();
  keep(first - 1);
  for (let pixel = 1, from = first, stride = 1; from < end; pixel++) {
    const edgeUs = fromUs + ((toUs - fromUs) * pixel) / pixels;
    if (pixel < pixels && times[from] >= edgeUs) continue;
    const to = pixel < pixels ? pixelEnd(times, edgeUs, from, from + stride, end) : end;
    extremes.clear();
    const { low, high, odd } = summary
      ? extremes.addSummarized(values, summary, from, to)
      : extremes.add(values, from, to);
    keep(from);
    if (odd < 0) {
      keep(Math.min(low, high));
      keep(Math.max(low, high));
    } else [low, high, odd].sort((a, b) => a - b).forEach(keep);
    keep(to - 1);
    stride = to - from;
    from = to;
  }
  if (end < length) keep(end);
  return kept.subarray(0, count);
}

/** What a plot of this width can show. No spike is lost, and NaN marks where there is no line. */
export function decimate(signal: Signal, range: TimeRange, pixels: number): Points {
  const samples = visibleSamples(signal, range, pixels);
  if (signal.isUnbroken) {
    const points = { times: new Float64Array(samples.length), values: new Float64Array(samples.length) };
    for (let i = 0; i < samples.length; i++) {
      points.times[i] = signal.times[samples[i]];
      points.values[i] = signal.values[samples[i]];
    }
    return points;
  }
  const [times, values]: number[][] = [[], []];
  for (const index of samples) {
    const nextUs = index + 1 < signal.length ? signal.times[index + 1] : Infinity;
    for (const { fromUs, toUs } of signal.heldSpans(index)) {
      times.push(fromUs);
      values.push(signal.values[index]);
      if (toUs === nextUs) continue;
      times.push(toUs);
      values.push(Number.NaN);
    }
  }
  return { times: Float64Array.from(times), values: Float64Array.from(values) };
}
