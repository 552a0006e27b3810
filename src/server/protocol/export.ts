export type ExportFormat = "csv" | "jsonl" | "wpilog" | "parquet" | "mcap";

export interface ExportSettings {
  format: ExportFormat;
  /** Paths under any prefix, globs and formulas. Without any, everything. */
  signals?: string[];
  fromUs?: number;
  toUs?: number;
  /** A robot mode or a formula. */
  when?: string;
  layout?: "wide" | "long";
  hold?: boolean;
  periodUs?: number;
  enumNames?: boolean;
  plain?: boolean;
}

/** Of the running or latest export. */
export interface ExportState {
  path: string;
  state: "running" | "done" | "cancelled" | "failed";
  /** From 0 to 1. */
  progress: number;
  bytes: number;
  warnings: string[];
  error?: string;
}

declare module "./index.ts" {
  interface Requests {
    exportState(params: null): ExportState | null;
    /** Where to offer to save: a path on the engine's machine, without an extension, that no export has yet. */
    exportPath(params: { source: number }): string;
    /** Answers once it has begun; `export` events tell the rest. A file that exists is kept unless `replace` is set. */
    startExport(params: {
      source: number;
      path: string;
      replace: boolean;
      settings: ExportSettings;
    }): "started" | "exists";
    cancelExport(params: null): null;
  }

  interface Events {
    /** For the host only. */
    export: ExportState;
  }
}
