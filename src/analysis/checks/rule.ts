import type { TimeRange } from "../../platform/spans.ts";
import type { Evidence } from "./evidence.ts";

/** From the least serious. */
export const SEVERITIES = ["info", "warning", "error"] as const;
export type Severity = (typeof SEVERITIES)[number];

export const rankOf = (severity: Severity): number => SEVERITIES.indexOf(severity);

/** One time that something went wrong. */
export interface Occurrence extends TimeRange {
  severity: Severity;
  /** The signal that shows it; null for what concerns the whole log. */
  path: string | null;
  message: string;
  /** What else shows it. */
  evidence?: string[];
  /** In place of the rule's. */
  advice?: string;
  /** Its message already speaks for all its repeats. */
  isSummary?: boolean;
  /** Among a rule's findings of one severity, the lowest comes first; else the earliest. */
  order?: number;
  /** Occurrences of one rule with the same key are repeats, and become one finding. */
  key?: string;
  /** Among repeats of one severity, the highest speaks for them. */
  size?: number;
}

export interface Rule {
  name: string;
  /** What it would have to be given to look at, as in "needs …". */
  needs: string;
  /** In a line, what to look at. */
  advice: string;
  /** Nothing when the source has no data for the rule, which is not the same as finding nothing. */
  check(evidence: Evidence): Promise<Occurrence[] | undefined>;
}

export const lengthText = (us: number): string =>
  us < 1e6 ? `${Math.round(us / 1000)} ms` : `${(us / 1e6).toFixed(1)} s`;
export const lengthOf = ({ fromUs, toUs }: TimeRange): number => toUs - fromUs;
export const duration = (span: TimeRange): string => lengthText(lengthOf(span));
export const moment = (timeUs: number): TimeRange => ({ fromUs: timeUs, toUs: timeUs });

/** "a, b and c", and past a limit "a, b and 5 more". */
export function listed(items: readonly string[], most = Infinity): string {
  const shown = items.length > most ? [...items.slice(0, most), `${items.length - most} more`] : items;
  return shown.length > 1 ? `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}` : (shown[0] ?? "");
}

export function groupedBy<T, K>(items: readonly T[], keyOf: (item: T) => K): T[][] {
  const groups = new Map<K, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups.values()];
}

/** For a rule with several sources of data: unchecked only when none of them is there. */
export const together = (...parts: (Occurrence[] | undefined)[]): Occurrence[] | undefined =>
  parts.some(Boolean) ? parts.flatMap((part) => part ?? []) : undefined;
