// Spans hold from `fromUs` up to, but not including, `toUs`; one that ends the source includes its end.

import type { TimeRange } from "../log/time-census.ts";
import { countUpTo } from "../platform/search.ts";
import type { Recording } from "../recording/recording.ts";
import type { Signal } from "../recording/signal.ts";
import { isTrue } from "./formula/functions.ts";

/** When a sample stops holding: at the next, or where the member went missing. Infinite for the last. */
export function heldUntil({ times, length, endsUs }: Signal, index: number): number {
  const nextUs = index + 1 < length ? times[index + 1] : Infinity;
  return endsUs.length === 0 ? nextUs : Math.min(nextUs, endsUs[countUpTo(endsUs, times[index])] ?? Infinity);
}

/** Every span in which a test of the held value is true. One that lasts to the end ends at infinity. */
export function spansWhere(signal: Signal, test: (value: number) => boolean = isTrue): TimeRange[] {
  const spans: TimeRange[] = [];
  let last: TimeRange | undefined;
  for (let i = 0; i < signal.length; i++) {
    if (!test(signal.values[i])) continue;
    if (last?.toUs !== signal.times[i]) {
      last = { fromUs: signal.times[i], toUs: 0 };
      spans.push(last);
    }
    last.toUs = heldUntil(signal, i);
  }
  return spans;
}

/** The parts of `spans` that lie in `others`. Both are in order. A span of no length is kept if its moment does. */
export function intersect<T extends TimeRange>(spans: readonly T[], others: readonly TimeRange[]): T[] {
  const parts: T[] = [];
  let first = 0;
  for (const span of spans) {
    while (first < others.length && others[first].toUs <= span.fromUs) first++;
    for (let i = first; i < others.length && others[i].fromUs <= span.toUs; i++) {
      const [fromUs, toUs] = [Math.max(span.fromUs, others[i].fromUs), Math.min(span.toUs, others[i].toUs)];
      if (fromUs < toUs || span.fromUs === span.toUs) parts.push({ ...span, fromUs, toUs });
    }
  }
  return parts;
}

export const includesTime = (spans: readonly TimeRange[]): ((timeUs: number) => boolean) => {
  const starts = spans.map(({ fromUs }) => fromUs);
  return (timeUs) => timeUs < (spans[countUpTo(starts, timeUs) - 1]?.toUs ?? -Infinity);
};

/** Leaves out the time in which the link was down. */
export function whileConnected<T extends TimeRange>({ log }: Recording, spans: readonly T[]): T[] {
  const { gaps } = log.link;
  const connected = [-Infinity, ...gaps.map(({ toUs }) => toUs)].map((fromUs, i) => ({
    fromUs,
    toUs: gaps[i]?.fromUs ?? Infinity,
  }));
  return intersect(spans, connected);
}

/** Gives the open last span an end that can be shown. */
export const endingAt = <T extends TimeRange>(spans: readonly T[], endUs: number): T[] =>
  spans.map((span) => (span.toUs === Infinity ? { ...span, toUs: Math.max(span.fromUs, endUs) } : span));
