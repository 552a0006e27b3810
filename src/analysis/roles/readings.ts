// Whether a signal's values fit the role that its name suggests.
import { Signal } from "../../recording/signal.ts";

/** Below this the controller would be off, so it is a sensor that is not answering. */
const LOWEST_VOLTS = 3;
const HIGHEST_VOLTS = 16;
/** A battery that never showed this much ran no robot. */
const WORKING_VOLTS = 8;
const USUAL_VOLTS = [10.5, 13.6];
const FEWEST_TELLING_SAMPLES = 20;
const HIGHEST_AMPS = 1000;

/** A reading lies between the two. */
export type Bounds = readonly [above: number, below: number];
export const VOLTS: Bounds = [LOWEST_VOLTS, HIGHEST_VOLTS];
export const AMPS: Bounds = [-HIGHEST_AMPS, HIGHEST_AMPS];

export const isBatteryReading = (volts: number): boolean => volts > LOWEST_VOLTS && volts < HIGHEST_VOLTS;
export const isCurrentReading = (amps: number): boolean => Math.abs(amps) < HIGHEST_AMPS;

export function countOf({ values, length }: Signal, test: (value: number) => boolean): number {
  let count = 0;
  for (let i = 0; i < length; i++) if (test(values[i])) count++;
  return count;
}

export function hasAny({ values, length }: Signal, test: (value: number) => boolean): boolean {
  for (let i = 0; i < length; i++) if (test(values[i])) return true;
  return false;
}

/** The same values at every time, in fewer samples: a Driver Station logs each flag fifty times a second. */
export function withoutRepeats(signal: Signal): Signal {
  const { times, values, length, lapses, absences } = signal;
  if (absences.after.length > 0) return signal;
  const thin = new Signal(signal.facts);
  thin.lapses = lapses;
  for (let i = 0; i < length; i++)
    if (values[i] !== values[i - 1] || lapses.hasEnded(times[i - 1], times[i])) thin.push(times[i], values[i]);
  return thin;
}

/** By most of its readings, so that a wild one does not spoil it. A percentage is no voltage. */
export const mayBeBattery = (signal: Signal): boolean =>
  hasAny(signal, (volts) => volts > WORKING_VOLTS && isBatteryReading(volts)) &&
  countOf(signal, isBatteryReading) > countOf(signal, (volts) => volts >= HIGHEST_VOLTS);

/** For a voltage whose name does not say whose it is: a motor's would rest at 0, and a regulated one would not move. */
export const mustBeBattery = (signal: Signal): boolean =>
  signal.length >= FEWEST_TELLING_SAMPLES &&
  countOf(signal, isBatteryReading) >= 0.9 * signal.length &&
  countOf(signal, (volts) => volts > USUAL_VOLTS[0] && volts < USUAL_VOLTS[1]) >= 0.5 * signal.length &&
  hasAny(signal, (volts) => isBatteryReading(volts) && Math.abs(volts - 12) > 0.1);

export const mayBeCurrent = (signal: Signal): boolean => 2 * countOf(signal, isCurrentReading) > signal.length;
