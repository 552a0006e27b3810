import type { Chunk } from "../formats/contract.ts";
import { ByteBuffer } from "../platform/byte-buffer.ts";

/** Records are ordered by time, and those of one time by their position in the log. */
export interface Key {
  timeUs: number;
  position: number;
}

export const isBefore = (timeUs: number, position: number, key: Key): boolean =>
  timeUs < key.timeUs || (timeUs === key.timeUs && position < key.position);

/** A record's head: its time and position as doubles, then its channel, block and size as 32-bit integers. */
const [POSITION, CHANNEL, BLOCK, SIZE, PAYLOAD] = [8, 16, 20, 24, 28];

/** Copies of records, to be sorted. A record is known by where its head lies in `view`. */
export class RecordBatch {
  records: number[] = [];
  readonly #buffer = new ByteBuffer(1 << 16);
  #isSorted = true;
  #lastUs = -Infinity;
  #lastPosition = 0;

  get view(): DataView {
    return this.#buffer.view;
  }

  /** With what the list of records costs while it is sorted. */
  get byteLength(): number {
    return this.#buffer.length + 32 * this.records.length;
  }

  timeOf(record: number): number {
    return this.#buffer.view.getFloat64(record, true);
  }

  positionOf(record: number): number {
    return this.#buffer.view.getFloat64(record + POSITION, true);
  }

  channelOf(record: number): number {
    return this.#buffer.view.getInt32(record + CHANNEL, true);
  }

  blockOf(record: number): number {
    return this.#buffer.view.getInt32(record + BLOCK, true);
  }

  sizeOf(record: number): number {
    return this.#buffer.view.getInt32(record + SIZE, true);
  }

  payloadOf(record: number): number {
    return record + PAYLOAD;
  }

  add(
    channel: number,
    block: number,
    timeUs: number,
    position: number,
    from: Chunk,
    start: number,
    size: number,
  ): void {
    const buffer = this.#buffer;
    const record = buffer.claim(PAYLOAD);
    const { view } = buffer;
    view.setFloat64(record, timeUs, true);
    view.setFloat64(record + POSITION, position, true);
    view.setInt32(record + CHANNEL, channel, true);
    view.setInt32(record + BLOCK, block, true);
    view.setInt32(record + SIZE, size, true);
    buffer.copy(from.view, start, size);
    this.records.push(record);
    if (timeUs < this.#lastUs || (timeUs === this.#lastUs && position < this.#lastPosition)) this.#isSorted = false;
    this.#lastUs = timeUs;
    this.#lastPosition = position;
  }

  countBefore(key: Key): number {
    if (this.#isSorted && isBefore(this.#lastUs, this.#lastPosition, key)) return this.records.length;
    let count = 0;
    for (const record of this.records) if (isBefore(this.timeOf(record), this.positionOf(record), key)) count++;
    return count;
  }

  sort(): void {
    if (this.#isSorted) return;
    this.records.sort((a, b) => this.timeOf(a) - this.timeOf(b) || this.positionOf(a) - this.positionOf(b));
  }

  /** How many of the first records take up this many bytes: at least one. */
  countFilling(bytes: number): number {
    let count = 0;
    for (let sum = 0; sum < bytes && count < this.records.length; )
      sum += PAYLOAD + 32 + this.sizeOf(this.records[count++]);
    return count;
  }

  /** Frees the room of all but the first records, which are then no longer sorted. */
  keepFirst(count: number): void {
    const buffer = this.#buffer;
    const kept = this.records.slice(0, count).sort((a, b) => a - b);
    buffer.length = 0;
    this.records = kept.map((record) => {
      const size = PAYLOAD + this.sizeOf(record);
      const at = buffer.claim(size);
      buffer.bytes.copyWithin(at, record, record + size);
      return at;
    });
    this.#isSorted = count === 0;
    this.#lastUs = -Infinity;
  }
}
