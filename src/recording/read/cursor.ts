// Reading in time order: a log's samples, a signal's, and several cursors as one.
import type { IndexedLog } from "../../log/indexed-log.ts";
import { type RecordVisitor, TimeCursor } from "../../log/time-cursor.ts";
import { countBelow } from "../../platform/search.ts";
import { hullOf, includesTime, type TimeRange } from "../../platform/spans.ts";
import type { Signal } from "../signal.ts";
import type { Sink, stepsFor } from "./decoding-step.ts";

/** Gives samples to their sinks in time order, with ties in file order. */
export interface Cursor {
  /** Nothing that is still to come is earlier. Infinite at the end. */
  readonly nextUs: number;
  /** From 0 to 1, if it can tell. */
  readonly progress?: number;
  /** Does a little work: gives some of the samples up to and including a time, or reads ahead. */
  advance(untilUs: number): Promise<void> | void;
  /** Lets go of what it holds, at the end or before. */
  close?(): void;
}

export interface CursorOptions {
  /** In order. */
  spans: readonly TimeRange[];
  /** A value of the recording's `position`: what it gained later is left out. */
  to: number;
  signal?: AbortSignal;
}

export function logCursor(
  log: IndexedLog,
  { steps, byNumber }: ReturnType<typeof stepsFor>,
  options: CursorOptions,
): Cursor {
  const { spans, to, signal } = options;
  const includes = spans.length > 1 ? includesTime(spans) : undefined;
  /** The channels with state whose decoder is ready for the next record that comes. */
  const inStep = new Set<number>();
  const visit: RecordVisitor = (channel, timeUs, position, view, start, size) => {
    const step = byNumber[channel];
    if (includes && !includes(timeUs)) {
      inStep.delete(channel);
      return;
    }
    if (step.payloads.hasState && !inStep.has(channel)) {
      Array.from(step.payloads.replay(position));
      if (step.decoding.channel.isOrdered) inStep.add(channel);
    }
    step.take(timeUs, position, view, start, size);
  };
  const channels = steps.map(({ decoding }) => decoding.channel);
  return new TimeCursor(log, channels, { ...hullOf(spans), endPosition: to, signal }, visit);
}

/** The signal must not change meanwhile. `onSample` is told each sample's index before the sink is given it. */
export function signalCursor(
  signal: Signal,
  sink: Sink,
  spans: readonly TimeRange[],
  onSample?: (index: number) => void,
): Cursor {
  const { times, length } = signal;
  const includes = includesTime(spans);
  const { fromUs, toUs } = hullOf(spans);
  let next = countBelow(times, fromUs, length);
  let absentUs = signal.absentAfter(next - 1);
  return {
    get nextUs() {
      const timeUs = Math.min(absentUs, next < length ? times[next] : Infinity);
      return timeUs < toUs ? timeUs : Infinity;
    },
    advance() {
      if (absentUs < Infinity) {
        if (includes(absentUs)) sink.absent?.(absentUs);
        absentUs = Infinity;
      } else {
        if (includes(times[next])) {
          onSample?.(next);
          sink.push(times[next], signal.valueAt(next));
        }
        absentUs = signal.absentAfter(next++);
      }
    },
  };
}

/** Samples with one timestamp keep their order within each cursor, and have none between cursors. */
export function mergedCursor(cursors: readonly Cursor[]): Cursor {
  if (cursors.length === 1) return cursors[0];
  return {
    get nextUs() {
      return cursors.reduce((earliest, { nextUs }) => Math.min(earliest, nextUs), Infinity);
    },
    get progress() {
      return Math.min(1, ...cursors.map(({ progress = 1 }) => progress));
    },
    close() {
      for (const cursor of cursors) cursor.close?.();
    },
    advance(untilUs) {
      const first = cursors.reduce((a, b) => (b.nextUs < a.nextUs ? b : a));
      return first.advance(
        cursors.reduce((limit, other) => (other === first ? limit : Math.min(limit, other.nextUs)), untilUs),
      );
    },
  };
}
