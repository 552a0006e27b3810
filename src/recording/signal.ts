import type { Leaf, LeafKind, MemberFacts } from "../decoders/contract.ts";
import { toHex } from "../decoders/values.ts";
import { countBelow, countUpTo } from "../platform/search.ts";
import type { TimeRange } from "../platform/spans.ts";
import { Lapses } from "./lapses.ts";

export interface SignalFacts extends MemberFacts {
  kind: LeafKind;
}

export type ExactValue = boolean | number | bigint | string;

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
  lapses = Lapses.NONE;
  length = 0;
  /** Microseconds. Both arrays are longer than `length`. */
  times: Float64Array = new Float64Array(64);
  /** Booleans are 0 and 1; text and bytes are indexes into `texts`. */
  values: Float64Array = new Float64Array(64);
  readonly texts: string[] = [];
  /** What each of `texts` stands for. */
  readonly exactValues: ExactValue[] = [];
  /** How many samples of a text signal are no text, because its channel had several types. */
  numbersAmongText = 0;
  /** In order: when a sample of the channel lacked the member, and how many of the member's samples come before. */
  readonly absences: { timesUs: number[]; after: number[] } = { timesUs: [], after: [] };
  /** Changes when samples were moved or taken back, so that what was derived from them must be redone. */
  generation = 0;
  /** How many of each `forget` has taken from the start. */
  readonly forgotten = { samples: 0, absences: 0 };
  readonly isText: boolean;
  /** For each of the latest generations, the earliest time that it changed. */
  readonly #changedFromUs: number[] = [];
  /** What rounding to a double took from integers beyond ±2^53. */
  #remainders?: Float64Array;
  readonly #textIndexes = new Map<ExactValue, number>();
  #textBytes = 0;
  #latestUs = -Infinity;
  /** What is in order, and the earliest time that was pushed after it. */
  #unsorted?: { samples: number; absences: number; fromUs: number };

  constructor(facts: SignalFacts) {
    this.facts = facts;
    this.isText = facts.kind === "text" || facts.kind === "bytes";
  }

  get byteLength(): number {
    return this.times.byteLength * (this.#remainders ? 3 : 2) + this.#textBytes + this.absences.after.length * 16;
  }

  /** Every sample holds until the next. */
  get isUnbroken(): boolean {
    return this.lapses.isNone && this.absences.after.length === 0;
  }

  push(timeUs: number, value: Leaf): void {
    if (timeUs >= this.#latestUs) this.#latestUs = timeUs;
    else this.#noteLate(timeUs);
    const index = this.length++;
    if (index === this.times.length) this.reserve(index * 2);
    this.times[index] = timeUs;
    this.values[index] = typeof value === "number" && !this.isText ? value : this.#toNumber(value, index);
  }

  /** Each is kept, since a sample that comes late may lie between two. */
  absent(timeUs: number): void {
    if (timeUs >= this.#latestUs) this.#latestUs = timeUs;
    else this.#noteLate(timeUs);
    this.absences.timesUs.push(timeUs);
    this.absences.after.push(this.length);
  }

  /** For a signal that is made in time order. The turns that it skips at this timestamp are those that lack the member. */
  pushInTurn(timeUs: number, turn: number, value: Leaf): void {
    if (turn > 0) for (let next = this.#turnAt(timeUs, this.length); next < turn; next++) this.absent(timeUs);
    this.push(timeUs, value);
  }

  /** How many samples with the same timestamp come before one, counting those that lack the member. */
  turnOf(index: number): number {
    const timeUs = this.times[index];
    const { timesUs, after } = this.absences;
    const isFirst = this.times[index - 1] !== timeUs && timesUs[countUpTo(after, index) - 1] !== timeUs;
    return isFirst ? 0 : this.#turnAt(timeUs, index);
  }

  reserve(capacity: number): void {
    if (capacity <= this.times.length) return;
    this.times = resized(this.times, capacity);
    this.values = resized(this.values, capacity);
    this.#remainders &&= resized(this.#remainders, capacity);
  }

  /** Puts what was pushed in time order. */
  settle(): void {
    if (!this.#unsorted) return;
    const { times, length, absences } = this;
    const { fromUs } = this.#unsorted;
    const from = countUpTo(times, fromUs, this.#unsorted.samples);
    const order = Uint32Array.from({ length: length - from }, (_, i) => from + i);
    order.sort((a, b) => times[a] - times[b] || a - b);

    const firstAbsence = countUpTo(absences.timesUs, fromUs, this.#unsorted.absences);
    const after = absences.after.splice(firstAbsence);
    const moved = absences.timesUs.splice(firstAbsence).map((timeUs, i) => ({ timeUs, after: after[i] }));
    let next = 0;
    for (const { timeUs, after } of moved.sort((a, b) => a.timeUs - b.timeUs)) {
      while (times[order[next]] < timeUs || (times[order[next]] === timeUs && order[next] < after)) next++;
      absences.timesUs.push(timeUs);
      absences.after.push(from + next);
    }
    for (const column of [times, this.values, this.#remainders]) {
      column?.set(
        Float64Array.from(order, (index) => column[index]),
        from,
      );
    }
    this.#unsorted = undefined;
    this.#noteChange(fromUs);
  }

  /** Takes back everything from a time on. */
  rewind(timeUs: number): void {
    if (timeUs > this.#latestUs) return;
    const { timesUs, after } = this.absences;
    this.length = countBelow(this.times, timeUs, this.length);
    timesUs.length = after.length = countBelow(timesUs, timeUs);
    this.#latestUs = Math.max(this.times[this.length - 1] ?? -Infinity, timesUs.at(-1) ?? -Infinity);
    this.#noteChange(timeUs);
  }

  /** Lets go of the samples that have no bearing from a time on, once they are the greater part. Returns how many. */
  forget(beforeUs: number): number {
    const count = countBelow(this.times, beforeUs, this.length) - 1;
    if (count <= 0 || 2 * count < this.length) return 0;
    for (const column of [this.times, this.values, this.#remainders])
      column?.copyWithin(0, count, this.length).fill(0, this.length - count, this.length);
    this.length -= count;
    const { timesUs, after } = this.absences;
    const absences = countUpTo(after, count);
    timesUs.splice(0, absences);
    after.splice(0, absences);
    for (let i = 0; i < after.length; i++) after[i] -= count;
    this.forgotten.samples += count;
    this.forgotten.absences += absences;
    if (this.isText) {
      const exactValues = this.exactValues.splice(0);
      this.#textIndexes.clear();
      this.texts.length = this.#textBytes = this.numbersAmongText = 0;
      for (let i = 0; i < this.length; i++) this.values[i] = this.#indexOfText(exactValues[this.values[i]]);
    }
    return count;
  }

  /** The earliest time at which something that an earlier generation had was moved or taken back. */
  changedSince(generation: number): number {
    const missed = this.generation - generation;
    if (missed > this.#changedFromUs.length) return -Infinity;
    return Math.min(...this.#changedFromUs.slice(this.#changedFromUs.length - missed));
  }

  /** One that stays as this is now, from a sample on. */
  copy(first = 0, spare = 0): Signal {
    const copy = new Signal(this.facts);
    const { timesUs, after } = this.absences;
    copy.lapses = this.lapses;
    copy.reserve(this.length - first + spare);
    for (let i = first, absence = countBelow(after, first); i <= this.length; i++) {
      while (after[absence] === i) copy.absent(timesUs[absence++]);
      if (i < this.length) copy.push(this.times[i], this.valueAt(i));
    }
    return copy;
  }

  /** The exact value of a sample; bytes are given as hex. */
  valueAt(index: number): ExactValue {
    const value = this.values[index];
    if (this.isText) return this.exactValues[value];
    if (this.facts.kind === "boolean") return value !== 0;
    const remainder = this.#remainders?.[index] ?? 0;
    const isBig = this.#remainders && Number.isFinite(value) && (Math.abs(value) > 2 ** 53 || remainder !== 0);
    return isBig ? BigInt(value) + BigInt(remainder) : value;
  }

  /** When the member went missing between a sample and the next; infinite if it did not. */
  absentAfter(index: number): number {
    const { timesUs, after } = this.absences;
    const first = countUpTo(after, index);
    return after[first] === index + 1 ? timesUs[first] : Infinity;
  }

  /** Whether a sample, the last up to a time, is the value then. */
  holds(index: number, atUs: number): boolean {
    if (index < 0 || this.isUnbroken) return index >= 0;
    return this.absentAfter(index) > Math.min(atUs, Number.MAX_VALUE) && this.lapses.holds(this.times[index], atUs);
  }

  /** The sample that holds at a time, or -1. */
  indexAt(timeUs: number): number {
    const index = countUpTo(this.times, timeUs, this.length) - 1;
    return this.holds(index, timeUs) ? index : -1;
  }

  /** When a sample is the value. The first span starts at the sample, and the very last may end at infinity. */
  heldSpans(index: number): TimeRange[] {
    const nextUs = index + 1 < this.length ? this.times[index + 1] : Infinity;
    if (this.isUnbroken) return [{ fromUs: this.times[index], toUs: nextUs }];
    return this.lapses.heldSpans(this.times[index], Math.min(nextUs, this.absentAfter(index)));
  }

  /** Every span in which there is a value that passes a test. A sample that is replaced at once gives a moment. */
  spansWhere(test: (value: number) => boolean): TimeRange[] {
    const spans: TimeRange[] = [];
    let last: TimeRange | undefined;
    for (let i = 0; i < this.length; i++) {
      if (!test(this.values[i])) continue;
      for (const span of this.heldSpans(i)) {
        if (last?.toUs === span.fromUs) last.toUs = span.toUs;
        else last = spans[spans.push(span) - 1];
      }
    }
    return spans;
  }

  #turnAt(timeUs: number, index: number): number {
    const { timesUs, after } = this.absences;
    return index - countBelow(this.times, timeUs, index) + countUpTo(after, index) - countBelow(timesUs, timeUs);
  }

  #noteLate(timeUs: number): void {
    this.#unsorted ??= { samples: this.length, absences: this.absences.after.length, fromUs: timeUs };
    this.#unsorted.fromUs = Math.min(this.#unsorted.fromUs, timeUs);
  }

  #noteChange(fromUs: number): void {
    this.generation++;
    if (this.#changedFromUs.push(fromUs) > 64) this.#changedFromUs.shift();
  }

  #toNumber(value: Leaf, index: number): number {
    if (this.isText) return this.#indexOfText(value instanceof Uint8Array ? toHex(value) : value);
    if (typeof value === "boolean") return value ? 1 : 0;
    if (typeof value !== "bigint") return Number.NaN;
    const rounded = Number(value);
    this.#remainders ??= new Float64Array(this.times.length);
    if (Number.isFinite(rounded)) this.#remainders[index] = Number(value - BigInt(rounded));
    return rounded;
  }

  #indexOfText(value: ExactValue): number {
    if (typeof value !== "string") this.numbersAmongText++;
    let index = this.#textIndexes.get(value);
    if (index === undefined) {
      index = this.exactValues.push(value) - 1;
      this.texts.push(String(value));
      this.#textIndexes.set(value, index);
      this.#textBytes += 72 + this.texts[index].length;
    }
    return index;
  }
}
