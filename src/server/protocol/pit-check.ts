import type { TimeRange } from "./sources.ts";

export interface PitFinding {
  rule: string;
  severity: "info" | "warning" | "error";
  message: string;
  /** The signal that shows it. */
  path: string | null;
  /** All the paths that show it, `path` first. */
  evidence: string[];
  /** In a line, what to look at. */
  advice: string;
  /** The worst first, then the others in time order. */
  occurrences: TimeRange[];
}

declare module "./index.ts" {
  interface Requests {
    pitCheck(params: { source: number }): {
      /** The most serious first. */
      findings: PitFinding[];
      unchecked: { rule: string; needs: string }[];
      /** Rules that could not see their signals for a part of the match, and for which. */
      unseen: { rule: string; spans: TimeRange[] }[];
      passed: string[];
      teamRules: number;
      /** Why the stored rules could not be used. */
      problem?: string;
    };
    /** Replaces the team's stored rules with a rules file's; without one, removes them. */
    setTeamRules(params: { file?: Uint8Array }): null;
  }
}
