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
  /** The signals whose names are made up and may still change, with what they were made from. */
  #madeUp? = new Map<string, { number: number; base: string }>();

  /** The signal of each of a header's columns. */
  numbersOf(names: string[], units: string[]): number[] {
    const written = new Set(names);
    const counts = new Map<string, number>();
    return names.map((name, i) => {
      const count = name === "" ? i + 1 : (counts.get(name) ?? 0) + 1;
      counts.set(name, count);
      const known = this.#numbers.get(`${count} ${name}`);
      if (known !== undefined) return known;
      const holder = count === 1 ? this.#madeUp?.get(name) : undefined;
      if (holder) {
        let [spare, suffix] = [name, 1];
        while (this.#taken.has(spare) || written.has(spare)) spare = `${holder.base}_${++suffix}`;
        this.all[holder.number].name = spare;
        this.#taken.add(spare).delete(name);
        this.#madeUp?.set(spare, holder).delete(name);
      }
      const base = name === "" ? `Column ${count}` : name;
      let suffix = name === "" ? 1 : count;
      let own = suffix > 1 ? `${base}_${suffix}` : base;
      // A name that is made up gives way to one that the header has.
      while (this.#taken.has(own) || (own !== name && written.has(own))) own = `${base}_${++suffix}`;
      own = detached(own);
      const unit = units[i] || (/ [([]\D/.test(own) && !/^(\/|NT:)/.test(own) ? bracketedIn(own) : undefined);
      this.#taken.add(own);
      if (own !== name) this.#madeUp?.set(own, { number: this.all.length, base: detached(base) });
      this.#numbers.set(detached(`${count} ${name}`), this.all.length);
      return this.all.push({ name: own, unit: unit && detached(unit) }) - 1;
    });
  }

  /** From now on the names are in use, and give way to no further header. */
  settle(): void {
    this.#madeUp = undefined;
  }

  /** A name like this one that no column has. */
  spareName(name: string): string {
    let spare = name;
    for (let suffix = 2; this.#taken.has(spare); suffix++) spare = `${name}_${suffix}`;
    return spare;
  }
}
