// Runs one job over many logs, on every core.
import { once } from "node:events";
import { statSync } from "node:fs";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { withLog } from "../cli/open-log.ts";
import { Progress, warn } from "../cli/output.ts";
import { messageOf } from "../decoders/errors.ts";
import { workerFile } from "../platform/package-files.ts";
import type { DecodeSettings } from "../recording/decoding/decode-settings.ts";
import { type DecodeRequest, loadDecodeSettings } from "../recording/decoding/load-settings.ts";
import { Recording } from "../recording/recording.ts";

/** The default export of each file in jobs/. Its parameters and result cross threads, so they are plain data. */
export interface LogJob<Params, Result> {
  name: string;
  /** The paths that it will ask for, where it can tell. */
  expects?(params: Params): string[];
  /** How many times longer it takes than reading the log does. */
  weight?: number;
  run(recording: Recording, params: Params): Promise<Result>;
}

export type Outcome<Result> = { result: Result } | { error: string };

export interface SeasonWork {
  job: string;
  params: unknown;
  decoding: DecodeRequest;
}

/** A thread takes about as long to start as this much log takes to read. */
const BYTES_PER_THREAD = 32 << 20;

export async function runQuietly<P, R>(
  job: LogJob<P, R>,
  log: string,
  params: P,
  settings: DecodeSettings,
): Promise<Outcome<R>> {
  let recording: Recording | undefined;
  try {
    recording = await Recording.open(log, { settings, expected: job.expects?.(params) });
    return { result: await job.run(recording, params) };
  } catch (error) {
    return { error: recording ? `${log}: ${messageOf(error)}` : messageOf(error) };
  } finally {
    recording?.close();
  }
}

/** Takes logs until there are none. If its thread dies, that costs the log which it was on. */
async function workerLane<R>(
  work: SeasonWork,
  take: () => string | undefined,
  finish: (log: string, outcome: Outcome<R>) => void,
): Promise<void> {
  const worker = new Worker(workerFile("season"), { workerData: work });
  let log: string | undefined;
  try {
    await once(worker, "message");
    for (log = take(); log !== undefined; log = take()) {
      worker.postMessage(log);
      finish(log, (await once(worker, "message"))[0]);
    }
  } catch (error) {
    if (log !== undefined) finish(log, { error: `${log}: ${messageOf(error)}` });
  }
  await worker.terminate();
}

/**
 * The results, in the logs' order. With one log, its failure is thrown. With several, each failure is reported and
 * sets the exit code, and the rest go on.
 */
export async function runOnLogs<P, R>(
  job: LogJob<P, R>,
  logs: readonly string[],
  params: P,
  decoding: DecodeRequest,
): Promise<{ log: string; result: R }[]> {
  const settings = await loadDecodeSettings(decoding);
  if (logs.length === 1)
    return [
      {
        log: logs[0],
        result: await withLog(logs[0], settings, (recording) => job.run(recording, params), job.expects?.(params)),
      },
    ];

  const sizes = new Map(logs.map((log) => [log, sizeOf(log)]));
  const total = [...sizes.values()].reduce((sum, size) => sum + size, 0);
  // The largest first, so that no core is left with it at the end.
  const waiting = [...logs].sort((a, b) => (sizes.get(a) ?? 0) - (sizes.get(b) ?? 0));
  const outcomes = new Map<string, Outcome<R>>();
  const progress = new Progress(`Reading ${logs.length} logs`);
  const take = (): string | undefined => waiting.pop();
  const finish = (log: string, outcome: Outcome<R>): void =>
    progress.update(outcomes.set(log, outcome).size / logs.length);

  const threads = Math.min(
    availableParallelism(),
    logs.length,
    Math.ceil((total * (job.weight ?? 1)) / BYTES_PER_THREAD + logs.length / 16),
  );
  const lanes = Array.from({ length: threads - 1 }, () =>
    workerLane({ job: job.name, params, decoding }, take, finish),
  );
  for (let log = take(); log !== undefined; log = take()) finish(log, await runQuietly(job, log, params, settings));
  await Promise.all(lanes);
  progress.clear();

  return logs.flatMap((log) => {
    const outcome = outcomes.get(log);
    if (outcome && "result" in outcome) return [{ log, result: outcome.result }];
    warn(`pitscope: ${outcome?.error}`);
    process.exitCode = 1;
    return [];
  });
}

function sizeOf(log: string): number {
  try {
    return statSync(log).size;
  } catch {
    return 0;
  }
}
