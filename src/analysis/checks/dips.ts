// What `brownout` and `battery-sag` both say of a battery that fell.
import { type TimeRange, totalUs } from "../../platform/spans.ts";
import { extremesIn, type Load } from "../power.ts";
import { isBatteryReading } from "../roles/readings.ts";
import type { Evidence } from "./evidence.ts";
import { lengthText, listed } from "./rule.ts";

const LOADS_NAMED = 4;
const SMALLEST_NAMED_AMPS = 1;

export interface Dip extends TimeRange {
  path: string;
  lowest: number;
}

/** Several devices see one dip: the one that saw the lowest voltage speaks for them. */
export function dipsBelow(evidence: Evidence, volts: number): Dip[] | undefined {
  const all = evidence.power.batteries.map((battery) =>
    evidence
      .spans(battery, (value) => value < volts && isBatteryReading(value))
      .map((span) => ({ ...span, path: battery.path, lowest: extremesIn(battery.signal, span, isBatteryReading)[0] })),
  );
  return all.length === 0 ? undefined : all.reduce((a, b) => (lowestOf(b) < lowestOf(a) ? b : a));
}

export const lowestOf = (dips: readonly Dip[]): number =>
  dips.reduce((least, { lowest }) => Math.min(least, lowest), Infinity);

export const howLong = (spans: readonly TimeRange[]): string =>
  `${lengthText(totalUs(spans))}${spans.length > 1 ? ` over ${spans.length} dips` : ""}`;

/** A sentence to add to a message, and the paths that show it. */
export function heaviest(loads: readonly Load[]): { sentence: string; paths: string[] } {
  const named = loads.slice(0, LOADS_NAMED);
  const each = named
    .filter(({ amps }) => amps >= SMALLEST_NAMED_AMPS)
    .map(({ name, amps }) => `${name} at ${amps.toFixed(amps < 10 ? 1 : 0)} A`);
  return { sentence: each.length > 0 ? `. Drawing most: ${listed(each)}` : "", paths: named.map(({ path }) => path) };
}
