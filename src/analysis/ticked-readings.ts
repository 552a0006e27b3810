// Volts and amps at even ticks, where signals of different rates can be compared. NaN is no reading.
import { countUpTo } from "../platform/search.ts";
import { type TimeRange, totalUs } from "../platform/spans.ts";
import type { Signal } from "../recording/signal.ts";
import { AMPS, type Bounds, VOLTS } from "./roles/readings.ts";
import type { Player } from "./roles/roles.ts";

/** A fit to less of a swing than this tells nothing of the battery. */
const SMALLEST_SWING_AMPS = 20;
/** Signals are compared at a Driver Station's rate, so that each of its records counts once. */
export const TICK_US = 20_000;
const MOST_TICKS = 200_000;

/** Of the numbers; with `counts`, of those that it marks. */
export function mean(values: Float64Array, counts?: Float64Array): number {
  let [sum, count] = [0, 0];
  for (let i = 0; i < values.length; i++) {
    if (Number.isNaN(values[i]) || counts?.[i] === 0) continue;
    sum += values[i];
    count++;
  }
  return sum / count;
}

export function ticksIn(spans: readonly TimeRange[]): Float64Array {
  const stepUs = Math.max(TICK_US, totalUs(spans) / MOST_TICKS);
  const ticks: number[] = [];
  for (const { fromUs, toUs } of spans) {
    const count = Math.max(1, Math.ceil((toUs - fromUs) / stepUs));
    for (let i = 0; i < count; i++) ticks.push(fromUs + i * stepUs);
  }
  return Float64Array.from(ticks);
}

/** The sample that holds at each of the times, which are in order; -1 where none does. */
function samplesAt(signal: Signal, ticks: Float64Array): Int32Array {
  const { times, length } = signal;
  const samples = new Int32Array(ticks.length);
  let index = countUpTo(times, ticks[0], length) - 1;
  for (let i = 0; i < ticks.length; i++) {
    while (index + 1 < length && times[index + 1] <= ticks[i]) index++;
    samples[i] = times[index] === ticks[i] || signal.holds(index, ticks[i]) ? index : -1;
  }
  return samples;
}

/** NaN where there is no reading. */
function readingsOf({ values }: Signal, samples: Int32Array, [above, below]: Bounds): Float64Array {
  const readings = new Float64Array(samples.length).fill(Number.NaN);
  for (let i = 0; i < samples.length; i++) {
    if (samples[i] < 0) continue;
    const value = values[samples[i]];
    if (value > above && value < below) readings[i] = value;
  }
  return readings;
}

export const voltsAt = (signal: Signal, ticks: Float64Array): Float64Array =>
  readingsOf(signal, samplesAt(signal, ticks), VOLTS);

/** A hub's channels are mostly the elements of one list, and then their samples are looked up once. */
export function ampsAt(players: readonly Player[], ticks: Float64Array): Float64Array[] {
  const byList = new Map<string, Int32Array>();
  return players.map(({ path, signal }) => {
    const list = `${path.replace(/\/\d+$/, "")} ${signal.length}`;
    const samples = byList.get(list) ?? samplesAt(signal, ticks);
    byList.set(list, samples);
    return readingsOf(signal, samples, AMPS);
  });
}

/** A current at each tick. */
export interface Draw {
  path: string;
  amps: Float64Array;
}

/** NaN where none of them has a reading. */
export function sumOf(draws: readonly Draw[], length: number): Float64Array {
  const sums = new Float64Array(length).fill(Number.NaN);
  for (const { amps } of draws) {
    for (let i = 0; i < length; i++)
      if (!Number.isNaN(amps[i])) sums[i] = Number.isNaN(sums[i]) ? amps[i] : sums[i] + amps[i];
  }
  return sums;
}

export function fillIn(readings: Float64Array, others: Float64Array): void {
  for (let i = 0; i < readings.length; i++) if (Number.isNaN(readings[i])) readings[i] = others[i];
}

/** Of the least-squares line of volts against amps. */
export function milliohmsOf(volts: Float64Array, amps: Float64Array): number {
  let [count, sumVolts, sumAmps, sumSquares, sumProducts, least, most] = [0, 0, 0, 0, 0, Infinity, -Infinity];
  for (let i = 0; i < volts.length; i++) {
    if (Number.isNaN(volts[i] + amps[i])) continue;
    count++;
    sumVolts += volts[i];
    sumAmps += amps[i];
    sumSquares += amps[i] ** 2;
    sumProducts += amps[i] * volts[i];
    least = Math.min(least, amps[i]);
    most = Math.max(most, amps[i]);
  }
  const [covariance, variance] = [count * sumProducts - sumAmps * sumVolts, count * sumSquares - sumAmps ** 2];
  return most - least >= SMALLEST_SWING_AMPS && covariance < 0 ? (-1000 * covariance) / variance : Number.NaN;
}
