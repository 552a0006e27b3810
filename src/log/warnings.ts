export interface LogWarning {
  kind: string;
  message: string;
}

export interface Tally {
  readonly message: string;
  repeats: number;
}

/** Keeps the first warning of each kind, and counts its repeats. */
export class Warnings {
  #byKind = new Map<string, Tally>();

  save(): Map<string, Tally> {
    return this.#byKind;
  }

  restore(saved: Map<string, Tally>): void {
    this.#byKind = saved;
  }

  /** Returns the kind's tally, so that a fault of every record can be counted without being described again. */
  add(kind: string, message: string): Tally {
    const tally = this.#byKind.get(kind) ?? { message, repeats: -1 };
    this.#byKind.set(kind, tally);
    tally.repeats++;
    return tally;
  }

  list(): LogWarning[] {
    return [...this.#byKind].map(([kind, { message, repeats }]) => ({
      kind,
      message: repeats > 0 ? `${message} (and ${repeats} more like it)` : message,
    }));
  }
}
