// One stream, in time order, of an export's samples and its formulas' results.
import { type FormulaSink, formulaCursor } from "../../analysis/formula/streamed.ts";
import type { TimeRange } from "../../platform/spans.ts";
import { type Cursor, mergedCursor } from "../../recording/read/cursor.ts";
import type { Target } from "../../recording/read/decoding-step.ts";
import { isComputed } from "../choice.ts";
import type { ExportTask } from "../task.ts";

export interface StreamExtras {
  /** By default, the task's. */
  spans?: readonly TimeRange[];
  /** By default, `spans`. */
  formulaSpans?: readonly TimeRange[];
  targets?: Target[];
  /** What else takes its turns between the samples. */
  cursors?: Cursor[];
}

/** Gives each item's sink its samples. */
export async function streamSamples(
  task: ExportTask,
  sinks: readonly FormulaSink[],
  extras: StreamExtras = {},
): Promise<void> {
  const { recording, choice, endPosition, signal } = task;
  const { spans = task.spans, formulaSpans = spans, targets = [], cursors = [] } = extras;
  const members = choice.items.flatMap((item, i) =>
    isComputed(item) ? [] : item.parts.map((part) => ({ ...part, sink: sinks[i] })),
  );
  const formulas = choice.items.flatMap((item, i) => (isComputed(item) ? [{ ...item, sink: sinks[i] }] : []));
  const cursor = mergedCursor([
    ...(formulas.length > 0
      ? [formulaCursor(recording, formulas, { spans: formulaSpans, to: endPosition, signal })]
      : []),
    recording.cursor([...targets, ...members], { spans, to: endPosition, signal }),
    ...cursors,
  ]);
  try {
    while (cursor.nextUs < Infinity) {
      const waiting = cursor.advance(Infinity) ?? task.output.backlog;
      if (waiting) await waiting;
      if (task.isPauseDue()) await task.pause(cursor.progress ?? 0);
    }
  } finally {
    cursor.close?.();
  }
}
