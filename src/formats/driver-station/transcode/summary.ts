// When a pair of files was written and which match it names, in a fraction of the time that transcoding takes.
import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import type { SourceFile } from "../../contract.ts";
import { openPart } from "./driver-station.ts";
import { EVENT_NAME, eventsIn, MATCH } from "./events.ts";
import { messagesOf } from "./messages.ts";
import { lengthOfRecordsUs } from "./records.ts";

export interface StationSummary {
  /** In Unix time. Without a match, nothing asks for its end, which is then only its last event's time. */
  fromUs: number;
  toUs: number;
  match?: string;
  event?: string;
}

function summarize(files: readonly SourceFile[]): StationSummary {
  const opened = files.map(openPart);
  const parts = opened.filter((part) => typeof part !== "string");
  if (parts.length === 0) throw new Error(String(opened[0]));
  const summary: StationSummary = { fromUs: parts[0].startUs, toUs: parts[0].startUs };
  for (const { window, isEvents } of parts.toSorted((a, b) => Number(b.isEvents) - Number(a.isEvents))) {
    if (!isEvents && summary.match) summary.toUs = Math.max(summary.toUs, summary.fromUs + lengthOfRecordsUs(window));
    for (const { unixUs, bytes } of isEvents ? eventsIn(window, () => {}) : []) {
      summary.toUs = Math.max(summary.toUs, unixUs);

      const record = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
      const isWanted =
        (!summary.match && record.includes("FMS Connected")) || (!summary.event && record.includes("FMS Event Name"));
      for (const { text } of isWanted ? messagesOf(record.toString()) : []) {
        const match = MATCH.exec(text);
        summary.match ??= match ? `${match[1]} ${Number(match[2])}` : undefined;
        summary.event ??= EVENT_NAME.exec(text)?.[1];
      }
    }
  }
  return summary;
}

/** Throws for files that cannot be read. */
export function summaryOf(paths: readonly string[]): StationSummary {
  const descriptors: number[] = [];
  try {
    const files = paths.map((path): SourceFile => {
      const descriptor = descriptors[descriptors.push(openSync(path, "r")) - 1];
      const read: SourceFile["read"] = (into, position) =>
        readSync(descriptor, into, 0, into.length, position) === into.length;
      return { path, size: fstatSync(descriptor).size, read };
    });
    return summarize(files);
  } finally {
    for (const descriptor of descriptors) closeSync(descriptor);
  }
}
