import type { Chunk } from "../formats/contract.ts";
import { ByteBuffer } from "../platform/byte-buffer.ts";
import { countWhile } from "../platform/search.ts";

/** Records are ordered by time, and those of one time by their position in the log. */
export interface Key {
  timeUs: number;
  position: number;
}

export const isBefore = (timeUs: number, position: number, key: Key): boolean =>
  timeUs < key.timeUs || (timeUs === key.timeUs && position < key.position);

/** Each record has two doubles, its time and position, and four integers. */
const [CHANNEL, BLOCK, START, SIZE] = [0, 1, 2, 3];
/** Those, and as much again while they are sorted. */
const RECORD_BYTES = 64;

/** Copies of records, to be sorted. A record is known by its place in the batch. */
export class RecordBatch {
  length = 0;
  #keys = new Float64Array(2 << 10);
  #fields = new Int32Array(4 << 10);
  readonly #payloads = new ByteBuffer(1 << 16);
  #isSorted = true;

  /** Of the payloads. */
  get view(): DataView {
    return this.#payloads.view;
  }

  get byteLength(): number {
    return this.#payloads.length + RECORD_BYTES * this.length;
  }

  timeOf(record: number): number {
    return this.#keys[2 * record];
  }

  positionOf(record: number): number {
    return this.#keys[2 * record + 1];
  }

  channelOf(record: number): number {
    return this.#fields[4 * record + CHANNEL];
  }

  blockOf(record: number): number {
    return this.#fields[4 * record + BLOCK];
  }

  startOf(record: number): number {
    return this.#fields[4 * record + START];
  }

  sizeOf(record: number): number {
    return this.#fields[4 * record + SIZE];
  }

  /** Copies bytes for records to point into, and returns where they start. */
  store({ view }: Chunk, start: number, size: number): number {
    const at = this.#payloads.length;
    this.#payloads.copy(view, start, size);
    return at;
  }

  add(channel: number, block: number, timeUs: number, position: number, start: number, size: number): void {
    const record = this.length++;
    if (2 * record === this.#keys.length) this.#grow();
    const [keys, fields] = [this.#keys, this.#fields];
    if (
      record > 0 &&
      timeUs <= keys[2 * record - 2] &&
      (timeUs < keys[2 * record - 2] || position < keys[2 * record - 1])
    )
      this.#isSorted = false;
    keys[2 * record] = timeUs;
    keys[2 * record + 1] = position;
    fields[4 * record + CHANNEL] = channel;
    fields[4 * record + BLOCK] = block;
    fields[4 * record + START] = start;
    fields[4 * record + SIZE] = size;
  }

  countBefore(key: Key): number {
    const isEarly = (record: number): boolean => isBefore(this.timeOf(record), this.positionOf(record), key);
    if (this.#isSorted) return countWhile(this.length, isEarly);
    let count = 0;
    for (let record = 0; record < this.length; record++) if (isEarly(record)) count++;
    return count;
  }

  sort(): void {
    if (this.#isSorted) return;
    const keys = this.#keys;
    this.#reorder(this.length, (a, b) => keys[2 * a] - keys[2 * b] || keys[2 * a + 1] - keys[2 * b + 1]);
    this.#isSorted = true;
  }

  /** How many of the first records take up this many bytes: at least one. */
  countFilling(bytes: number): number {
    let count = 0;
    for (let sum = 0; sum < bytes && count < this.length; ) sum += RECORD_BYTES + this.sizeOf(count++);
    return count;
  }

  /** Frees the room of all but the first records, which are then no longer sorted. */
  keepFirst(count: number): void {
    this.#reorder(count, (a, b) => this.startOf(a) - this.startOf(b));
    this.length = count;
    this.#isSorted = count === 0;
    const payloads = this.#payloads;
    payloads.length = 0;
    for (let record = 0; record < count; record++) {
      const [start, size] = [this.startOf(record), this.sizeOf(record)];
      this.#fields[4 * record + START] = payloads.length;
      payloads.copy(payloads.view, start, size);
    }
  }

  #reorder(count: number, compare: (a: number, b: number) => number): void {
    // A plain array, because only its sort makes use of the stretches that are in order already.
    const order = Array.from({ length: count }, (_, i) => i).sort(compare);
    const [keys, fields] = [this.#keys.slice(0, 2 * count), this.#fields.slice(0, 4 * count)];
    for (let record = 0; record < count; record++) {
      for (let i = 0; i < 2; i++) this.#keys[2 * record + i] = keys[2 * order[record] + i];
      for (let i = 0; i < 4; i++) this.#fields[4 * record + i] = fields[4 * order[record] + i];
    }
  }

  #grow(): void {
    const [keys, fields] = [this.#keys, this.#fields];
    [this.#keys, this.#fields] = [new Float64Array(2 * keys.length), new Int32Array(2 * fields.length)];
    this.#keys.set(keys);
    this.#fields.set(fields);
  }
}
