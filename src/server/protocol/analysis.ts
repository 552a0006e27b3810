import type { SignalFacts, Unavailable } from "./signals.ts";
import type { TimeRange } from "./sources.ts";

export type RobotMode = "disabled" | "autonomous" | "teleop" | "utility" | "test";

export interface MatchTimeline {
  /** Empty when the source does not say what mode the robot was in. */
  modes: (TimeRange & { mode: RobotMode })[];
  /** When each op mode was the chosen one. */
  opModes: (TimeRange & { name: string })[];
  /** The source's time counts from its computer's boot, which says nothing to a reader. */
  countsFromBoot: boolean;
  /** Such as "GALILEO Qualification 28". */
  title?: string;
  alliance?: "red" | "blue";
  /** When the robot was first enabled: what sources are aligned on. */
  enabledAtUs?: number;
  /** Unix microseconds at the source's time 0. */
  wallClockUs?: number;
}

export interface Distribution extends SignalFacts {
  count: number;
  /** Exact, as text. This and the rest are absent when no sample is a number. */
  min?: string;
  max?: string;
  mean?: number;
  meanByTime?: number;
  deviation?: number;
  percentiles: { percent: number; value: number }[];
  histogram: { from: number; to: number; count: number }[];
}

export interface AnalysisRequests {
  timeline(params: { source: number }): MatchTimeline;
  /** Over a range, a robot mode, or both; over the whole source with neither. */
  statistics(params: {
    source: number;
    paths: string[];
    range?: TimeRange;
    mode?: RobotMode | "enabled";
  }): (Distribution | Unavailable)[];
  /** Every span in which a formula is true. */
  find(params: { source: number; condition: string }): TimeRange[] | Unavailable;
  /** What is wrong with a formula, and where in its text; null when it is fine. */
  checkFormula(params: { source: number; formula: string }): { message: string; from: number; to: number } | null;
  /** For completion. */
  formulaFunctions(params: null): { name: string; signature: string; description: string }[];
  /** The time of the nearest sample of these paths after, or before, a time. */
  step(params: { source: number; paths: string[]; timeUs: number; direction: 1 | -1 }): number | null;
}
