import type { Alignment } from "../analysis/alignment.ts";
import { LogRecording, type OpenOptions } from "../recording/log-recording.ts";
import type { Recording } from "../recording/recording.ts";

export interface JoinRequest {
  path: string;
  /** Added to its times. Without it, the offset is found. */
  offsetUs?: number;
  /** Where a given offset came from, if not from the user. */
  how?: string;
  /** Options of its format, for this log alone. */
  answers?: Readonly<Record<string, string>>;
}

export const isSetByHand = ({ offsetUs, how = "by hand" }: JoinRequest): boolean =>
  offsetUs !== undefined && how === "by hand";

/** One of the logs to join is at fault, and not the first. */
export class JoinError extends Error {
  readonly path: string;

  constructor(path: string, message: string, options?: ErrorOptions) {
    super(message, options);
    this.path = path;
  }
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
