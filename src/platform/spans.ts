// A span holds from `fromUs` up to, but not including, `toUs`. One of no length is a moment.
import { countUpTo } from "./search.ts";

export interface TimeRange {
  fromUs: number;
  toUs: number;
}

export const ALL_TIME: readonly TimeRange[] = [{ fromUs: -Infinity, toUs: Infinity }];

export const formatSeconds = (timeUs: number): string => `${timeUs / 1e6} s`;

export const shifted = <T extends TimeRange>(span: T, byUs: number): T => ({
  ...span,
  fromUs: span.fromUs + byUs,
  toUs: span.toUs + byUs,
});

export const totalUs = (spans: readonly TimeRange[]): number =>
  spans.reduce((sum, { fromUs, toUs }) => sum + toUs - fromUs, 0);

export const hullOf = (spans: readonly TimeRange[]): TimeRange => ({
  fromUs: spans[0]?.fromUs ?? Infinity,
  toUs: spans.at(-1)?.toUs ?? -Infinity,
});

/** In order, with those that touch or overlap made one. */
export function union(spans: readonly TimeRange[]): TimeRange[] {
  const merged: TimeRange[] = [];
  for (const { fromUs, toUs } of spans.toSorted((a, b) => a.fromUs - b.fromUs)) {
    const last = merged.at(-1);
    if (last && fromUs <= last.toUs) last.toUs = Math.max(last.toUs, toUs);
    else merged.push({ fromUs, toUs });
  }
  return merged;
}

/** All the time outside spans that are in order. */
export const complement = (spans: readonly TimeRange[]): TimeRange[] =>
  [-Infinity, ...spans.map(({ toUs }) => toUs)]
    .map((fromUs, i) => ({ fromUs, toUs: spans[i]?.fromUs ?? Infinity }))
    .filter(({ fromUs, toUs }) => fromUs < toUs);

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

/** Quick for the many records in a row that share a timestamp. */
export function includesTime(spans: readonly TimeRange[]): (timeUs: number) => boolean {
  const starts = spans.map(({ fromUs }) => fromUs);
  let [lastUs, answer] = [Number.NaN, false];
  return (timeUs) => {
    if (timeUs !== lastUs) answer = timeUs < (spans[countUpTo(starts, timeUs) - 1]?.toUs ?? -Infinity);
    lastUs = timeUs;
    return answer;
  };
}

/** Gives the open last span an end that can be shown. */
export const endingAt = <T extends TimeRange>(spans: readonly T[], endUs: number): T[] =>
  spans.map((span) => (span.toUs === Infinity ? { ...span, toUs: Math.max(span.fromUs, endUs) } : span));
