// What a file in formats/ is written against.

import type { TimeRange } from "../platform/spans.ts";
import type { Recording } from "../recording/recording.ts";
import type { Choice } from "./choice.ts";
import type { OutputFile } from "./output/output-file.ts";
import type { ExportRequest } from "./request.ts";

export interface ExportTask {
  recording: Recording;
  request: ExportRequest;
  choice: Choice;
  /** The time to export, in order. Each span leaves out its end. */
  spans: readonly TimeRange[];
  /** Where the log ended when the export began. What a live one gains later may not fit the columns that were chosen. */
  endPosition: number;
  output: OutputFile;
  warnings: string[];
  signal?: AbortSignal;
  /** Long loops await this when `isPauseDue`. It reports progress, shares the thread, and throws once cancelled. */
  pause(fraction: number): Promise<void>;
  isPauseDue(): boolean;
}

/** Resolves to the number of rows, lines, records or messages. */
export type FormatWriter = (task: ExportTask) => Promise<number>;

export const NO_SAMPLE = "No sample lies in what was chosen";
