import type { TimeRange } from "./sources.ts";

/** All of the robot's topics, or only those on screen with the schemas and the match's state. */
export type LinkMode = "everything" | "on-screen";

export interface LinkReport {
  mode: LinkMode;
  /** The mode was chosen because of the field, not by the user. */
  modeIsAutomatic: boolean;
  onField: boolean;
  /** Over the last second. Nothing while the link is down. */
  meter?: {
    bitsPerSecond: number;
    valuesPerSecond: number;
    roundTripMs: number;
    /** Nothing when no value arrived. */
    lagMs?: number;
    isDropping: boolean;
    heaviest: { name: string; bitsPerSecond: number }[];
  };
  tuningIsUnlocked: boolean;
  /** Why the recording is not reaching the disk. Not told to viewers. */
  diskProblem?: string;
  /** The recording's path. Empty for a viewer and for the demo. */
  file: string;
}

export interface RecordingsReport {
  folder: string;
  /** Newest first. */
  recordings: { name: string; path: string; bytes: number; modifiedAt: number; isBeingWritten: boolean }[];
  totalBytes: number;
  budget: RecordingBudget;
  /** When the budget or the disk is nearly used up. */
  warning?: string;
}

export interface RecordingBudget {
  bytes: number;
  /** Off unless the user chose it. Without it, recording goes on past the budget. */
  deletesOldest: boolean;
}

declare module "./index.ts" {
  interface Requests {
    link(params: { source: number }): LinkReport;
    setLinkMode(params: { source: number; mode: LinkMode }): null;
    /** The paths and formulas that this page has on screen. It replaces the page's last list. */
    watch(params: { source: number; paths: string[] }): null;
    /** For those of the paths that have any: when they were not asked for, and so have no history. */
    unasked(params: { source: number; paths: string[] }): { path: string; spans: TimeRange[] }[];
    recordings(params: null): RecordingsReport;
    setRecordingBudget(params: RecordingBudget): null;
    deleteRecording(params: { name: string }): null;
  }
}
