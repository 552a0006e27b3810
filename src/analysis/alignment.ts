// Finds the offset between two logs' clocks, from their dates and from when the robot was enabled and disabled.
import { countBelow } from "../platform/search.ts";
import { includesTime, shifted, type TimeRange, union } from "../platform/spans.ts";
import type { Recording } from "../recording/recording.ts";
import { matchInfo } from "./match-info.ts";
import { robotModes } from "./robot-modes.ts";

/** Two logs see one edge a packet and a loop apart, and a Driver Station's records drift a little. */
const SAME_EDGE_US = 150_000;
/** How far a clock that the Driver Station has set, and the time in a file's name, can be off. */
const CLOCK_ERROR_US = 5e6;
const NAME_ERROR_US = 30e6;
/** Logs that are further apart than this by their dates have nothing to do with each other. */
const FURTHEST_APART_US = 600e6;
/** A match is replayed by the next day. A clock in the wrong time zone is off by whole half hours. */
const LATEST_REPLAY_US = 36 * 3600e6;
const ZONE_STEP_US = 1800e6;
/** Every pair of edges is a candidate, so of a long practice only so many are tried. All still count. */
const MOST_TRIED_EDGES = 60;

export interface Clock {
  range: TimeRange;
  /** Unix microseconds at time 0, and whether that is only from a file's name. */
  wallClockUs?: number;
  isRough?: boolean;
  match?: string;
  /** When the robot was enabled, and disabled. */
  edgesUs: [enables: number[], disables: number[]];
  /** When the log knew the mode. */
  known: TimeRange[];
}

export interface Alignment {
  /** Added to the second log's times, it gives the first's. */
  offsetUs: number;
  by: "date and edges" | "edges" | "date" | "hand";
  /** How it was found and how well it fits, for people. */
  how: string;
}

export async function clockOf(recording: Recording): Promise<Clock> {
  const modes = await robotModes(recording);
  const { wallClockUs, isDateRough, match } = await matchInfo(recording);
  const range = recording.range ?? { fromUs: 0, toUs: 0 };
  const edgesUs: Clock["edgesUs"] = [[], []];
  for (const [i, { mode, fromUs }] of modes.entries()) {
    const before = modes[i - 1];
    if (before?.toUs === fromUs && (before.mode === "disabled") !== (mode === "disabled"))
      edgesUs[Number(mode === "disabled")].push(fromUs);
  }
  const known = union(modes).map(({ fromUs, toUs }) => ({
    fromUs: fromUs + SAME_EDGE_US,
    toUs: Math.min(toUs, range.toUs) - SAME_EDGE_US,
  }));
  return { range, wallClockUs, isRough: isDateRough, match, edgesUs, known };
}

interface Fit {
  offsetUs: number;
  /** Pairs of edges, and the largest distance in one. */
  matched: number;
  errorUs: number;
  /** Each log's edges that the other should have seen too. */
  missed: [number, number];
}

function nearest(sorted: number[], timeUs: number): number {
  const next = countBelow(sorted, timeUs);
  return timeUs - (sorted[next - 1] ?? -Infinity) < (sorted[next] ?? Infinity) - timeUs
    ? sorted[next - 1]
    : sorted[next];
}

/** For each of a log's edges: how much later it is than the other's same edge, and how many have none though they should. */
function compare(own: Clock, other: Clock, offsetUs: number): { distancesUs: number[]; missed: number } {
  const isKnown = includesTime(other.known);
  const distancesUs: number[] = [];
  let missed = 0;
  for (const kind of [0, 1]) {
    for (const timeUs of own.edgesUs[kind]) {
      const distanceUs = timeUs - offsetUs - nearest(other.edgesUs[kind], timeUs - offsetUs);
      if (Math.abs(distanceUs) <= SAME_EDGE_US) distancesUs.push(distanceUs);
      else if (isKnown(timeUs - offsetUs)) missed++;
    }
  }
  return { distancesUs, missed };
}

/** Looks from both sides, so that swapping the logs only changes the sign. */
function fitNear(a: Clock, b: Clock, guessUs: number): Fit {
  const [forth, back] = [compare(a, b, guessUs), compare(b, a, -guessUs)];
  const offsetsUs = [
    ...forth.distancesUs.map((us) => guessUs + us),
    ...back.distancesUs.map((us) => guessUs - us),
  ].sort((x, y) => x - y);
  const { length } = offsetsUs;
  const offsetUs = length === 0 ? guessUs : Math.trunc((offsetsUs[(length - 1) >> 1] + offsetsUs[length >> 1]) / 2);
  return {
    offsetUs,
    matched: Math.min(forth.distancesUs.length, back.distancesUs.length),
    errorUs: length === 0 ? 0 : Math.max(offsetUs - offsetsUs[0], offsetsUs[length - 1] - offsetUs),
    missed: [forth.missed, back.missed],
  };
}

/** The best first. */
function fitsOf(a: Clock, b: Clock): Fit[] {
  const tried = (edges: number[]): number[] =>
    edges.filter((_, i) => i % Math.ceil(edges.length / MOST_TRIED_EDGES) === 0);
  const guessesUs = [0, 1].flatMap((kind) => [
    ...tried(a.edgesUs[kind]).flatMap((x) => b.edgesUs[kind].map((y) => x - y)),
    ...tried(b.edgesUs[kind]).flatMap((y) => a.edgesUs[kind].map((x) => x - y)),
  ]);
  return [...new Set(guessesUs)]
    .map((guessUs) => fitNear(a, b, guessUs))
    .sort(
      (x, y) =>
        y.matched - x.matched ||
        missedIn(x) - missedIn(y) ||
        x.errorUs - y.errorUs ||
        Math.abs(x.offsetUs) - Math.abs(y.offsetUs),
    );
}

const missedIn = ({ missed }: Fit): number => missed[0] + missed[1];

/** One log may have enables that the other never saw, but if both do, they are of different sessions. */
const isBelievable = ({ matched, missed }: Fit): boolean => matched > 0 && 4 * Math.min(...missed) <= matched;

function lengthText(us: number): string {
  const seconds = Math.abs(us) / 1e6;
  if (seconds < 1) return `${Math.max(1, Math.ceil(seconds * 1000))} ms`;
  if (seconds < 120) return `${seconds.toFixed(1)} s`;
  return seconds < 7200
    ? `${Math.round(seconds / 60)} minutes`
    : seconds < 172_800
      ? `${Math.round(seconds / 3600)} hours`
      : `${Math.round(seconds / 86_400)} days`;
}

function edgesText(fit: Fit): string {
  const edges =
    fit.matched === 1
      ? "one enable edge"
      : `${fit.matched} enable edges, which agree to within ${lengthText(fit.errorUs)}`;
  return missedIn(fit) === 0 ? edges : `${edges} (${missedIn(fit)} more are in one log only)`;
}

/** The one fit that the edges allow, or why there is none. */
function byEdgesAlone(fits: Fit[]): Fit | string {
  const [best] = fits.filter(isBelievable);
  if (!best)
    return fits.length === 0 ? "they have no enable or disable to compare" : "their enables do not fit each other";
  const others = fits.filter(({ offsetUs }) => Math.abs(offsetUs - best.offsetUs) > 2 * SAME_EDGE_US);
  if (best.matched === 1 && (others.length > 0 || missedIn(best) > 0)) return "their enables do not fit each other";
  const isAsGood = (other: Fit): boolean => other.matched >= best.matched && missedIn(other) <= missedIn(best);
  return others.some(isAsGood) ? "their enables fit in more than one way" : best;
}

/** Or why nothing fits. It never guesses. */
export function align(a: Clock, b: Clock): Alignment | string {
  const fits = fitsOf(a, b);
  const alone = byEdgesAlone(fits);
  if (a.wallClockUs === undefined || b.wallClockUs === undefined) {
    const lack = a.wallClockUs === b.wallClockUs ? "neither has a date" : "one has no date";
    if (typeof alone === "string") return `${lack}, and ${alone}`;
    if (a.match && b.match && a.match !== b.match) return `they are of different matches, ${a.match} and ${b.match}`;
    return { offsetUs: alone.offsetUs, by: "edges", how: `by ${edgesText(alone)}; ${lack}` };
  }

  const byDateUs = b.wallClockUs - a.wallClockUs;
  const isRough = a.isRough || b.isRough;
  const offBy = ({ offsetUs }: Fit): number => Math.abs(offsetUs - byDateUs);
  const [near] = fits
    .filter((fit) => isBelievable(fit) && offBy(fit) <= (isRough ? NAME_ERROR_US : CLOCK_ERROR_US))
    .sort((x, y) => y.matched - x.matched || missedIn(x) - missedIn(y) || offBy(x) - offBy(y));
  if (near && !(typeof alone !== "string" && missedIn(near) > 0 && alone.matched > 2 * near.matched))
    return {
      offsetUs: near.offsetUs,
      by: "date and edges",
      how: `by their dates, corrected by ${lengthText(offBy(near))} from ${edgesText(near)}`,
    };

  const other = shifted(b.range, byDateUs);
  const apartUs = Math.max(other.fromUs - a.range.toUs, a.range.fromUs - other.toUs);
  const contradicts = Math.min(...fitNear(a, b, byDateUs).missed) > 0;
  const areOthers = a.match && b.match && a.match !== b.match;
  // On a field the Driver Station has set the robot's clock, so two dates of one match are two plays of it.
  const zoneErrorUs =
    typeof alone === "string" ? Infinity : offBy(alone) - Math.round(offBy(alone) / ZONE_STEP_US) * ZONE_STEP_US;
  const isReplay =
    a.match !== undefined &&
    a.match === b.match &&
    !isRough &&
    apartUs < LATEST_REPLAY_US &&
    Math.abs(zoneErrorUs) > CLOCK_ERROR_US;
  const isFar = apartUs > FURTHEST_APART_US && !isReplay;
  // Every match has the same enables, so they overrule only dates that cannot be right.
  if (
    typeof alone !== "string" &&
    alone.matched > 1 &&
    !areOthers &&
    (contradicts || isRough || isFar || missedIn(fitNear(a, b, byDateUs)) > 0)
  ) {
    const doubt = `Their dates differ from that by ${lengthText(offBy(alone))}: make sure that they are of the same session`;
    return { offsetUs: alone.offsetUs, by: "edges", how: `by ${edgesText(alone)}. ${doubt}` };
  }
  if (isFar)
    return areOthers
      ? `they are of different matches, ${a.match} and ${b.match}`
      : `their dates are ${lengthText(apartUs)} apart`;
  if (contradicts) return "their enables contradict their dates";
  if (isRough)
    return `one has its date only from its name, which can be seconds off, and ${typeof alone === "string" ? alone : "one enable edge is too little"}`;
  const overlap = apartUs > 0 ? `; they do not overlap, but lie ${lengthText(apartUs)} apart` : "";
  return {
    offsetUs: byDateUs,
    by: "date",
    how: `by their dates alone, so only as well as their clocks agreed${overlap}`,
  };
}
