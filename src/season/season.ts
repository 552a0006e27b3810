// Does one job on many logs, on every core.

import { once } from "node:events";
import { statSync } from "node:fs";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { nearest } from "../analysis/suggest.ts";
import { messageOf } from "../decoders/errors.ts";
import { globMatcher } from "../platform/glob.ts";
import { workerFile } from "../platform/package-files.ts";
import type { DecodeSettings } from "../recording/decoding/decode-settings.ts";
import { type DecodeRequest, loadDecodeSettings } from "../recording/decoding/load-settings.ts";
import type { OpenOptions } from "../recording/log-recording.ts";
import type { Recording } from "../recording/recording.ts";
import type { JoinedLog, JoinRequest } from "./open-logs.ts";
import { openLogs } from "./open-logs.ts";

/** The default export of each file in jobs/. Its parameters and result cross threads, so they are plain data. */
export interface LogJob<Params, Result> {
  name: string;
  /** The paths that it will ask for, where it can tell. */
  expects?(params: Params): string[];
  /** How many times longer it takes than reading the log does. */
  weight?: number;
  work(recording: Recording, params: Params): Promise<Result>;
}

/** `idle` has the channels of `--decode` and `--option` that match none of the log's, each with the nearest. */
export type Outcome<Result> =
  { result: Result; idle: IdlePattern[]; joined: JoinedLog[] } | { error: string; couldOpen: boolean };

export interface LogToOpen {
  path: string;
  joins?: readonly JoinRequest[];
}

export interface IdlePattern {
  pattern: string;
  meant?: string;
}

export interface SeasonWork {
  job: string;
  params: unknown;
  decoding: DecodeRequest;
}

/** A thread takes about as long to start as this much log takes to read. */
const BYTES_PER_THREAD = 32 << 20;

function idlePatterns({ channels, settings: { types, options } }: Recording): IdlePattern[] {
  return [...types, ...options].flatMap(({ channel: pattern }) => {
    if (pattern === undefined) return [];
    const names = channels.map(({ name }) => name);
    return names.some(globMatcher(pattern)) ? [] : [{ pattern, meant: nearest(pattern, names, 1)[0] }];
  });
}

export async function workOnLog<P, R>(
  job: LogJob<P, R>,
  { path, joins = [] }: LogToOpen,
  params: P,
  options: OpenOptions,
): Promise<Outcome<R>> {
  let recording: Recording | undefined;
  try {
    const opened = await openLogs(path, joins, { ...options, expected: job.expects?.(params) });
    recording = opened.recording;
    return { idle: idlePatterns(recording), joined: opened.joined, result: await job.work(recording, params) };
  } catch (error) {
    return { error: messageOf(error), couldOpen: recording !== undefined };
  } finally {
    recording?.close();
  }
}

/** Takes logs until there are none. If its thread dies, that costs the log which it was on. */
async function workerLane<R>(
  work: SeasonWork,
  take: () => LogToOpen | undefined,
  finish: (log: LogToOpen, outcome: Outcome<R>) => void,
): Promise<void> {
  const worker = new Worker(workerFile("season"), { workerData: work });
  let log: LogToOpen | undefined;
  try {
    await once(worker, "message");
    for (log = take(); log !== undefined; log = take()) {
      worker.postMessage(log);
      finish(log, (await once(worker, "message"))[0]);
    }
  } catch (error) {
    if (log !== undefined) finish(log, { error: messageOf(error), couldOpen: true });
  }
  await worker.terminate();
}

/** One outcome for each log, in their order. Progress is from 0 to 1. */
export async function workOnLogs<P, R>(
  job: LogJob<P, R>,
  logs: readonly LogToOpen[],
  params: P,
  decoding: DecodeRequest,
  onProgress?: (fraction: number) => void,
): Promise<Outcome<R>[]> {
  const settings: DecodeSettings = await loadDecodeSettings(decoding);
  if (logs.length === 1) return [await workOnLog(job, logs[0], params, { settings, onProgress })];

  const sizes = new Map(logs.map((log) => [log, sizeOf(log.path)]));
  const total = [...sizes.values()].reduce((sum, size) => sum + size, 0);
  // The largest first, so that no core is left with it at the end.
  const waiting = [...logs].sort((a, b) => (sizes.get(a) ?? 0) - (sizes.get(b) ?? 0));
  const outcomes = new Map<LogToOpen, Outcome<R>>();
  const take = (): LogToOpen | undefined => waiting.pop();
  const finish = (log: LogToOpen, outcome: Outcome<R>): void => {
    outcomes.set(log, outcome);
    onProgress?.(outcomes.size / logs.length);
  };

  const threads = Math.min(
    availableParallelism(),
    logs.length,
    Math.ceil((total * (job.weight ?? 1)) / BYTES_PER_THREAD + logs.length / 16),
  );
  const lanes = Array.from({ length: threads - 1 }, () =>
    workerLane({ job: job.name, params, decoding }, take, finish),
  );
  for (let log = take(); log !== undefined; log = take()) finish(log, await workOnLog(job, log, params, { settings }));
  await Promise.all(lanes);
  return logs.map((log) => outcomes.get(log) as Outcome<R>);
}

function sizeOf(log: string): number {
  try {
    return statSync(log).size;
  } catch {
    return 0;
  }
}
