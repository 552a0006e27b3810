// The signals that a file's headers name, each under a name of its own.
import { bracketedIn } from "../header.ts";

export const MOST_COLUMNS = 200_000;

/** A slice of a piece of the file would keep the whole piece in memory. */
export const detached = (text: string): string => Buffer.from(text, "utf16le").toString("utf16le");

export class Signals {
  readonly all: { name: string; unit?: string }[] = [];
  /** By a column's name, and by which of its header's columns of that name it is. */
  readonly #numbers = new Map<string, number>();
  readonly #taken = new Set<string>();

  /** The signal of each of a header's columns. */
  numbersOf(names: string[], units: string[]): number[] {
    const written = new Set(names);
    const counts = new Map<string, number>();
    return names.map((name, i) => {
      const count = name === "" ? i + 1 : (counts.get(name) ?? 0) + 1;
      counts.set(name, count);
      const known = this.#numbers.get(`${count} ${name}`);
      if (known !== undefined) return known;
      const base = name === "" ? `Column ${count}` : name;
      let suffix = name === "" ? 1 : count;
      let own = suffix > 1 ? `${base}_${suffix}` : base;
      // A name that is made up gives way to one that the header has.
      while (this.#taken.has(own) || (own !== name && written.has(own))) own = `${base}_${++suffix}`;
      own = detached(own);
      const unit = units[i] || (/ [([]\D/.test(own) && !/^(\/|NT:)/.test(own) ? bracketedIn(own) : undefined);
      this.#taken.add(own);
      this.#numbers.set(detached(`${count} ${name}`), this.all.length);
      return this.all.push({ name: own, unit: unit && detached(unit) }) - 1;
    });
  }

  /** A name like this one that no column has. */
  spareName(name: string): string {
    let spare = name;
    for (let suffix = 2; this.#taken.has(spare); suffix++) spare = `${name}_${suffix}`;
    return spare;
  }
}
