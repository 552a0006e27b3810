import type { TimeRange } from "../../platform/spans.ts";
import { ALL_TIME, complement, endingAt, hullOf, intersect, totalUs, union } from "../../platform/spans.ts";
import type { Recording } from "../../recording/recording.ts";
import { MATCH_PATHS, matchInfo } from "../match-info.ts";
import { MatchTime, type Seen } from "../match-time.ts";
import { Power } from "../power.ts";
import { MODE_PATHS } from "../robot-modes.ts";
import { Roles } from "../roles/roles.ts";
import { isOfStation, ROLES, type Role } from "../roles/table.ts";
import type { TeamRobot } from "../roles/team-robot.ts";
import { type ConsoleLine, readConsole } from "./console.ts";

/** No rule needs these as signals, unless the battery sags. */
const READ_WHEN_NEEDED: readonly Role[] = ["pose", "motorCurrent", "alerts"];

/** What the rules ask for by names that are the same in every log of its kind. */
export const USUAL_PATHS = [...MODE_PATHS, ...MATCH_PATHS, "console", "messages", "DS:estop"];

/** What the rules look at, and the ways of looking that they share. */
export class Evidence {
  readonly recording: Recording;
  readonly roles: Roles;
  readonly time: MatchTime;
  readonly power: Power;
  readonly range: TimeRange;
  /** The source names a match. */
  readonly isMatch: boolean;
  /** The time that matters: while enabled, and any gap that may have hidden more of that. All, if it never was. */
  readonly #match: TimeRange[];
  /** When nothing at all was heard of the robot. */
  readonly #away: TimeRange[];
  /** For each signal that the present rule has looked at, when it could not be seen. */
  #blind: (readonly TimeRange[])[] = [];
  readonly #shared = new Map<unknown, Promise<unknown>>();

  private constructor(recording: Recording, roles: Roles, time: MatchTime, power: Power, isMatch: boolean) {
    [this.recording, this.roles, this.time, this.power, this.isMatch] = [recording, roles, time, power, isMatch];
    this.range = time.range;
    this.#away = union([...recording.link.gaps, ...time.outages]);
    const hidden = this.#away.filter(({ fromUs }) => time.isEnabledAt(fromUs - 1));
    const heard = intersect(complement(time.outages), [this.range]);
    const all = time.outages.length > 0 && heard.length > 0 ? [hullOf(heard)] : ALL_TIME;
    this.#match = intersect(time.span ? union([...time.enabled, ...hidden]) : all, [this.range]);
  }

  static async of(recording: Recording, robot?: TeamRobot): Promise<Evidence> {
    const roles = await Roles.of(recording, robot);
    await roles.prepare(
      (Object.keys(ROLES) as Role[]).filter((role) => !READ_WHEN_NEEDED.includes(role)),
      MODE_PATHS,
    );
    const time = await MatchTime.of(recording, roles);
    const { match } = await matchInfo(recording);
    return new Evidence(recording, roles, time, await Power.of(roles, time), match !== undefined);
  }

  /** Works out, once, something that several rules need. */
  shared<T>(find: (evidence: Evidence) => Promise<T>): Promise<T> {
    if (!this.#shared.has(find)) this.#shared.set(find, find(this));
    return this.#shared.get(find) as Promise<T>;
  }

  /** When a flag is up, or a value passes a test. The present rule now rests on that signal. */
  spans(seen: Seen, test = seen.isSet): TimeRange[] {
    this.reliesOn(this.time.blindOf(seen));
    const spans = seen.signal.spansWhere(test);
    // A Driver Station repeats what it last heard.
    return endingAt(isOfStation(seen.path) ? intersect(spans, complement(this.time.outages)) : spans, this.range.toUs);
  }

  /** Notes that the present rule rests on something that could not be seen at these times. */
  reliesOn(blind: readonly TimeRange[]): void {
    this.#blind.push(union(blind));
  }

  /** For a rule that looks at whatever the robot sent. */
  reliesOnRobot(): void {
    this.reliesOn(this.#away);
  }

  /** After a rule: when it lacked any of its signals, and whether each was missing for most of the time that there was. */
  takeUnseen(): { spans: TimeRange[]; sawLittle: boolean } {
    const all = this.#blind.splice(0);
    const connected = intersect(this.#match, complement(this.#away));
    const wasNeverHeard = this.time.outages.length > 0 && totalUs(connected) === 0;
    const isMostlyBlind = (blind: readonly TimeRange[]): boolean =>
      wasNeverHeard ? blind.length > 0 : 2 * totalUs(intersect(connected, blind)) > totalUs(connected);
    const spans = intersect(this.#match, union(all.flat())).filter(({ fromUs, toUs }) => fromUs < toUs);
    return { spans, sawLittle: all.length > 0 && all.every(isMostlyBlind) };
  }

  get hasConsole(): boolean {
    return this.roles.named("console").length > 0;
  }

  /** The present rule now rests on the console. */
  async linesMatching(pattern: RegExp, unless: readonly RegExp[] = []): Promise<ConsoleLine[]> {
    for (const { path, signal } of await this.roles.players("console"))
      this.reliesOn([...signal.lapses.blind, ...(isOfStation(path) ? this.time.outages : [])]);
    return this.linesInPassing(pattern, unless);
  }

  /** For lines that only add to what a rule sees elsewhere. In time order. */
  async linesInPassing(pattern: RegExp, unless: readonly RegExp[] = []): Promise<ConsoleLine[]> {
    return (await this.shared(readConsole))
      .filter(({ text }) => pattern.test(text) && !unless.some((other) => other.test(text)))
      .flatMap(({ path, text, place, timesUs }) => timesUs.map((timeUs) => ({ path, text, place, timeUs })))
      .sort((a, b) => a.timeUs - b.timeUs);
  }
}
