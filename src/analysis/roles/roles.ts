// Finds what plays each role in a source. Rules, the match table and the page all ask here.
import { totalUs } from "../../platform/spans.ts";
import { leafFacts, type Member } from "../../recording/members/catalog.ts";
import type { Recording } from "../../recording/recording.ts";
import type { Signal } from "../../recording/signal.ts";
import { asNumbers } from "../as-numbers.ts";
import { type Part, partsOf } from "./parts.ts";
import { mayBeBattery, withoutRepeats } from "./readings.ts";
import { isOfStation, ROLES, type Role, type Way } from "./table.ts";
import type { TeamRobot } from "./team-robot.ts";

const MOST_GUESSES = 12;
/** Their signals are words, whatever else their channel has held. */
const TEXT_ROLES: readonly Role[] = ["console", "messages", "sysIdState"];

export interface Player {
  path: string;
  signal: Signal;
  /** Players that were found in the same way have the same rank. The lowest is the most trusted. */
  rank: number;
  /** Whether a flag is up. */
  isSet(value: number): boolean;
}

interface Candidate {
  path: string;
  way: Way;
  rank: number;
}

export const channelNumberOf = (path: string): number => Number(/\d+$/.exec(path)?.[0]);

/** One look at a source. For a live one, make another to see what is new. */
export class Roles {
  readonly #recording: Recording;
  readonly robot?: TeamRobot;
  readonly #parts: Part[];
  readonly #awaited: Part[];
  readonly #paths: Set<string>;
  readonly #candidates = new Map<Role, Candidate[]>();
  readonly #players = new Map<Role, Promise<Player[]>>();

  private constructor(recording: Recording, robot?: TeamRobot) {
    this.#recording = recording;
    this.robot = robot;
    const parts = partsOf(recording);
    this.#parts = parts.filter(({ samples }) => samples > 0);
    this.#awaited = parts.filter(({ samples }) => samples === 0);
    this.#paths = new Set(parts.map(({ path }) => path));
  }

  /** Of the channels whose members only decoding reveals, those that are known to play roles are decoded. */
  static async of(recording: Recording, robot?: TeamRobot): Promise<Roles> {
    await recording.discover(recording.channels.filter(({ derivedFrom, name }) => derivedFrom || isOfStation(name)));
    return new Roles(recording, robot);
  }

  /** By name, type and unit alone, the most trusted first. Nothing is read. */
  named(role: Role): string[] {
    return this.#candidatesOf(role).flatMap(({ path, way }) => (way.isGuess ? [] : [path]));
  }

  /** For showing: the most trusted first. Values are read only for a role that they decide. */
  async paths(role: Role): Promise<string[]> {
    if (role === "powerChannel") return this.#hubChannels()[0] ?? [];
    const ways: Way[] = ROLES[role];
    const found = ways.some(({ fits }) => fits) ? (await this.players(role)).map(({ path }) => path) : this.named(role);
    if (found.length > 0) return found;
    // Showing one of these has the robot asked for it.
    const has = (path: string): boolean => this.#paths.has(path);
    const awaited = ways.flatMap((way) => (way.isGuess ? [] : this.#awaited.filter((part) => way.matches(part, has))));
    return [...new Set(awaited.map(({ path }) => path))];
  }

  /** With their signals, the most trusted first. */
  players(role: Role): Promise<Player[]> {
    const players = this.#players.get(role) ?? this.#find(role);
    this.#players.set(role, players);
    return players;
  }

  /** The power channels of each hub, the most trusted first. */
  async hubs(): Promise<Player[][]> {
    const others = this.#hubChannels().slice(1);
    return Promise.all([this.players("powerChannel"), ...others.map((paths) => this.#readHub(paths))]);
  }

  /** Reads, in one pass, what these roles and paths will need. */
  async prepare(roles: readonly Role[], paths: readonly string[] = []): Promise<void> {
    const own = this.robot?.battery ?? [];
    await this.signals([...roles.flatMap((role) => this.named(role)), ...paths].concat(own));
  }

  /** Nothing for a path that is no leaf with samples. */
  async signals(paths: readonly string[]): Promise<(Signal | undefined)[]> {
    const members = await Promise.all(paths.map((path) => this.#recording.catalog.find(path)));
    const isLeaf = (member?: Member): member is Member => member !== undefined && leafFacts(member) !== undefined;
    const signals = (await this.#recording.signals(members.filter(isLeaf))).values();
    return members
      .map((member) => (isLeaf(member) ? signals.next().value : undefined))
      .map((one) => (one?.length ? one : undefined));
  }

  /** What the team calls a power channel, beside its number. */
  channelName(path: string): string {
    const label = this.robot?.channels[channelNumberOf(path)];
    return `channel ${channelNumberOf(path)}${label ? ` (${label})` : ""}`;
  }

  #candidatesOf(role: Role): Candidate[] {
    const known = this.#candidates.get(role);
    if (known) return known;
    const found = new Map<string, Candidate>();
    const has = (path: string): boolean => this.#paths.has(path);
    for (const [rank, way] of (ROLES[role] as Way[]).entries()) {
      // A log may hold a stale copy beside the real one, and the stale one changes less.
      const matches = this.#parts.filter((part) => way.matches(part, has)).sort((a, b) => b.samples - a.samples);
      for (const { path } of matches) if (!found.has(path)) found.set(path, { path, way, rank });
    }
    this.#candidates.set(role, [...found.values()]);
    return [...found.values()];
  }

  /** Each hub's, or each copy's of one, the most trusted first. Only one may count at a time. */
  #hubChannels(): string[][] {
    const hubs = new Map<string, string[]>();
    for (const path of this.named("powerChannel")) {
      const hub = path.replace(/\d+$/, "");
      hubs.set(hub, [...(hubs.get(hub) ?? []), path]);
    }
    return [...hubs.values()].map((paths) => paths.sort((a, b) => channelNumberOf(a) - channelNumberOf(b)));
  }

  #readHub(paths: string[]): Promise<Player[]> {
    const way = { matches: () => true };
    return this.#read(
      "powerChannel",
      paths.map((path) => ({ path, way, rank: 0 })),
    );
  }

  async #find(role: Role): Promise<Player[]> {
    if (role === "powerChannel") return this.#readHub(this.#hubChannels()[0] ?? []);
    const all = this.#candidatesOf(role);
    const own =
      role === "battery" && this.robot?.battery && (await this.#recording.catalog.findAnyPrefix(this.robot.battery));
    const told = own ? [{ path: own.path, way: { matches: () => true, fits: mayBeBattery }, rank: -1 }] : [];
    const sure = all.filter(({ path, way }) => !way.isGuess && path !== told[0]?.path);
    const found = await this.#read(role, [...told, ...sure]);
    const guesses = found.some(({ path }) => !isOfStation(path))
      ? []
      : all.filter(({ way, path }) => way.isGuess && (found.length === 0 || !isOfStation(path)));
    const players = [...found, ...(await this.#read(role, guesses.slice(0, MOST_GUESSES)))];
    const range = this.#recording.range ?? { fromUs: 0, toUs: 0 };
    // A stale copy may have as many samples as the real one, but it has been closed.
    const lapsedUs = ({ signal }: Player): number =>
      totalUs(
        signal.lapses.blind.map(({ fromUs, toUs }) => ({ fromUs, toUs: Math.max(fromUs, Math.min(toUs, range.toUs)) })),
      );
    return players.sort((a, b) => a.rank - b.rank || b.signal.length - a.signal.length || lapsedUs(a) - lapsedUs(b));
  }

  async #read(role: Role, candidates: Candidate[]): Promise<Player[]> {
    const signals = await this.signals(candidates.map(({ path }) => path));
    const wantsText = TEXT_ROLES.includes(role);
    return candidates.flatMap(({ path, way: { fits, mask }, rank }, i) => {
      const signal = signals[i] && (wantsText ? signals[i] : asNumbers(signals[i]));
      if (!signal || signal.isText !== wantsText || fits?.(signal) === false) return [];
      const isSet = mask ? (value: number) => (value & mask) !== 0 : (value: number) => value > 0 || value < 0;
      return [{ path, signal: signal.facts.kind === "boolean" ? withoutRepeats(signal) : signal, rank, isSet }];
    });
  }
}
