// An event at a glance: one row for each match in some folders.
import { statSync } from "node:fs";
import { basename } from "node:path";
import { rankOf } from "../analysis/checks/rule.ts";
import { driverStationFormat } from "../formats/driver-station/format.ts";
import { SAMPLES_OPTION } from "../formats/driver-station/header.ts";
import { summaryOf } from "../formats/driver-station/transcode/summary.ts";
import { filesOfLog } from "../formats/log-files.ts";
import { transcodedFormatNamed } from "../formats/registry.ts";

import { fileProblem } from "../platform/file-errors.ts";
import { Pacer } from "../platform/pacer.ts";
import type { DecodeRequest } from "../recording/decoding/load-settings.ts";
import { findLogs } from "./find-logs.ts";
import { type GatheredMatch, gatherMatches, joinOf, type KnownLog } from "./gather-matches.ts";
import type { Team } from "./jobs/check.ts";
import identifyJob from "./jobs/identify.ts";
import matchJob, { type MatchResult } from "./jobs/match.ts";
import { type LogToOpen, type Outcome, workOnLogs } from "./season.ts";
import { type Standout, standoutsOf } from "./standouts.ts";

/** Matches further apart than this are of different events, and are not compared. */
const BETWEEN_EVENTS_US = 3 * 86_400e6;

/** Up to here, half of the work is compiling our own code, which each further thread would do again. */
const ONE_THREAD_BYTES = 32e6;

export interface MatchRow extends MatchResult {
  match: string;
  event?: string;
  /** Of the first enable, or else of the first file, as ISO 8601 in UTC. */
  date?: string;
  played: boolean;
  files: string[];
  /** What opens it, on the clock of its findings. */
  open: LogToOpen;
  /** A finding with a `log` is from a file that could not be joined, and is on that file's clock. */
  findings: (MatchResult["findings"][number] & { log?: string })[];
  standouts: Standout[];
}

export interface EventTable {
  /** In time order. */
  rows: MatchRow[];
  /** Logs that name no match. */
  others: string[];
  /** What was left out, and why. */
  problems: string[];
}

export interface MatchOptions extends Team {
  decoding?: DecodeRequest;
  /** From 0 to 1. */
  onProgress?: (fraction: number) => void;
}

interface Checked {
  row?: Omit<MatchRow, "standouts">;
  problems: string[];
}

function stampOf(log: string): string {
  const stats = filesOfLog(log).map((path) => [path, statSync(path, { throwIfNoEntry: false })] as const);
  return JSON.stringify(stats.map(([path, stat]) => [path, stat?.size, stat?.mtimeMs]));
}

const bytesOf = (opens: readonly LogToOpen[]): number =>
  opens
    .flatMap((open) => [open, ...(open.joins ?? [])])
    .reduce((sum, { path }) => sum + (statSync(path, { throwIfNoEntry: false })?.size ?? 0), 0);

function stationLog(path: string): KnownLog | string {
  try {
    return { ...summaryOf(filesOfLog(path)), path, isStation: true };
  } catch (error) {
    return `Cannot open ${path}: ${fileProblem(error)}`;
  }
}

const startOf = ({ date }: { date?: string }): number =>
  date === undefined ? Number.MAX_VALUE : Date.parse(date) * 1000;

/** Without dates, by how an event goes. */
function byOrderOfPlay(a: MatchRow, b: MatchRow): number {
  const typeOf = ({ match }: MatchRow): number => "PQE".indexOf(match[0]);
  return startOf(a) - startOf(b) || typeOf(a) - typeOf(b) || a.match.localeCompare(b.match, "en", { numeric: true });
}

function markStandouts(rows: MatchRow[]): void {
  const events: MatchRow[][] = [];
  for (const row of rows.filter(({ played }) => played)) {
    const last = events.at(-1)?.at(-1);
    if (last && (row.date === undefined || startOf(row) - startOf(last) < BETWEEN_EVENTS_US)) events.at(-1)?.push(row);
    else events.push([row]);
  }
  for (const event of events) for (const [i, row] of event.entries()) row.standouts = standoutsOf(event, i);
}

/** From the results of a match's logs, joined if they could be and else one by one. */
function rowOf(
  { match, event, logs }: GatheredMatch,
  results: { open: LogToOpen; result: MatchResult }[],
): Checked["row"] {
  const lengthOf = ({ result: { span } }: (typeof results)[number]): number => (span ? span.toUs - span.fromUs : -1);
  const [first] = results;
  if (!first) return undefined;
  const isStation = logs.some(({ path, isStation }) => isStation && path === first.open.path);
  const main = isStation && first.result.span ? first : results.toSorted((a, b) => lengthOf(b) - lengthOf(a))[0];
  const { span, wallClockUs } = main.result;
  const startUs = span && wallClockUs !== undefined ? wallClockUs + span.fromUs : logs[0].fromUs;
  const findings = results.flatMap((one) =>
    one === main ? one.result.findings : one.result.findings.map((finding) => ({ ...finding, log: one.open.path })),
  );
  return {
    ...main.result,
    match,
    event,
    date: startUs === undefined ? undefined : new Date(startUs / 1000).toISOString().replace(/\.\d+/, ""),
    played: span !== undefined,
    files: logs.flatMap(({ path }) => filesOfLog(path)),
    open: main.open,
    findings: findings.sort((a, b) => rankOf(b.severity) - rankOf(a.severity)),
    passed: main.result.passed.filter((rule) => !findings.some((finding) => finding.rule === rule)),
  };
}

/** Keep one to read the same folders again: only the matches whose files have changed are then worked out anew. */
export class MatchReader {
  #logs = new Map<string, KnownLog | string>();
  #matches = new Map<string, Checked>();

  /** Takes files, folders and globs. Throws for a folder that has no log. Calls must not overlap. */
  async read(given: readonly string[], options: MatchOptions): Promise<EventTable> {
    const stamps = new Map(findLogs(given).map((path) => [path, stampOf(path)]));
    const known = await this.#identify(stamps, options);
    const logs = known.filter((log) => typeof log !== "string");
    const matches = gatherMatches(logs);

    const { rules, robot, decoding } = options;
    const keys = matches.map((one) =>
      JSON.stringify([one.logs.map(({ path }) => stamps.get(path)), rules, robot, decoding]),
    );
    const fresh = await this.#check(
      matches.filter((_, i) => !this.#matches.has(keys[i])),
      options,
    );
    this.#matches = new Map(keys.map((key) => [key, this.#matches.get(key) ?? (fresh.shift() as Checked)]));

    const checked = [...this.#matches.values()];
    const rows = checked.flatMap(({ row }): MatchRow[] => (row ? [{ ...row, standouts: [] }] : [])).sort(byOrderOfPlay);
    markStandouts(rows);
    const gathered = new Set(matches.flatMap((one) => one.logs));
    return {
      rows,
      others: logs.filter((log) => !gathered.has(log)).map(({ path }) => path),
      problems: [...known.filter((log) => typeof log === "string"), ...checked.flatMap(({ problems }) => problems)],
    };
  }

  async #identify(stamps: Map<string, string>, { decoding = {} }: MatchOptions): Promise<(KnownLog | string)[]> {
    const known = new Map<string, KnownLog | string>();
    const unread: string[] = [];
    const pacer = new Pacer();
    for (const [path, stamp] of stamps) {
      const log =
        this.#logs.get(stamp) ?? (transcodedFormatNamed(path) === driverStationFormat ? stationLog(path) : undefined);
      if (log === undefined) unread.push(path);
      else known.set(stamp, log);
      if (pacer.isDue) await pacer.pause();
    }
    const outcomes = await workOnLogs(
      identifyJob,
      unread.map((path) => ({ path })),
      undefined,
      decoding,
    );
    for (const [i, outcome] of outcomes.entries()) {
      const path = unread[i];
      const log =
        "result" in outcome
          ? { ...outcome.result, path, isStation: false }
          : outcome.couldOpen
            ? `${path}: ${outcome.error}`
            : outcome.error;
      known.set(stamps.get(path) as string, log);
    }
    this.#logs = known;
    return [...known.values()];
  }

  async #check(
    matches: GatheredMatch[],
    { rules, robot, decoding = {}, onProgress }: MatchOptions,
  ): Promise<Checked[]> {
    // The values are the same at every time, in far fewer records. A team's formula may go by samples, though.
    const thinning = rules.length === 0 ? [{ key: SAMPLES_OPTION, value: "changes" }] : [];
    const options = [...thinning, ...(decoding.options ?? [])];
    const request = { ...decoding, options };
    const work = async (opens: LogToOpen[]): Promise<Outcome<MatchResult>[]> => {
      if (bytesOf(opens) > ONE_THREAD_BYTES) return workOnLogs(matchJob, opens, { rules, robot }, request, onProgress);
      const outcomes: Outcome<MatchResult>[] = [];
      for (const open of opens) {
        outcomes.push(...(await workOnLogs(matchJob, [open], { rules, robot }, request)));
        onProgress?.(outcomes.length / opens.length);
      }
      return outcomes;
    };
    const joins = matches.map(({ logs }) => joinOf(logs));
    const checked: Checked[] = [];
    for (const [i, whole] of (await work(joins)).entries()) {
      const { match, logs } = matches[i];
      if ("result" in whole) {
        checked.push({ row: rowOf(matches[i], [{ open: joins[i], result: whole.result }]), problems: [] });
        continue;
      }
      // One log that fits no other must not cost the match.
      const stations = logs.filter(({ isStation }) => isStation);
      const opens = [
        ...(stations.length > 0 ? [joinOf(stations)] : []),
        ...logs.filter(({ isStation }) => !isStation).map(({ path }) => ({ path })),
      ];
      const outcomes = await work(opens);
      const results = outcomes.flatMap((one, n) => ("result" in one ? [{ open: opens[n], result: one.result }] : []));
      const failures = outcomes.flatMap((one, n) =>
        "error" in one ? [`${basename(opens[n].path)}: ${one.error}`] : [],
      );
      const apart = `Its logs were checked one by one. ${whole.error.replace(/\. Give its offset by hand$/, "")}`;
      checked.push({
        row: rowOf(matches[i], results),
        problems: (failures.length > 0 ? failures : [apart]).map((text) => `${match}: ${text}`),
      });
    }
    return checked;
  }
}
