// Where a timestamp repeats, a table must know which of the repeats a formula's result came from.
import type { Signal } from "../../recording/signal.ts";

const KEPT = new WeakMap<Signal, Turns>();

/**
 * For each sample of a signal, how many records of its channel came before it with the same timestamp. `Signal.turnOf`
 * cannot tell: a `partial` decoder's record leaves no absence in the members that it omits.
 */
export class Turns {
  readonly #signal: Signal;
  /** Ends at the last turn that is not 0, so that a signal without repeats costs nothing. */
  readonly #turns: number[] = [];
  #forgotten = 0;

  /** The stages that read the signal then keep their results' turns too. */
  constructor(signal: Signal) {
    this.#signal = signal;
    KEPT.set(signal, this);
  }

  static of(signal: Signal): Turns | undefined {
    return KEPT.get(signal);
  }

  at(index: number): number {
    if (this.#turns.length === 0) return 0;
    return this.#turns[index + this.#signal.forgotten.samples - this.#forgotten] ?? 0;
  }

  setLast(turn: number): void {
    if (turn === 0 && this.#turns.length === 0) return;
    const { length, forgotten } = this.#signal;
    if (forgotten.samples > this.#forgotten) this.#turns.splice(0, forgotten.samples - this.#forgotten);
    this.#forgotten = forgotten.samples;
    if (turn === 0 && this.#turns.length < length) return;
    while (this.#turns.length < length) this.#turns.push(0);
    this.#turns[length - 1] = turn;
  }
}
