import { countBelow } from "../platform/search.ts";
import type { Signal } from "../recording/signal.ts";

/**
 * Several signals side by side, as a table, a formula and an X-Y plot see them. Each step takes one sample of every
 * signal that has one at the next time, so that samples which share a timestamp get a step each. A member waits out
 * the turns of those that lack it, so that it is never put beside another sample's members.
 */
export class SignalWalk {
  /** How many samples of each signal lie behind. */
  readonly taken: number[];
  /** Whether the last step took one of each. */
  readonly sampled: boolean[];
  timeUs: number;
  /** Which of the samples with that timestamp the last step took, counted from 0. */
  turn = -1;
  readonly #signals: readonly Signal[];

  constructor(signals: readonly Signal[], fromUs: number) {
    this.#signals = signals;
    this.timeUs = fromUs;
    this.taken = signals.map(({ times, length }) => countBelow(times, fromUs, length));
    this.sampled = signals.map(() => false);
  }

  /** Infinite at the end. */
  get nextUs(): number {
    let earliest = Infinity;
    for (let i = 0; i < this.taken.length; i++) {
      const { times, length } = this.#signals[i];
      if (this.taken[i] < length && times[this.taken[i]] < earliest) earliest = times[this.taken[i]];
    }
    return earliest;
  }

  /** To `nextUs`, or to a time before it. */
  step(timeUs: number): void {
    this.turn = timeUs === this.timeUs ? this.turn + 1 : 0;
    this.timeUs = timeUs;
    let mayWait = false;
    for (let i = 0; i < this.taken.length; i++) {
      const { times, length, absences } = this.#signals[i];
      this.sampled[i] = this.taken[i] < length && times[this.taken[i]] === timeUs;
      if (!this.sampled[i]) continue;
      mayWait ||= absences.after.length > 0 && this.#signals[i].turnOf(this.taken[i]) !== this.turn;
      this.taken[i]++;
    }
    if (mayWait) this.#putBackLaterTurns();
  }

  /** The sample that is a signal's value at this step, or -1. */
  held(signal: number): number {
    const index = this.taken[signal] - 1;
    return this.sampled[signal] || this.#signals[signal].holds(index, this.timeUs) ? index : -1;
  }

  #putBackLaterTurns(): void {
    const turns = this.#signals.map((signal, i) => (this.sampled[i] ? signal.turnOf(this.taken[i] - 1) : Infinity));
    this.turn = turns.reduce((a, b) => Math.min(a, b));
    for (let i = 0; i < turns.length; i++) {
      if (!this.sampled[i] || turns[i] === this.turn) continue;
      this.sampled[i] = false;
      this.taken[i]--;
    }
  }
}
