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
  /** Occurrences of one rule with the same key are repeats, and become one finding. */
  key?: string;
  /** Among repeats of one severity, the highest speaks for them. */
  size?: number;
}

export interface Rule {
  name: string;
  /** What it would have to be given to look at, as in "needs …". */
  needs: string;
  /** Nothing when the source has no data for the rule, which is not the same as finding nothing. */
  check(evidence: Evidence): Promise<Occurrence[] | undefined>;
}

export const duration = ({ fromUs, toUs }: TimeRange): string => {
  const seconds = (toUs - fromUs) / 1e6;
  return seconds < 1 ? `${Math.round(seconds * 1000)} ms` : `${seconds.toFixed(1)} s`;
};

/** For a rule with several sources of data: unchecked only when none of them is there. */
export const together = (...parts: (Occurrence[] | undefined)[]): Occurrence[] | undefined =>
  parts.some(Boolean) ? parts.flatMap((part) => part ?? []) : undefined;
