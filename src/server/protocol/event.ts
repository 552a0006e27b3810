import type { PitFinding } from "./pit-check.ts";

export interface EventMatch {
  /** Stays the same as the match gains files. */
  key: string;
  match: string;
  event?: string;
  /** Unix milliseconds. */
  startedAt?: number;
  played: boolean;
  files: string[];
  /** In the order of the columns. */
  figures: (number | null)[];
  /** `column` is absent for a power channel. */
  standouts: { column?: number; message: string }[];
  /** Its errors, and the warnings that are not common, rule by rule. */
  findings: { severity: PitFinding["severity"]; messages: string[] }[];
  errors: number;
  warnings: number;
  /** How many rules had no data, or saw only a part. */
  blindRules: number;
  /** 0 for the match with the longest error. Absent without an error. */
  trouble?: number;
  open: { path: string; joins: { path: string; offsetUs?: number; how?: string }[] };
}

export interface EventState {
  /** Rises when folders are opened, and not when they change. */
  opening: number;
  name: string;
  /** A copy that a browser sent, in which no new log will arrive. */
  isCopy: boolean;
  /** From 0 to 1, until the first reading has ended. */
  progress?: number;
  error?: string;
  columns: readonly { title: string; unit: string; decimals: number; isHighBad: boolean }[];
  /** In time order. */
  matches: EventMatch[];
  /** For each kind of error, the match in which it lasted longest, and how many matches had it. */
  worst: { key: string; rule: string; message: string; matches: number }[];
  commonWarnings: { kind: string; rule: string; matches: number; lastMatch: string; message: string }[];
  /** Logs that name no match. */
  others: string[];
  problems: string[];
}

export interface ReportFile {
  title: string;
  html: string;
}

declare module "./index.ts" {
  interface Requests {
    /**
     * Takes the place of the open folders, and answers when they have been read. `copy` names the uploads that stand for a
     * dropped folder.
     */
    openEvent(params: { folders: string[] } | { copy: string; name: string }): EventState | null;
    closeEvent(params: null): null;
    event(params: null): EventState | null;
    /** Of a source, or else of the open event. */
    report(params: { source?: number }): ReportFile;
  }
  interface Events {
    event: EventState | null;
  }
}
