// A formula runs as stages, each of which keeps a signal up to date with its inputs by redoing only the end.

import type { TimeRange } from "../../log/time-census.ts";
import { countBelow } from "../../platform/search.ts";
import { Signal, type SignalFacts } from "../../recording/signal.ts";

export interface Stage {
  readonly output: Signal;
  update(): void;
}

/** Tells from when a signal differs from the last time that it was asked. */
class ChangeWatch {
  readonly signal: Signal;
  #generation: number;
  #length = 0;
  #ends = 0;

  constructor(signal: Signal) {
    this.signal = signal;
    this.#generation = signal.generation;
  }

  /** Infinite when nothing has changed. */
  changedFromUs(): number {
    const { times, length, endsUs, generation } = this.signal;
    const kept = Math.min(this.#length, this.signal.unchangedSince(this.#generation));
    const firstNewUs = kept < length ? times[kept] : Infinity;
    // What was taken back lay somewhere after the last sample that was kept.
    const takenBackUs = kept === this.#length ? Infinity : kept > 0 ? times[kept - 1] : -Infinity;
    const firstEndUs = endsUs[this.#ends] ?? Infinity;
    [this.#generation, this.#length, this.#ends] = [generation, length, endsUs.length];
    return Math.min(firstNewUs, takenBackUs, firstEndUs);
  }
}

/** What an expression reads: each input's held value, and the time. */
export interface Moment {
  values: number[];
  timeUs: number;
}

/** Has a sample whenever any input does, once all have a value. Of samples with one timestamp, the last counts. */
export class PointwiseStage implements Stage {
  readonly output: Signal;
  readonly #watches: ChangeWatch[];
  readonly #evaluate: (moment: Moment) => number | string;

  constructor(inputs: Signal[], facts: SignalFacts, evaluate: (moment: Moment) => number | string) {
    this.output = new Signal(facts);
    this.#watches = inputs.map((input) => new ChangeWatch(input));
    this.#evaluate = evaluate;
  }

  update(): void {
    const fromUs = Math.min(...this.#watches.map((watch) => watch.changedFromUs()));
    if (fromUs === Infinity) return;
    this.output.rewind(fromUs);
    const inputs = this.#watches.map(({ signal }) => signal);
    const next = inputs.map(({ times, length }) => countBelow(times, fromUs, length));
    const nextEnd = inputs.map(({ endsUs }) => countBelow(endsUs, fromUs));
    const moment: Moment = { values: inputs.map(() => Number.NaN), timeUs: fromUs };
    for (;;) {
      let timeUs = Infinity;
      for (let i = 0; i < inputs.length; i++) {
        const { times, length, endsUs } = inputs[i];
        if (next[i] < length) timeUs = Math.min(timeUs, times[next[i]]);
        if (nextEnd[i] < endsUs.length) timeUs = Math.min(timeUs, endsUs[nextEnd[i]]);
      }
      if (timeUs === Infinity) return;
      let allHold = true;
      for (let i = 0; i < inputs.length; i++) {
        const { times, values, length, endsUs } = inputs[i];
        while (next[i] < length && times[next[i]] <= timeUs) next[i]++;
        while (nextEnd[i] < endsUs.length && endsUs[nextEnd[i]] <= timeUs) nextEnd[i]++;
        if (next[i] === 0 || (nextEnd[i] > 0 && endsUs[nextEnd[i] - 1] > times[next[i] - 1])) allHold = false;
        else moment.values[i] = values[next[i] - 1];
      }
      moment.timeUs = timeUs;
      if (allHold) this.output.push(timeUs, this.#evaluate(moment));
      else this.output.absent(timeUs);
    }
  }
}

/** A function of a signal's past. Its input is a pointwise stage's output, whose times never repeat. */
export class HistoryStage implements Stage {
  readonly output = new Signal({ kind: "number", type: "formula" });
  readonly #watch: ChangeWatch;
  readonly #gaps: readonly TimeRange[];
  readonly #valueAt: (stage: HistoryStage, index: number) => number | undefined;
  /** Up to each sample: the held value times seconds, and the seconds in which it had a value. */
  readonly #areas: number[] = [];
  readonly #seconds: number[] = [];

  constructor(
    input: Signal,
    gaps: readonly TimeRange[],
    valueAt: (stage: HistoryStage, index: number) => number | undefined,
  ) {
    this.#watch = new ChangeWatch(input);
    this.#gaps = gaps;
    this.#valueAt = valueAt;
  }

  update(): void {
    const { times, length, endsUs } = this.#watch.signal;
    const fromUs = this.#watch.changedFromUs();
    if (fromUs === Infinity) return;
    this.output.rewind(fromUs);
    let nextEnd = countBelow(endsUs, fromUs);
    for (let i = countBelow(times, fromUs, length); i <= length; i++) {
      while (endsUs[nextEnd] < (i < length ? times[i] : Infinity)) this.output.absent(endsUs[nextEnd++]);
      if (i === length) return;
      [this.#areas[i], this.#seconds[i]] = i === 0 ? [0, 0] : this.#totalsAt(i - 1, times[i]);
      const value = this.#valueAt(this, i);
      if (value !== undefined) this.output.push(times[i], value);
    }
  }

  derivative(index: number): number | undefined {
    const { times, values } = this.#watch.signal;
    if (index === 0) return undefined;
    const isUnbroken = this.#heldUs(index - 1, times[index]) === times[index] - times[index - 1];
    return isUnbroken ? ((values[index] - values[index - 1]) * 1e6) / (times[index] - times[index - 1]) : Number.NaN;
  }

  integral(index: number): number {
    return this.#areas[index];
  }

  movingAverage(index: number, windowUs: number): number {
    const { times, values } = this.#watch.signal;
    const fromUs = times[index] - windowUs;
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

  /** How long a sample is known to have held up to a time: not once it ended, nor while the link was down. */
  #heldUs(index: number, untilUs: number): number {
    const { times, endsUs } = this.#watch.signal;
    const fromUs = times[index];
    const toUs = Math.min(untilUs, endsUs[countBelow(endsUs, fromUs)] ?? Infinity);
    let heldUs = toUs - fromUs;
    for (const gap of this.#gaps) heldUs -= Math.max(0, Math.min(toUs, gap.toUs) - Math.max(fromUs, gap.fromUs));
    return heldUs;
  }
}
