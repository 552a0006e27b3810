// A formula is worked out in stages, each of which keeps a signal up to date with its inputs by redoing only the end.
import { countBelow } from "../../platform/search.ts";
import { intersect, totalUs } from "../../platform/spans.ts";
import { Lapses } from "../../recording/lapses.ts";
import { type ExactValue, Signal, type SignalFacts } from "../../recording/signal.ts";
import { SignalWalk } from "../signal-walk.ts";
import { Turns } from "./turns.ts";

export interface Stage {
  readonly output: Signal;
  update(): void;
  /** Lets go of what it keeps of the past. Nothing before that time may change any more. */
  forget?(beforeUs: number): void;
}

/** Tells from when a signal differs from the last time that it was asked. */
class ChangeWatch {
  readonly signal: Signal;
  #lapses?: Lapses;
  #generation = 0;
  #length = 0;
  #absences = 0;

  constructor(signal: Signal) {
    this.signal = signal;
  }

  /** Infinite when nothing has changed. */
  changedFromUs(): number {
    const { times, length, absences, generation, lapses, forgotten } = this.signal;
    const firstNew = this.#length - forgotten.samples;
    const fromUs = Math.min(
      lapses === this.#lapses ? this.signal.changedSince(this.#generation) : -Infinity,
      firstNew < length ? times[firstNew] : Infinity,
      absences.timesUs[this.#absences - forgotten.absences] ?? Infinity,
    );
    [this.#lapses, this.#generation] = [lapses, generation];
    [this.#length, this.#absences] = [length + forgotten.samples, absences.after.length + forgotten.absences];
    return fromUs;
  }
}

/** What an expression reads: each input's held value, and the time. */
export interface Moment {
  values: number[];
  timeUs: number;
  /** Set by an expression that finds text where it needs a number. The result then has no value. */
  isVoid: boolean;
}

function latestTurn({ sampled, taken }: SignalWalk, turns: Turns[]): number {
  let latest = 0;
  for (let i = 0; i < turns.length; i++) if (sampled[i]) latest = Math.max(latest, turns[i].at(taken[i] - 1));
  return latest;
}

/** Has a sample at each step of its inputs at which all have a value, and where all have one again after a lapse. */
export class PointwiseStage implements Stage {
  readonly output: Signal;
  readonly #watches: ChangeWatch[];
  readonly #evaluate: (moment: Moment) => ExactValue;
  readonly #turns?: { inputs: Turns[]; output: Turns };

  constructor(inputs: Signal[], facts: SignalFacts, evaluate: (moment: Moment) => ExactValue) {
    this.output = new Signal(facts);
    this.#watches = inputs.map((input) => new ChangeWatch(input));
    this.#evaluate = evaluate;
    const turns = inputs.map(Turns.of);
    if (turns.every((one) => one !== undefined)) this.#turns = { inputs: turns, output: new Turns(this.output) };
  }

  update(): void {
    const fromUs = Math.min(...this.#watches.map((watch) => watch.changedFromUs()));
    if (fromUs === Infinity) return;
    const { output } = this;
    const inputs = this.#watches.map(({ signal }) => signal);
    if (fromUs === -Infinity) output.lapses = Lapses.ofAll(inputs.map(({ lapses }) => lapses));
    output.rewind(fromUs);

    const walk = new SignalWalk(inputs, fromUs);
    const moment: Moment = { values: inputs.map(() => Number.NaN), timeUs: fromUs, isVoid: false };
    const hasAbsences = inputs.some(({ absences }) => absences.after.length > 0);
    let isHolding = output.length > 0 && output.absentAfter(output.length - 1) === Infinity;
    for (let resumeUs = output.lapses.resumesAfter(fromUs - 0.5); ; ) {
      const sampleUs = walk.nextUs;
      const timeUs = Math.min(sampleUs, resumeUs);
      if (isHolding && hasAbsences) {
        const absentUs = Math.min(...inputs.map((input, i) => input.absentAfter(walk.taken[i] - 1)));
        isHolding = absentUs === Infinity || absentUs > timeUs;
        if (!isHolding) output.absent(absentUs);
      }
      if (timeUs === Infinity) return;
      if (timeUs === resumeUs) resumeUs = output.lapses.resumesAfter(timeUs);
      if (timeUs < sampleUs && isHolding) continue;
      walk.step(timeUs);
      moment.timeUs = timeUs;
      moment.isVoid = false;
      for (let i = 0; i < inputs.length; i++) {
        const index = walk.held(i);
        if (index < 0) moment.isVoid = true;
        else moment.values[i] = inputs[i].values[index];
      }
      const value = moment.isVoid ? 0 : this.#evaluate(moment);
      if (!moment.isVoid) output.pushInTurn(timeUs, walk.turn, value);
      else if (isHolding) output.absent(timeUs);
      isHolding = !moment.isVoid;
      if (isHolding) this.#turns?.output.setLast(latestTurn(walk, this.#turns.inputs));
    }
  }
}

/** A function of a signal's past. */
export class HistoryStage implements Stage {
  readonly output = new Signal({ kind: "number", type: "formula" });
  readonly #watch: ChangeWatch;
  readonly #valueAt: (stage: HistoryStage, index: number) => number | undefined;
  /** Up to each sample: the held value times seconds, and the seconds in which it had a value. */
  readonly #areas: number[] = [];
  readonly #seconds: number[] = [];
  readonly #windowUs: number;
  readonly #turns?: { input: Turns; output: Turns };

  constructor(input: Signal, windowUs: number, valueAt: (stage: HistoryStage, index: number) => number | undefined) {
    this.#windowUs = windowUs;
    this.#watch = new ChangeWatch(input);
    this.#valueAt = valueAt;
    const turns = Turns.of(input);
    this.#turns = turns && { input: turns, output: new Turns(this.output) };
  }

  update(): void {
    const input = this.#watch.signal;
    const { times, length } = input;
    const fromUs = this.#watch.changedFromUs();
    if (fromUs === Infinity) return;
    this.output.lapses = input.lapses;
    this.output.rewind(fromUs);
    for (let i = countBelow(times, fromUs, length); ; i++) {
      const absentUs = input.absentAfter(i - 1);
      if (absentUs >= fromUs && absentUs < Infinity) this.output.absent(absentUs);
      if (i === length) return;
      [this.#areas[i], this.#seconds[i]] = i === 0 ? [0, 0] : this.#totalsAt(i - 1, times[i]);
      const value = this.#valueAt(this, i);
      if (value === undefined) continue;
      this.output.pushInTurn(times[i], input.turnOf(i), value);
      this.#turns?.output.setLast(this.#turns.input.at(i));
    }
  }

  forget(beforeUs: number): void {
    const count = this.#watch.signal.forget(beforeUs - this.#windowUs);
    this.#areas.splice(0, count);
    this.#seconds.splice(0, count);
    this.output.forget(beforeUs);
  }

  /** Since the last sample at an earlier time. */
  derivative(index: number): number | undefined {
    const { times, values } = this.#watch.signal;
    const before = times[index - 1] < times[index] ? index - 1 : countBelow(times, times[index], index) - 1;
    if (before < 0) return undefined;
    const elapsedUs = times[index] - times[before];
    const isUnbroken = this.#heldUs(before, times[index]) === elapsedUs;
    return isUnbroken ? ((values[index] - values[before]) * 1e6) / elapsedUs : Number.NaN;
  }

  integral(index: number): number {
    return this.#areas[index];
  }

  movingAverage(index: number): number {
    const { times, values } = this.#watch.signal;
    const fromUs = times[index] - this.#windowUs;
    const before = countBelow(times, fromUs, index) - 1;
    const [area, seconds] = before < 0 ? [0, 0] : this.#totalsAt(before, fromUs);
    const span = this.#seconds[index] - seconds;
    return span > 0 ? (this.#areas[index] - area) / span : values[index];
  }

  #totalsAt(index: number, timeUs: number): [area: number, seconds: number] {
    const value = this.#watch.signal.values[index];
    if (!Number.isFinite(value)) return [this.#areas[index], this.#seconds[index]];
    const seconds = this.#heldUs(index, timeUs) / 1e6;
    return [this.#areas[index] + value * seconds, this.#seconds[index] + seconds];
  }

  /** How long a sample held, up to a time that is not after the next. */
  #heldUs(index: number, untilUs: number): number {
    const input = this.#watch.signal;
    if (input.isUnbroken) return untilUs - input.times[index];
    return totalUs(intersect(input.heldSpans(index), [{ fromUs: -Infinity, toUs: untilUs }]));
  }
}
