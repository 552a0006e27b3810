// Which logs belong to which match.
import type { Identity } from "./jobs/identify.ts";
import type { LogToOpen } from "./season.ts";

/** A match that is replayed the next morning is still that match, but a week later it is another event's. */
const SAME_EVENT_US = 36 * 3600e6;
const RECORD_US = 20_000;

export interface KnownLog extends Identity {
  path: string;
  /** An old Driver Station wrote it, so its date is on the same clock as the others of its kind. */
  isStation: boolean;
}

export interface GatheredMatch {
  match: string;
  event?: string;
  /** In time order. */
  logs: KnownLog[];
}

const byTime = (a: KnownLog, b: KnownLog): number =>
  (a.fromUs ?? Number.MAX_VALUE) - (b.fromUs ?? Number.MAX_VALUE) || (a.path < b.path ? -1 : 1);

function belongsTo({ match, event, logs }: GatheredMatch, log: KnownLog): boolean {
  const isOtherEvent =
    event !== undefined && log.event !== undefined && event.toLowerCase() !== log.event.toLowerCase();
  const isMuchLater = (log.fromUs ?? 0) - (logs[0].fromUs ?? Infinity) > SAME_EVENT_US;
  return match === log.match && !isOtherEvent && !isMuchLater;
}

const overlapUs = (a: KnownLog, b: KnownLog): number =>
  Math.max(0, Math.min(a.toUs ?? 0, b.toUs ?? 0) - Math.max(a.fromUs ?? Infinity, b.fromUs ?? Infinity));

/** In the order in which they began. A robot's log that names no match goes with the one that it was written during. */
export function gatherMatches(all: readonly KnownLog[]): GatheredMatch[] {
  const matches: GatheredMatch[] = [];
  const logs = all.toSorted(byTime);
  for (const log of logs) {
    if (log.match === undefined) continue;
    const own = matches.findLast((one) => belongsTo(one, log));
    if (own) own.event ??= log.event;
    if (own) own.logs.push(log);
    else matches.push({ match: log.match, event: log.event, logs: [log] });
  }
  for (const log of logs.filter(({ match, isStation }) => match === undefined && !isStation)) {
    const shares = matches.map(({ logs: named }) =>
      named.reduce((sum, other) => sum + (other.match ? overlapUs(log, other) : 0), 0),
    );
    const most = Math.max(0, ...shares);
    if (most > 0) matches[shares.indexOf(most)].logs.push(log);
  }
  for (const { logs: own } of matches) own.sort(byTime);
  return matches;
}

/** A copy of a file, such as one in a backup folder, would count everything twice. */
const withoutCopies = (logs: readonly KnownLog[]): KnownLog[] =>
  logs.filter(
    (log) =>
      log.fromUs === undefined ||
      !logs.some(
        (other) =>
          other.isStation === log.isStation &&
          other.fromUs === log.fromUs &&
          ((other.toUs ?? 0) > (log.toUs ?? 0) || (other.toUs === log.toUs && other.path < log.path)),
      ),
  );

/** On the clock of the Driver Station's first file, or else of the robot's. */
export function joinOf(logs: readonly KnownLog[]): LogToOpen {
  const distinct = withoutCopies(logs);
  const stations = distinct.filter(({ isStation }) => isStation);
  let freeUs = 0;
  const placed = stations.map(({ path, fromUs = 0, toUs = 0 }) => {
    // Records are counted and not timed, so a file may seem to reach into the next, which would then not continue it.
    const offsetUs = Math.max(freeUs, fromUs - (stations[0].fromUs ?? 0));
    freeUs = offsetUs + toUs - fromUs + RECORD_US;
    return { path, offsetUs, how: "by the Driver Station's clock" };
  });
  const [first, ...joins] = [
    ...placed,
    ...distinct.filter(({ isStation }) => !isStation).map(({ path }) => ({ path })),
  ];
  return { path: first.path, joins };
}
