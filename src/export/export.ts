import { spansWhen } from "../analysis/conditions.ts";
import { truthOf } from "../analysis/formula/streamed.ts";
import { channelsConcerned } from "../analysis/selection.ts";
import { Pacer } from "../platform/pacer.ts";
import { ALL_TIME, intersect } from "../platform/spans.ts";
import { recordingWarnings } from "../recording/decoding/decode-problems.ts";
import type { Recording } from "../recording/recording.ts";
import { type Choice, chooseLeaves, chooseValues } from "./choice.ts";
import { OutputFile } from "./output/output-file.ts";
import { type ExportFormat, type ExportRequest, requestProblem } from "./request.ts";
import type { FormatWriter } from "./task.ts";
import { NO_SAMPLE } from "./task.ts";

const FORMATS: Record<ExportFormat, { choose: typeof chooseLeaves; load(): Promise<{ default: FormatWriter }> }> = {
  csv: { choose: chooseLeaves, load: () => import("./formats/csv.ts") },
  parquet: { choose: chooseLeaves, load: () => import("./formats/parquet/index.ts") },
  jsonl: { choose: chooseValues, load: () => import("./formats/jsonl.ts") },
  mcap: { choose: chooseValues, load: () => import("./formats/mcap/index.ts") },
  wpilog: { choose: chooseValues, load: () => import("./formats/wpilog.ts") },
};

export interface ExportOptions {
  /** Files that must not be overwritten. */
  sources: readonly string[];
  /** How many of the patterns may match nothing. A workspace or a season has signals that one log lacks. */
  unmatched?: "none" | "some" | "all";
  signal?: AbortSignal;
  /** From 0 to 1. */
  onProgress?: (fraction: number) => void;
}

export interface ExportResult extends Pick<Choice, "unmatched"> {
  /** Rows, lines, records or messages. */
  count: number;
  bytes: number;
  warnings: string[];
}

/** For passes over the log that others share, and that therefore run on. */
function unlessAborted<T>(work: Promise<T>, signal?: AbortSignal): Promise<T> {
  return new Promise((done, fail) => {
    const abort = (): void => fail(signal?.reason);
    signal?.addEventListener("abort", abort);
    work.then(done, fail).finally(() => signal?.removeEventListener("abort", abort));
    if (signal?.aborted) abort();
  });
}

/** Writes what the recording holds by now. The file appears whole or not at all. */
export async function exportRecording(
  recording: Recording,
  request: ExportRequest,
  path: string,
  { sources, unmatched: allowed = "none", signal, onProgress }: ExportOptions,
): Promise<ExportResult> {
  const problem = requestProblem(request);
  if (problem) throw new Error(problem);
  const { format, signals = [], fromUs = -Infinity, toUs = Infinity, when } = request;
  const patterns = signals.length > 0 ? signals : ["**"];
  const endPosition = recording.position;
  const output = new OutputFile(path, sources);
  try {
    const choice = await unlessAborted(
      (request.plain ? chooseLeaves : FORMATS[format].choose)(recording, patterns),
      signal,
    );
    const unmatched = signals.length > 0 ? choice.unmatched : [];
    const isAllowed = allowed === "all" || (allowed === "some" && choice.items.length > 0);
    if (unmatched.length > 0 && !isAllowed) throw new Error(unmatched[0].message);
    const workOut = (source: Recording, formula: string) => truthOf(source, formula, signal);
    const times = when === undefined ? ALL_TIME : await unlessAborted(spansWhen(recording, when, workOut), signal);
    const spans = intersect(times, [{ fromUs, toUs: toUs + 1 }]);

    const pacer = new Pacer();
    const pause = async (fraction: number): Promise<void> => {
      onProgress?.(fraction);
      await pacer.pause();
      signal?.throwIfAborted();
    };
    const warnings: string[] = [];
    const { default: write } = await FORMATS[format].load();
    await pause(0);
    const count = await write({
      recording,
      request,
      choice,
      spans,
      endPosition,
      output,
      warnings,
      signal,
      pause,
      isPauseDue: () => pacer.isDue,
    });
    await output.commit(signal);
    if (count === 0) warnings.push(NO_SAMPLE);
    const decoded =
      format === "wpilog" && !request.plain ? [] : channelsConcerned(recording, patterns, choice.channels);
    warnings.unshift(...recordingWarnings(recording, decoded));
    return { count, bytes: output.position, warnings, unmatched };
  } catch (error) {
    await output.discard();
    throw error;
  }
}
