// What the panels and the workspace need of the engine.
import type { Unavailable } from "./signals.ts";
import type { TimeRange } from "./sources.ts";

/** Part of a long list: `count` rows from `first` on. */
export interface Page {
  first: number;
  count: number;
}

export interface TableRow {
  timeUs: number;
  /** Exact. Null before a signal's first sample, and where it has no value. */
  cells: (string | null)[];
  /** Whether each cell was sampled at this time, or is held from an earlier one. */
  sampled: boolean[];
}

export type MessageLevel = "error" | "warning" | "info";

export interface MessageLine {
  timeUs: number;
  text: string;
  level: MessageLevel;
}

export interface PagedAnswer<Row> {
  total: number;
  rows: Row[];
  /** The last row at or before `timeUs`, which is -1 if there is none; without a time, the last of all. */
  current: number;
  /** Why a path gives nothing, or null. */
  problems: (Unavailable | null)[];
}

export interface Pairs {
  timesUs: Float64Array;
  xs: Float64Array;
  ys: Float64Array;
  /** Pairs in the range, before those that would be drawn on top of each other were left out. */
  count: number;
  /** So many were left out that neighbours are no longer in sequence: draw points, not a line. */
  scattered: boolean;
  /** The pairs that do not follow on from the one before, because a signal had no value between them. */
  breaks: number[];
  xUnit?: string;
  yUnit?: string;
}

export interface Preferences {
  /** Follows the system when absent. */
  theme?: "dark" | "light";
  sidebarWidth?: number;
  sidebarHidden?: boolean;
}

/** The demo robot has a workspace of its own, so that trying it leaves the team's alone. */
export type StoredName = "workspace" | "demo-workspace" | "earlier-workspaces" | "preferences";

declare module "./index.ts" {
  interface Requests {
    /** One row for each time at which any of the paths has a sample. */
    tableRows(params: { source: number; paths: string[]; page: Page; timeUs?: number }): PagedAnswer<TableRow>;
    /** The lines of text signals that hold every word of `search`. `counts` are by level, whatever `levels` is. */
    messages(params: {
      source: number;
      paths: string[];
      search: string;
      levels: MessageLevel[];
      page: Page;
      timeUs?: number;
    }): PagedAnswer<MessageLine> & { counts: Record<MessageLevel, number> };
    /** At each sample of either signal, the values that both hold. */
    pairs(params: { source: number; x: string; y: string; range: TimeRange }): Pairs | Unavailable;
    /** The JSON text that the page last stored under a name. */
    loadStored(params: { name: StoredName }): string | null;
    /**
     * `keepOld` sets the present file aside first, because the page could not read it. `over` is the text that the page
     * last loaded or stored. If another window has stored since, nothing is written, and the answer is that window's text.
     */
    store(params: { name: StoredName; text: string; keepOld?: boolean; over?: string | null }): string | null;
  }
}
