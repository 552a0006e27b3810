import type { Leaf, Trace, Value } from "../contract.ts";
import { PayloadError } from "../errors.ts";
import { MAX_DEPTH, MAX_VALUES } from "../limits.ts";
import { decodeText, newRecord, type RecordValue, viewOf } from "../values.ts";
import type { WireType } from "./wire-type.ts";

// Under MAX_VALUES, a payload's limit follows its size, so that a log of tiny payloads cannot cost seconds for each.
const VALUES_FOR_NOTHING = 100_000;
const VALUES_PER_BYTE = 100;

// To make a view of a small payload takes as long as to decode it, and to copy it here next to nothing.
const small: { bytes: Uint8Array; reader?: PayloadReader } = { bytes: new Uint8Array(256), reader: undefined };
const smallView = viewOf(small.bytes);

export const countOf = (count: number | bigint, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

/**
 * A cursor over one payload that checks bounds and limits, knows which member it is in, and reports to a trace.
 * Without a trace it allocates nothing for a member.
 */
export class PayloadReader {
  readonly bytes: Uint8Array;
  readonly little: boolean;
  trace: Trace | undefined;
  at = 0;
  /** Of the payload, or of the part of it that is being read. */
  end: number;
  /** Bits of the byte before `at` that a run of bit-fields has not used yet. */
  spareBits = 0;
  /** Set for a channel's signals. */
  tuplesAsRecords = false;
  readonly #names: (string | number | undefined)[] = [""];
  #view: DataView | undefined;
  #level = 0;
  #depth = 0;
  #values = 0;

  constructor(bytes: Uint8Array, little: boolean, trace?: Trace) {
    this.bytes = bytes;
    this.little = little;
    this.trace = trace;
    this.end = bytes.length;
  }

  /** Starts with the payload, but may be longer. Ask again for each read: other readers may share it. */
  get view(): DataView {
    if (this.#view) return this.#view;
    if (this.bytes.length > small.bytes.length) {
      this.#view = viewOf(this.bytes);
      return this.#view;
    }
    if (small.reader !== this) small.bytes.set(this.bytes);
    small.reader = this;
    return smallView;
  }

  get left(): number {
    return this.end - this.at;
  }

  error(reason: string, at = this.at): PayloadError {
    const member = this.#names.slice(1, this.#level + 1).filter((name) => name !== undefined);
    return new PayloadError(reason, at, member);
  }

  /** Steps over `size` bytes, and returns where they start. */
  take(size: number | bigint): number {
    const start = this.at;
    if (size > this.end - start) throw this.error(`needs ${countOf(size, "byte")}, with ${this.left} left`);
    this.at = start + Number(size);
    return start;
  }

  byte(): number {
    return this.bytes[this.take(1)];
  }

  text(size: number | bigint): string {
    return decodeText(this.bytes.subarray(this.take(size), this.at));
  }

  /** A copy, since the payload's memory is reused. */
  blob(size: number | bigint): Uint8Array {
    return new Uint8Array(this.bytes.subarray(this.take(size), this.at));
  }

  /** Confines reading to the next `size` bytes. Returns what `widen` needs. */
  narrow(size: number | bigint): number {
    const outerEnd = this.end;
    const start = this.take(size);
    this.end = this.at;
    this.at = start;
    return outerEnd;
  }

  /** Skips what is left of the part that `narrow` confined reading to. */
  widen(outerEnd: number): void {
    this.at = this.end;
    this.end = outerEnd;
  }

  /** Names the member that is read next; none, between members. */
  member(name: string | number | undefined): void {
    this.#names[this.#level] = name;
  }

  get memberName(): string {
    return String(this.#names[this.#level] ?? "");
  }

  /** Accounts for values that are about to be made. Some take no bytes, so the payload's size is no limit. */
  expect(values: number): void {
    this.#values += values;
    if (this.#values <= VALUES_FOR_NOTHING) return;
    const most = Math.min(MAX_VALUES, VALUES_FOR_NOTHING + this.bytes.length * VALUES_PER_BYTE);
    if (this.#values > most) throw this.error(`expands to more than ${most} values`);
  }

  /** Counts a level of nesting that is not a member of the value. */
  descend(): void {
    if (++this.#depth > MAX_DEPTH) throw this.error(`is nested more than ${MAX_DEPTH} levels deep`);
  }

  ascend(): void {
    this.#depth--;
  }

  /** Opens the current member as a record or list. */
  enter(type: string, start = this.at): void {
    this.descend();
    this.trace?.enter(this.memberName, type, start);
    this.#names[++this.#level] = undefined;
  }

  leave(end = this.at): void {
    this.#depth--;
    this.#level--;
    this.trace?.leave(end);
  }

  /** Reports the current member, which was read from `start` up to here, and returns its value. */
  leaf<T extends Leaf | null>(type: string, value: T, start: number): T {
    this.trace?.leaf(this.memberName, type, value, { start, end: this.at });
    return value;
  }

  /** Reports bytes that are no member of the value, such as a header. */
  aside(name: string, type: string, value: Leaf | null, start: number): void {
    this.trace?.leaf(`(${name})`, type, value, { start, end: this.at });
  }

  /** Reports the rest of the bytes, if there are any, as not read. */
  skipRest(why: string): void {
    const start = this.at;
    if (this.trace && start < this.end) this.aside(why, "bytes", this.blob(this.left), start);
  }

  /** Returns a count once it is clear that so many elements can fit in the bytes that are left. */
  checkCount(count: number | bigint, leastBytesEach: number): number {
    if (count < 0) throw this.error(`has a negative length, ${count}`);
    const elements = Number(count);
    const least = Math.floor(elements * leastBytesEach);
    if (least > this.left) {
      throw this.error(
        `needs at least ${countOf(least, "byte")} for ${countOf(count, "element")}, with ${this.left} left`,
      );
    }
    this.expect(elements);
    return elements;
  }

  /** The elements of a list share one type, so as signals, values of different types are members named 0, 1, … */
  tuple(values: Value[]): Value {
    return this.tuplesAsRecords ? Object.assign(newRecord(), values) : values;
  }

  list(type: string, count: number | bigint, element: WireType, start: number, owner?: RecordValue): Value[] {
    this.enter(type, start);
    const length = this.checkCount(count, element.leastBytes);
    const list: Value[] = [];
    for (let index = 0; index < length; index++) {
      this.member(index);
      list.push(element.read(this, owner));
    }
    this.leave();
    return list;
  }
}
