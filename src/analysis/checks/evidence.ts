import { countBelow, countUpTo } from "../../platform/search.ts";
import type { TimeRange } from "../../platform/spans.ts";
import { ALL_TIME, complement, endingAt, includesTime, intersect, totalUs, union } from "../../platform/spans.ts";
import { leafFacts, type Member } from "../../recording/members/catalog.ts";
import type { Recording } from "../../recording/recording.ts";
import type { Signal } from "../../recording/signal.ts";
import { asNumbers } from "../as-numbers.ts";
import { isTrue } from "../formula/functions.ts";
import { robotModes, spansInMode } from "../robot-modes.ts";

export interface NamedSignal {
  path: string;
  signal: Signal;
}

export type NameTest = Pick<RegExp, "test">;

export interface ConsoleLine {
  path: string;
  timeUs: number;
  text: string;
}

/** All that the program printed, as DataLogManager and AdvantageKit keep it. */
const CONSOLE = /^(NT:\/?)?console$|(^|\/)RealOutputs\/Console$|^\/DSEvents$/i;
/** Only what the program chose to log. */
const MESSAGES = /^(NT:\/?)?messages$/i;

/** A program takes a while to get to all that it logs. */
const LATE_START_US = 5e6;

/** What the rules look at, and the ways of looking that they share. */
export class Evidence {
  readonly recording: Recording;
  readonly range: TimeRange;
  readonly knowsModes: boolean;
  readonly isEnabledAt: (timeUs: number) => boolean;
  /** The time that matters: while enabled, and any gap that may have hidden more of that. All, if it never was. */
  readonly #match: TimeRange[];
  /** For each signal that the present rule has looked at, when it could not be seen. */
  #blind: (readonly TimeRange[])[] = [];
  readonly #startsUs = new Map<Signal, number>();
  #lines?: Promise<ConsoleLine[]>;

  private constructor(recording: Recording, enabled: TimeRange[] | undefined) {
    this.recording = recording;
    this.range = recording.range ?? { fromUs: 0, toUs: 0 };
    this.knowsModes = enabled !== undefined;
    this.isEnabledAt = includesTime(enabled ?? []);
    const hidden = recording.link.gaps.filter(({ fromUs }) => this.isEnabledAt(fromUs - 1));
    this.#match = intersect(enabled?.length ? union([...enabled, ...hidden]) : ALL_TIME, [this.range]);
  }

  static async of(recording: Recording): Promise<Evidence> {
    const modes = await robotModes(recording);
    return new Evidence(recording, modes.length > 0 ? spansInMode(modes, "enabled") : undefined);
  }

  /** True too when the source does not say, so that nothing is played down on a guess. */
  mayBeEnabledAt(timeUs: number): boolean {
    return !this.knowsModes || this.isEnabledAt(timeUs);
  }

  /** The channels with samples whose names match. With `member`, that member of each. */
  async find(name: NameTest, member = ""): Promise<NamedSignal[]> {
    const { channels, catalog } = this.recording;
    const names = new Set(
      channels.filter((channel) => channel.count > 0 && name.test(channel.name)).map((channel) => channel.name),
    );
    const members = await Promise.all([...names].map((found) => catalog.find(found + member)));
    const leaves = members.filter((found): found is Member => found !== undefined && leafFacts(found) !== undefined);
    const signals = await this.recording.signals(leaves);
    for (const [i, { parts }] of leaves.entries())
      this.#startsUs.set(signals[i], Math.min(...parts.map(({ channel }) => channel.firstUs)));
    return leaves.map(({ path }, i) => ({ path, signal: signals[i] })).filter(({ signal }) => signal.length > 0);
  }

  async numbers(name: NameTest, member = ""): Promise<NamedSignal[]> {
    const found = await this.find(name, member);
    return found
      .map(({ path, signal }) => ({ path, signal: asNumbers(signal) }))
      .filter(({ signal }) => !signal.isText);
  }

  spans(signal: Signal, test = isTrue): TimeRange[] {
    const startUs = this.#startsUs.get(signal) ?? -Infinity;
    const before = startUs > this.range.fromUs + LATE_START_US ? [{ fromUs: -Infinity, toUs: startUs }] : [];
    this.reliesOn([...before, ...signal.lapses.blind]);
    return endingAt(signal.spansWhere(test), this.range.toUs);
  }

  /** Notes that the present rule rests on something that could not be seen at these times. */
  reliesOn(blind: readonly TimeRange[]): void {
    this.#blind.push(union(blind));
  }

  /** After a rule: when it lacked any of its signals, and whether each was missing for most of the time that there was. */
  takeUnseen(): { spans: TimeRange[]; sawLittle: boolean } {
    const all = this.#blind.splice(0);
    const connected = intersect(this.#match, complement(this.recording.link.gaps));
    const isMostlyBlind = (blind: readonly TimeRange[]): boolean =>
      2 * totalUs(intersect(connected, blind)) > totalUs(connected);
    const spans = intersect(this.#match, union(all.flat())).filter(({ fromUs, toUs }) => fromUs < toUs);
    return { spans, sawLittle: all.length > 0 && all.every(isMostlyBlind) };
  }

  get hasConsole(): boolean {
    return this.recording.channels.some(({ name, count }) => count > 0 && CONSOLE.test(name));
  }

  async linesMatching(pattern: RegExp): Promise<ConsoleLine[]> {
    this.#lines ??= this.#readLines();
    for (const channel of this.recording.channels)
      if (channel.count > 0 && CONSOLE.test(channel.name)) this.reliesOn(this.recording.lapses(channel).blind);
    return (await this.#lines).filter(({ text }) => pattern.test(text));
  }

  async #readLines(): Promise<ConsoleLine[]> {
    // A logged message is printed too, so with a console it would count twice.
    const found = [...(await this.find(CONSOLE)), ...(await this.find(MESSAGES))].filter(({ signal }) => signal.isText);
    const printed = new Set<string>();
    return found.flatMap(({ path, signal }) => {
      const lines: ConsoleLine[] = [];
      const isConsole = CONSOLE.test(path);
      for (let i = 0; i < signal.length; i++) {
        for (const line of String(signal.valueAt(i)).split("\n")) {
          const text = line.trim().slice(0, 300);
          if (isConsole) printed.add(text);
          if (text !== "" && (isConsole || !printed.has(text))) lines.push({ path, timeUs: signal.times[i], text });
        }
      }
      return lines;
    });
  }
}

/** The lowest and highest value that a signal holds in a span. */
export function extremesIn(signal: Signal, { fromUs, toUs }: TimeRange): [number, number] {
  const { times, values, length } = signal;
  const first = countBelow(times, fromUs, length);
  // Of the samples at its end, the last is what follows the span, unless the span is that moment.
  const end = countUpTo(times, toUs, length);
  const last = times[end - 1] === toUs && toUs > fromUs ? end - 1 : end;
  let [lowest, highest] = [Infinity, -Infinity];
  for (let i = times[first] !== fromUs && signal.holds(first - 1, fromUs) ? first - 1 : first; i < last; i++) {
    if (values[i] < lowest) lowest = values[i];
    if (values[i] > highest) highest = values[i];
  }
  return [lowest, highest];
}

export const moment = (timeUs: number): TimeRange => ({ fromUs: timeUs, toUs: timeUs });
