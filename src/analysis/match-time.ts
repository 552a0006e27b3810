// When a source's match was, and when its robot was out of sight.
import { complement, endingAt, hullOf, includesTime, intersect, type TimeRange, union } from "../platform/spans.ts";
import type { Recording } from "../recording/recording.ts";
import { type ModeSpan, robotModes, spansInMode } from "./robot-modes.ts";
import type { Player, Roles } from "./roles/roles.ts";
import { isOfStation } from "./roles/table.ts";
import { Witnesses } from "./roles/witnesses.ts";

/** A program takes a while to get to all that it logs. */
const LATE_START_US = 5e6;

/** A match is over by then, so an enable after this is not its second half. */
const MATCH_US = 180e6;
/** Far longer than the pause after autonomous. */
const BETWEEN_PLAYS_US = 20e6;

/** A match, a replay of it, or a trial in the pit. */
export interface Play extends TimeRange {
  isOnField: boolean;
}

function playsOf(enabled: readonly TimeRange[], onField: readonly TimeRange[]): Play[] {
  const plays: Play[] = [];
  const wasOnField = includesTime(onField);
  for (const { fromUs, toUs } of enabled) {
    const [last, isOnField] = [plays.at(-1), wasOnField((fromUs + toUs) / 2)];
    const mayBeNew = !last || fromUs - last.fromUs >= MATCH_US || (isOnField && !last.isOnField);
    if (!last || (mayBeNew && fromUs - last.toUs >= BETWEEN_PLAYS_US)) plays.push({ fromUs, toUs, isOnField });
    else Object.assign(last, { toUs, isOnField: last.isOnField || isOnField });
  }
  return plays;
}

export type Seen = Pick<Player, "path" | "signal" | "isSet"> & { isDerived?: boolean };

export class MatchTime {
  readonly range: TimeRange;
  /** Empty when the source does not say. */
  readonly modes: ModeSpan[];
  /** In order, with modes that follow each other made one. */
  readonly enabled: TimeRange[];
  /** From the first enable to the last disable, with the pauses between. */
  readonly span?: TimeRange;
  /** The parts of that span that are each a time of their own, which a battery may have been changed for. */
  readonly plays: Play[];
  /** When a Driver Station's log did not hear the robot, or lay between two of its files. */
  readonly outages: TimeRange[];
  readonly isEnabledAt: (timeUs: number) => boolean;

  /** The longer stretches for which a source that has modes tells none. */
  readonly #unknown: TimeRange[];
  readonly #recording: Recording;

  private constructor(recording: Recording, modes: ModeSpan[], contacts: Player[], fields: Player[]) {
    this.#recording = recording;
    this.range = recording.range ?? { fromUs: 0, toUs: 0 };
    this.modes = modes;
    const enabled = union(spansInMode(modes, "enabled"));
    this.isEnabledAt = includesTime(enabled);
    this.enabled = endingAt(enabled, this.range.toUs);
    this.span = enabled.length > 0 ? hullOf(this.enabled) : undefined;
    this.plays = playsOf(this.enabled, union(fields.flatMap(({ signal, isSet }) => signal.spansWhere(isSet))));
    this.#unknown = intersect(complement(modes), modes.length > 0 ? [this.range] : []).filter(
      ({ fromUs, toUs }) => toUs - fromUs > LATE_START_US,
    );
    const { all, blind } = this.inTurn(contacts, (contact) => this.unrecorded(contact));
    const lost = all.flatMap(({ signal, isSet, when }) =>
      intersect(
        signal.spansWhere((value) => !isSet(value)),
        when,
      ),
    );
    // Before its first file, a Driver Station was not yet listening.
    this.outages = all.length > 0 ? union([...lost, ...blind.filter(({ fromUs }) => fromUs > -Infinity)]) : [];
  }

  static async of(recording: Recording, roles: Roles): Promise<MatchTime> {
    const contacts = (await roles.players("contact")).filter(({ path }) => isOfStation(path));
    return new MatchTime(recording, await robotModes(recording), contacts, await roles.players("fieldAttached"));
  }

  /** In order: when nothing was recorded of a signal. */
  unrecorded({ path, signal, isDerived }: Seen): TimeRange[] {
    const startUs = Math.min(
      ...this.#recording.named(path).map(({ firstUs }) => firstUs),
      signal.times[0],
      signal.absences.timesUs[0] ?? Infinity,
    );
    const isLate = !isDerived && startUs > this.range.fromUs + LATE_START_US;
    return union([...(isLate ? [{ fromUs: -Infinity, toUs: startUs }] : []), ...signal.lapses.blind]);
  }

  /** In order: when nothing listened to a path's channel. */
  unheard(path: string): TimeRange[] {
    const channel = this.#recording.catalog.channelOf(path);
    return channel ? this.#recording.unheard(channel) : [];
  }

  /** In order: when a signal tells nothing of the robot. A Driver Station repeats what it last heard. */
  blindOf(seen: Seen): TimeRange[] {
    return union([...this.unrecorded(seen), ...(isOfStation(seen.path) ? this.outages : [])]);
  }

  inTurn(players: readonly Player[], blindOf = (player: Player) => this.blindOf(player)): Witnesses {
    return new Witnesses(players, blindOf, this.range);
  }

  /** Whether the source has modes, but none for this time. */
  lacksModeAt(timeUs: number): boolean {
    return this.#unknown.some(({ fromUs, toUs }) => fromUs <= timeUs && timeUs < toUs);
  }

  /** The parts of spans, which are in order, that are not known to lie before or after the match. */
  whileInPlay<T extends TimeRange>(spans: readonly T[]): T[] {
    const inPlay = union([...(this.span ? [this.span] : []), ...this.#unknown]);
    return this.modes.length === 0 ? [...spans] : intersect(spans, inPlay);
  }

  /** True too when the source does not say, so that nothing is played down on a guess. */
  mayBeEnabledAt(timeUs: number): boolean {
    return this.modes.length === 0 || this.isEnabledAt(timeUs);
  }

  /** The parts of spans, which are in order, in which the robot may have been enabled. */
  whileEnabled(spans: readonly TimeRange[]): TimeRange[] {
    return this.modes.length === 0 ? [...spans] : intersect(spans, this.enabled);
  }

  isInSpan(timeUs: number): boolean {
    return this.span !== undefined && timeUs >= this.span.fromUs && timeUs <= this.span.toUs;
  }
}
