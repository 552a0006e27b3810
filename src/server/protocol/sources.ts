import type { JoinedLog } from "./joins.ts";

/** Times are microseconds on the source's own clock, and ranges include both ends. */
export interface TimeRange {
  fromUs: number;
  toUs: number;
}

export type Question = { reason: string } & (
  | { option: string; label: string; choices?: readonly string[] }
  | { program: string }
);

export interface SourceStatus {
  id: number;
  kind: "log" | "robot" | "demo";
  name: string;
  /** The file's path, or the address as the user gave it. Empty for a viewer. */
  location: string;
  /** From 0 to 1 while a log is being indexed; its channels can be listed and plotted meanwhile. */
  progress?: number;
  /** Why the source could not be opened. */
  error?: string;
  /** With an error that `settle` can put right: a value for an option of its format, or the path of a program. */
  question?: Question;
  /** A log that grows is followed. One that was rewritten cannot be read any further until `readAgain`. */
  onDisk?: "growing" | "rewritten";
  warnings: string[];
  records: number;
  bytes: number;
  /** Without stray timestamps: what a first view shows. Live, it ends at the robot's present. */
  range?: TimeRange;
  /** How much later than aligned it is shown, where sources are compared. */
  offsetUs: number;
  joined: JoinedLog[];
  /** Changes when `channels` would answer differently, other than in counts. */
  channelsRevision: number;
  /** Changes when there are new samples, or the old ones decode differently. */
  dataRevision: number;
  link?: { state: "connecting" | "connected" | "lost"; detail: string };
  /** Where the link was down. A gap that is still open ends at the range's end. */
  gaps: TimeRange[];
  /** Where the robot's program started again. */
  restartsUs: number[];
}

export interface RecentSource {
  kind: "log" | "robot";
  location: string;
  name: string;
  /** Of a folder of matches. */
  isFolder?: boolean;
  /** The logs that were joined to it. */
  joins?: { path: string; offsetUs?: number; how?: string }[];
  /** Tells the log that they were joined to from one that was written over it. */
  log?: { headBytes: number; sha256: string };
  /** Unix milliseconds. */
  openedAt: number;
}

export interface FolderListing {
  folder: string;
  parent?: string;
  /** Home, recordings, drives and the like. */
  places: { name: string; path: string }[];
  entries: { name: string; path: string; isFolder: boolean; bytes: number; modifiedAt: number }[];
}

export interface SourceRequests {
  hello(params: null): {
    version: string;
    /** A viewer can only look: whatever changes the engine or names the host's files is refused. */
    role: "host" | "viewer";
    sources: SourceStatus[];
    /** Paths to plot at once, from `--plot`. Globs are allowed. */
    plot: string[];
  };
  /** Answers at once; progress and failure arrive as `sources` events. A source that is open already is reused. */
  open(params: { kind: "log" | "robot"; location: string } | { kind: "demo" }): { source: number };
  close(params: { source: number }): null;
  /** Reads a log's file as it is now. */
  readAgain(params: { source: number }): null;
  /** Answers a log's `question`, and reads it again. */
  settle(params: { source: number; answer: string }): null;
  setOffset(params: { source: number; offsetUs: number }): null;
  recents(params: null): RecentSource[];
  /** Folders and logs on the engine's machine, for browsers, which have no dialog that gives a path. */
  browse(params: { folder?: string }): FolderListing;
  /** Where the last log was, of those whose folder is still there; or else the user's home. */
  lastLogFolder(params: null): string;
  /** Which of the files of a folder are taken for logs. */
  areLogNames(params: { names: string[] }): boolean[];
  /** A file that the user chose, in whichever encoding it was saved. A browser would take it for UTF-8. */
  textOfFile(params: { bytes: Uint8Array }): string;
  /** The same for a `.json` file that the user named, on the engine's machine. */
  textOfJsonFile(params: { path: string }): string;
}

export interface SourceEvents {
  /** All open sources, whenever one changes: up to 60 times a second when live. */
  sources: SourceStatus[];
}
