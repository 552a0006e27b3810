// Finds the other logs of the same session: the Driver Station's, and a vendor's beside the robot's.
import { readdirSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { align, type Clock, clockOf } from "../analysis/alignment.ts";
import { HEADER_BYTES, readUnixUs } from "../formats/driver-station/header.ts";
import { filesOfLog, headOf, seasonOf } from "../formats/log-files.ts";
import { shifted, type TimeRange } from "../platform/spans.ts";
import { LogRecording } from "../recording/log-recording.ts";
import type { Recording } from "../recording/recording.ts";

const MOST_OPENED = 12;
const LARGEST_OPENED_BYTES = 300e6;
/** A logger names its file once the Driver Station has set the clock, which may be a while after it began. */
const NAME_SLACK_US = 120e6;
/** The shortest record of a .dslog, of which there are 50 a second. */
const DSLOG_BYTES_PER_US = 14 / 20_000;
const DATE_IN_NAME = /(?<!\d)(?:20)?(\d\d)[-_]?(\d\d)[-_]?(\d\d)[ _T-](\d\d)[-_]?(\d\d)[-_]?(\d\d)(?!\d)/;

export interface Companion {
  path: string;
  /** Why its offset must be given by hand, if it must. */
  unaligned?: string;
}

/** Where the Driver Station keeps its logs on Windows: up to 2023 in the first, and since then in the second. */
function driverStationFolders(): string[] {
  const shared = process.env.PUBLIC;
  const folder = shared && join(shared, "Documents", "FRC", "Log Files");
  return folder ? [folder, join(folder, "DSLogs")] : [];
}

function filesIn(folder: string): string[] {
  try {
    return readdirSync(folder).flatMap((name) => (name.startsWith(".") ? [] : [join(folder, name)]));
  } catch {
    return [];
  }
}

const sizeOf = (path: string): number => statSync(path, { throwIfNoEntry: false })?.size ?? 0;

/** In Unix time, when a log may have been written, as far as that shows without opening it. */
function guessedTimes(path: string): TimeRange[] {
  const head = /\.dslog$/i.test(path) ? headOf(path, HEADER_BYTES) : undefined;
  if (head?.length === HEADER_BYTES) {
    const fromUs = readUnixUs(new DataView(head.buffer, head.byteOffset), 4);
    return [{ fromUs, toUs: fromUs + sizeOf(path) / DSLOG_BYTES_PER_US }];
  }
  const [year, month, ...rest] = DATE_IN_NAME.exec(basename(path))?.slice(1).map(Number) ?? [];
  if (year === undefined) return [];
  // Some loggers name their files in UTC, and some in local time.
  return [Date.UTC(2000 + year, month - 1, ...rest), new Date(2000 + year, month - 1, ...rest).getTime()].map((ms) => ({
    fromUs: ms * 1000 - NAME_SLACK_US,
    toUs: ms * 1000 + NAME_SLACK_US,
  }));
}

const overlap = (a: TimeRange, b: TimeRange): boolean => a.fromUs <= b.toUs && b.fromUs <= a.toUs;

async function asCompanion(path: string, clock: Clock, { settings }: Recording): Promise<Companion | undefined> {
  const other = await LogRecording.open(path, { settings });
  try {
    const own = await clockOf(other);
    const alignment = align(clock, own);
    if (typeof alignment === "string")
      return own.wallClockUs === undefined ? { path, unaligned: alignment } : undefined;
    const isSameSession = alignment.by !== "edges" || own.wallClockUs === undefined;
    return isSameSession && overlap(clock.range, shifted(own.range, alignment.offsetUs)) ? { path } : undefined;
  } finally {
    other.close();
  }
}

/** Logs that were written while this one was, from its own folder and the Driver Station's. */
export async function findCompanions(recording: Recording): Promise<Companion[]> {
  const clock = await clockOf(recording);
  if (clock.wallClockUs === undefined) return [];
  const written = shifted(clock.range, clock.wallClockUs);
  const own = resolve(filesOfLog(recording.name)[0]);
  const folders = new Set([dirname(own), ...driverStationFolders()]);
  const candidates = [...folders]
    .flatMap(filesIn)
    .map((path) => ({ path, times: guessedTimes(path).find((times) => overlap(times, written)) }))
    .filter(({ path, times }) => times && resolve(filesOfLog(path)[0]) !== own && sizeOf(path) <= LARGEST_OPENED_BYTES)
    .sort(
      (a, b) => Math.abs((a.times?.fromUs ?? 0) - written.fromUs) - Math.abs((b.times?.fromUs ?? 0) - written.fromUs),
    );
  // A copy beside the log stands for the one in the Driver Station's folder.
  const paths = seasonOf([own, ...candidates.map(({ path }) => path)]).filter(
    (path, i, all) => path !== own && all.findIndex((other) => basename(other) === basename(path)) === i,
  );
  const companions: Companion[] = [];
  for (const path of paths.slice(0, MOST_OPENED)) {
    const companion = await asCompanion(path, clock, recording).catch(() => undefined);
    if (companion) companions.push(companion);
  }
  return companions.sort((a, b) => basename(a.path).localeCompare(basename(b.path)));
}
