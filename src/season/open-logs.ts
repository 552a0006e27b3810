import type { Alignment } from "../analysis/alignment.ts";
import { LogRecording, type OpenOptions } from "../recording/log-recording.ts";
import type { Recording } from "../recording/recording.ts";

export interface JoinRequest {
  path: string;
  /** Added to its times. Without it, the offset is found. */
  offsetUs?: number;
  /** Where a given offset came from, if not from the user. */
  how?: string;
}

export type JoinedLog = Alignment & { path: string };

export interface OpenedLogs {
  recording: Recording;
  joined: JoinedLog[];
}

export async function openLogs(
  path: string,
  requests: readonly JoinRequest[],
  options: OpenOptions,
): Promise<OpenedLogs> {
  const first = await LogRecording.open(path, options);
  if (requests.length === 0) return { recording: first, joined: [] };
  return (await import("./join-logs.ts")).joinLogs(first, requests, options);
}
