// What `brownout` and `battery-sag` both say of a battery that fell.
import { type TimeRange, totalUs } from "../../platform/spans.ts";
import type { Load } from "../power.ts";
import { isOfStation } from "../roles/table.ts";
import type { WitnessedSpan } from "../roles/witnesses.ts";
import type { Evidence } from "./evidence.ts";
import { lengthText, listed } from "./rule.ts";

const LOADS_NAMED = 4;
const SMALLEST_NAMED_AMPS = 1;

/** The parts that count against the robot. A Driver Station also sees it being switched off. */
export const inPlay = <Span extends WitnessedSpan>({ time }: Evidence, spans: readonly Span[]): Span[] =>
  spans.flatMap((span) => (isOfStation(span.by.path) ? time.whileInPlay([span]) : [span]));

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
