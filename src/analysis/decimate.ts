import { countBelow, countUpTo } from "../platform/search.ts";
import type { LinkHistory } from "../recording/link-history.ts";
import type { Signal } from "../recording/signal.ts";
import type { TimeRange } from "../recording/time-census.ts";

export interface Points {
  times: number[];
  values: number[];
}

const GROUP = 256;

/** The indexes of the lowest, the highest and one non-finite sample of a stretch; -1 for none. */
class Extremes {
  low = -1;
  high = -1;
  odd = -1;
  #lowest = Infinity;
  #highest = -Infinity;

  add(values: Float64Array, from: number, to: number): this {
    for (let i = from; i < to; i++) {
      const value = values[i];
      if (value >= this.#lowest && value <= this.#highest) continue;
      if (!Number.isFinite(value)) {
        if (this.odd < 0) this.odd = i;
        continue;
      }
      if (value < this.#lowest) {
        this.#lowest = value;
        this.low = i;
      }
      if (value > this.#highest) {
        this.#highest = value;
        this.high = i;
      }
    }
    return this;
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

function extremesOf(values: Float64Array, summary: number[], from: number, to: number): Extremes {
  const [firstGroup, endGroup] = [Math.ceil(from / GROUP), Math.floor(to / GROUP)];
  if (firstGroup >= endGroup) return new Extremes().add(values, from, to);
  const extremes = new Extremes().add(values, from, firstGroup * GROUP);
  for (let at = firstGroup * 3; at < endGroup * 3; at++) {
    if (summary[at] >= 0) extremes.add(values, summary[at], summary[at] + 1);
  }
  return extremes.add(values, endGroup * GROUP, to);
}

/** Indexes of each pixel's first, lowest, highest and last sample, and of one on either side of the range. */
function visibleSamples(signal: Signal, { fromUs, toUs }: TimeRange, pixels: number): number[] {
  const { times, values, length } = signal;
  const [first, end] = [countBelow(times, fromUs, length), countUpTo(times, toUs, length)];
  const summary = end - first > GROUP * pixels ? summaryOf(signal) : undefined;
  const kept = first > 0 ? [first - 1] : [];
  for (let pixel = 1, from = first; from < end; pixel++) {
    const edgeUs = fromUs + ((toUs - fromUs) * pixel) / pixels;
    if (pixel < pixels && times[from] >= edgeUs) continue;
    const to = pixel < pixels ? countBelow(times, edgeUs, end) : end;
    const { low, high, odd } = summary ? extremesOf(values, summary, from, to) : new Extremes().add(values, from, to);
    for (const index of [from, low, high, odd, to - 1].sort((a, b) => a - b)) {
      if (index > (kept.at(-1) ?? -1)) kept.push(index);
    }
    from = to;
  }
  if (end < length) kept.push(end);
  return kept;
}

/** Where the line stops or resumes with no sample: a member that went missing, and gaps in the link. */
function interruptions(signal: Signal, link: LinkHistory, range: TimeRange, pixels: number): [number, number][] {
  const { endsUs } = signal;
  const pixelUs = (range.toUs - range.fromUs) / pixels;
  const ends = endsUs
    .slice(Math.max(0, countBelow(endsUs, range.fromUs) - 1), countUpTo(endsUs, range.toUs) + 1)
    .filter((timeUs, i, all) => !(Math.floor(all[i + 1] / pixelUs) === Math.floor(timeUs / pixelUs)));
  const points = ends.map((timeUs): [number, number] => [timeUs, Number.NaN]);
  for (const gap of link.gaps) {
    points.push([gap.fromUs, Number.NaN]);
    const held = gap.toUs === Infinity ? -1 : signal.indexAt(gap.toUs);
    if (held >= 0 && link.holds(signal.times[held], gap.toUs)) points.push([gap.toUs, signal.values[held]]);
  }
  return points.sort((a, b) => a[0] - b[0]);
}

/** What a plot of this width can show. No spike is lost, and NaN marks where there is no line. */
export function decimate(signal: Signal, link: LinkHistory, range: TimeRange, pixels: number): Points {
  const points: Points = { times: [], values: [] };
  const breaks = interruptions(signal, link, range, pixels);
  let next = 0;
  const addBreaksBefore = (timeUs: number): void => {
    for (; next < breaks.length && breaks[next][0] < timeUs; next++) {
      if (points.times.length === 0) continue;
      points.times.push(breaks[next][0]);
      points.values.push(breaks[next][1]);
    }
  };
  for (const index of visibleSamples(signal, range, pixels)) {
    addBreaksBefore(signal.times[index]);
    points.times.push(signal.times[index]);
    points.values.push(signal.values[index]);
  }
  addBreaksBefore(Math.max(range.toUs, points.times.at(-1) ?? -Infinity));
  return points;
}
