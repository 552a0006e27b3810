import type { TimeRange } from "../../log/time-census.ts";
import { countBelow } from "../../platform/search.ts";
import { leafFacts, type Member } from "../../recording/members/catalog.ts";
import type { Recording } from "../../recording/recording.ts";
import type { Signal } from "../../recording/signal.ts";
import { robotModes, spansInMode } from "../robot-modes.ts";
import { endingAt, includesTime, spansWhere, whileConnected } from "../spans.ts";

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
const CONSOLE = /^(NT:\/?)?console$|(^|\/)RealOutputs\/Console$/i;
/** Only what the program chose to log. */
const MESSAGES = /^(NT:\/?)?messages$/i;

/** What the rules look at, and the ways of looking that they share. */
export class Evidence {
  readonly recording: Recording;
  readonly run: TimeRange;
  readonly knowsModes: boolean;
  readonly isEnabledAt: (timeUs: number) => boolean;
  #lines?: Promise<ConsoleLine[]>;

  private constructor(recording: Recording, enabled: TimeRange[] | undefined) {
    this.recording = recording;
    this.run = recording.log.range ?? { fromUs: 0, toUs: 0 };
    this.knowsModes = enabled !== undefined;
    this.isEnabledAt = includesTime(enabled ?? []);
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
    return leaves.map(({ path }, i) => ({ path, signal: signals[i] })).filter(({ signal }) => signal.length > 0);
  }

  async numbers(name: NameTest, member = ""): Promise<NamedSignal[]> {
    return (await this.find(name, member)).filter(({ signal }) => !signal.isText);
  }

  spans(signal: Signal, test?: (value: number) => boolean): TimeRange[] {
    return endingAt(whileConnected(this.recording, spansWhere(signal, test)), this.run.toUs);
  }

  get hasConsole(): boolean {
    return this.recording.channels.some(({ name, count }) => count > 0 && CONSOLE.test(name));
  }

  async linesMatching(pattern: RegExp): Promise<ConsoleLine[]> {
    this.#lines ??= this.#readLines();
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
export function extremesIn({ times, values, length }: Signal, { fromUs, toUs }: TimeRange): [number, number] {
  const first = countBelow(times, fromUs, length);
  let [lowest, highest] = [Infinity, -Infinity];
  for (
    let i = times[first] === fromUs ? first : Math.max(0, first - 1);
    i < length && (times[i] < toUs || times[i] <= fromUs);
    i++
  ) {
    if (values[i] < lowest) lowest = values[i];
    if (values[i] > highest) highest = values[i];
  }
  return [lowest, highest];
}

export const moment = (timeUs: number): TimeRange => ({ fromUs: timeUs, toUs: timeUs });
