import type { Leaf, LeafKind, MemberFacts } from "../decoders/contract.ts";
import { toHex } from "../decoders/values.ts";
import { countBelow, countUpTo } from "../platform/search.ts";

export interface SignalFacts extends MemberFacts {
  kind: LeafKind;
}

/** A leaf as the command prints it, without quotes. */
export const leafText = (value: Leaf): string => (value instanceof Uint8Array ? toHex(value) : String(value));

function resized(array: Float64Array, length: number): Float64Array {
  const copy = new Float64Array(length);
  copy.set(array.subarray(0, length));
  return copy;
}

/** One leaf over time, in time order with ties in file order. A live one grows in place. */
export class Signal {
  facts: SignalFacts;
  length = 0;
  /** Microseconds. Both arrays are longer than `length`. */
  times: Float64Array = new Float64Array(64);
  /** Booleans are 0 and 1; text and bytes are indexes into `texts`. */
  values: Float64Array = new Float64Array(64);
  readonly texts: string[] = [];
  /** Times, in order, at which the value stopped holding because a sample lacked the member. */
  readonly endsUs: number[] = [];
  /** Changes when samples were moved or taken back, so that what was derived from them must be redone. */
  generation = 0;
  /** For each of the latest generations, the first index that it changed. */
  readonly #changedFrom: number[] = [];
  /** What rounding to a double took from integers beyond ±2^53. */
  #remainders?: Float64Array;
  readonly #textIndexes = new Map<string, number>();
  #textBytes = 0;
  readonly #isText: boolean;
  /** Samples before this index are in order. */
  #sortedTo = Infinity;
  #isHolding = false;

  constructor(facts: SignalFacts) {
    this.facts = facts;
    this.#isText = facts.kind === "text" || facts.kind === "bytes";
  }

  get isText(): boolean {
    return this.#isText;
  }

  get byteLength(): number {
    return this.times.byteLength * (this.#remainders ? 3 : 2) + this.#textBytes + this.endsUs.length * 8;
  }

  push(timeUs: number, value: Leaf): void {
    const index = this.length++;
    if (index === this.times.length) this.reserve(index * 2);
    if (index > 0 && timeUs < this.times[index - 1] && index < this.#sortedTo) this.#sortedTo = index;
    this.times[index] = timeUs;
    this.values[index] = typeof value === "number" && !this.#isText ? value : this.#toNumber(value, index);
    this.#isHolding = true;
  }

  absent(timeUs: number): void {
    if (this.#isHolding) this.endsUs.splice(countUpTo(this.endsUs, timeUs), 0, timeUs);
    this.#isHolding = false;
  }

  reserve(capacity: number): void {
    if (capacity <= this.times.length) return;
    this.times = resized(this.times, capacity);
    this.values = resized(this.values, capacity);
    this.#remainders &&= resized(this.#remainders, capacity);
  }

  /** Puts what was pushed in time order. */
  settle(): void {
    if (this.#sortedTo === Infinity) return;
    const { times, length } = this;
    const earliest = times.subarray(this.#sortedTo, length).reduce((a, b) => Math.min(a, b));
    const from = countUpTo(times, earliest, this.#sortedTo);
    const order = Uint32Array.from({ length: length - from }, (_, i) => from + i);
    order.sort((a, b) => times[a] - times[b] || a - b);
    for (const column of [times, this.values, this.#remainders]) {
      column?.set(
        Float64Array.from(order, (index) => column[index]),
        from,
      );
    }
    this.#sortedTo = Infinity;
    this.#noteChange(from);
  }

  /** Takes back everything from a time on. */
  rewind(timeUs: number): void {
    const length = countBelow(this.times, timeUs, this.length);
    this.endsUs.length = countBelow(this.endsUs, timeUs);
    if (length < this.length) this.#noteChange(length);
    this.length = length;
    this.#isHolding = this.indexAt(Infinity) >= 0;
  }

  /** How many of the first samples are as they were in an earlier generation. */
  unchangedSince(generation: number): number {
    const missed = this.generation - generation;
    if (missed > this.#changedFrom.length) return 0;
    return Math.min(this.length, ...this.#changedFrom.slice(this.#changedFrom.length - missed));
  }

  /** The exact value of a sample; bytes are given as hex. */
  valueAt(index: number): boolean | number | bigint | string {
    const value = this.values[index];
    if (this.#isText) return this.texts[value];
    if (this.facts.kind === "boolean") return value !== 0;
    const remainder = this.#remainders?.[index] ?? 0;
    const isBig = this.#remainders && Number.isFinite(value) && (Math.abs(value) > 2 ** 53 || remainder !== 0);
    return isBig ? BigInt(value) + BigInt(remainder) : value;
  }

  /** The sample that holds at a time, or -1. */
  indexAt(timeUs: number): number {
    const index = countUpTo(this.times, timeUs, this.length) - 1;
    const lastEnd = this.endsUs[countUpTo(this.endsUs, timeUs) - 1];
    return index >= 0 && lastEnd > this.times[index] ? -1 : index;
  }

  #noteChange(fromIndex: number): void {
    this.generation++;
    if (this.#changedFrom.push(fromIndex) > 64) this.#changedFrom.shift();
  }

  #toNumber(value: Leaf, index: number): number {
    if (this.#isText) return this.#indexOfText(leafText(value));
    if (typeof value === "boolean") return value ? 1 : 0;
    if (typeof value !== "bigint") return Number.NaN;
    const rounded = Number(value);
    this.#remainders ??= new Float64Array(this.times.length);
    if (Number.isFinite(rounded)) this.#remainders[index] = Number(value - BigInt(rounded));
    return rounded;
  }

  #indexOfText(text: string): number {
    let index = this.#textIndexes.get(text);
    if (index === undefined) {
      index = this.texts.push(text) - 1;
      this.#textIndexes.set(text, index);
      this.#textBytes += 64 + text.length;
    }
    return index;
  }
}
