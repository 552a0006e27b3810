// Records arranged by channel, so that a few channels are read without a pass over the log. A piece is one channel's
// records over a stretch of the log. Pieces are held in memory while a log is indexed, and on disk in the cache.
import type { Chunk, SampleVisitor } from "../formats/contract.ts";
import { ByteBuffer } from "../platform/byte-buffer.ts";

/** For a record of the same size as the last: its steps in position and in time, as 32-bit integers. */
const SHORT_HEAD = 8;
/** For any other: a step of 0, the size, then the payload's position and the time as doubles. */
const LONG_HEAD = 24;

/** Each channel's place in `#rooms`: where its room starts, is filled to and ends, and its last record's size. */
const START = 0;
const FILLED = 1;
const END = 2;
const SIZE = 3;

/**
 * Writes a piece for each of several channels, in rooms of one buffer. With an object and a buffer for each channel,
 * a record takes twice as long.
 */
export class PieceWriter {
  readonly #buffer: ByteBuffer;
  readonly #rooms: Int32Array;
  /** Each channel's last position and time. */
  readonly #last: Float64Array;

  /** For each channel, how many records its first piece is likely to hold, and of what size. */
  constructor(expected: readonly { records: number; size: number }[]) {
    const lengths = expected.map(({ records, size }) => (records > 0 ? Math.ceil(records * (SHORT_HEAD + size)) : 0));
    this.#buffer = new ByteBuffer(64 + 4 * lengths.reduce((sum, length) => sum + length, 0), 4);
    this.#rooms = new Int32Array(4 * expected.length);
    this.#last = new Float64Array(2 * expected.length);
    for (const [channel, length] of lengths.entries()) this.#rooms[4 * channel + FILLED] = length;
    this.clear();
  }

  readonly add: SampleVisitor = (channel, timeUs, chunk, start, size) => {
    const rooms = this.#rooms;
    const last = this.#last;
    const room = 4 * channel;
    if (rooms[room + FILLED] + LONG_HEAD + size > rooms[room + END]) this.#widen(room, LONG_HEAD + size);
    const { view } = this.#buffer;
    const position = chunk.position + start;
    const step = position - last[2 * channel];
    const elapsedUs = timeUs - last[2 * channel + 1];
    let at = rooms[room + FILLED];
    if (size === rooms[room + SIZE] && step > 0 && step < 2 ** 31 && (elapsedUs | 0) === elapsedUs) {
      view.setInt32(at, step, true);
      view.setInt32(at + 4, elapsedUs, true);
      at += SHORT_HEAD;
    } else {
      view.setInt32(at, 0, true);
      view.setInt32(at + 4, size, true);
      view.setFloat64(at + 8, position, true);
      view.setFloat64(at + 16, timeUs, true);
      rooms[room + SIZE] = size;
      at += LONG_HEAD;
    }
    last[2 * channel] = position;
    last[2 * channel + 1] = timeUs;
    rooms[room + FILLED] = at + size;
    this.#buffer.copyTo(at, chunk.view, start, size);
  };

  lengthOf(channel: number): number {
    return this.#rooms[4 * channel + FILLED] - this.#rooms[4 * channel + START];
  }

  /** Valid until more is added. */
  pieceOf(channel: number): Uint8Array {
    return this.#buffer.bytes.subarray(this.#rooms[4 * channel + START], this.#rooms[4 * channel + FILLED]);
  }

  /** Starts new pieces, each with a little more room than the last one took. */
  clear(): void {
    const rooms = this.#rooms;
    this.#buffer.length = 0;
    for (let room = 0; room < rooms.length; room += 4) {
      const taken = rooms[room + FILLED] - rooms[room + START];
      rooms[room + START] = rooms[room + FILLED] = this.#buffer.claim(taken + (taken >> 3));
      rooms[room + END] = this.#buffer.length;
      rooms[room + SIZE] = -1;
    }
  }

  /** A room moves to the end of the buffer, unless it is there already. */
  #widen(room: number, needed: number): void {
    const [rooms, buffer] = [this.#rooms, this.#buffer];
    const [start, filled, end] = rooms.subarray(room, room + SIZE);
    if (end === buffer.length) buffer.claim(Math.max(needed, (end - start) >> 3));
    else {
      const moved = buffer.claim(2 * (filled - start) + needed);
      buffer.bytes.copyWithin(moved, start, filled);
      rooms[room + START] = moved;
      rooms[room + FILLED] = moved + filled - start;
    }
    rooms[room + END] = buffer.length;
  }
}

class PieceCursor {
  readonly channel: number;
  readonly chunk: Chunk;
  /** Of the present record's payload in the log; infinite after the last. */
  position = 0;
  timeUs = 0;
  start = 0;
  size = 0;

  constructor(channel: number, { buffer, byteOffset, length }: Uint8Array) {
    this.channel = channel;
    const bytes = new Uint8Array(buffer, byteOffset, length);
    this.chunk = { bytes, view: new DataView(buffer, byteOffset, length), position: 0 };
    this.advance();
  }

  advance(): void {
    const { bytes, view } = this.chunk;
    const at = this.start + this.size;
    if (at >= bytes.length) {
      this.position = Infinity;
      return;
    }
    const step = view.getInt32(at, true);
    if (step > 0) {
      this.position += step;
      this.timeUs += view.getInt32(at + 4, true);
      this.start = at + SHORT_HEAD;
    } else {
      this.size = view.getInt32(at + 4, true);
      this.position = view.getFloat64(at + 8, true);
      this.timeUs = view.getFloat64(at + 16, true);
      this.start = at + LONG_HEAD;
    }
    this.chunk.position = this.position - this.start;
  }
}

/** A derived record may start where its source's payload does, and its channel is the later one. */
const isBefore = (a: PieceCursor, b: PieceCursor): boolean =>
  a.position < b.position || (a.position === b.position && a.channel < b.channel);

/** Merges pieces back into the order of the file. It only goes forwards. */
export class PieceReader {
  /** A heap, with the next record on top. */
  readonly #cursors: PieceCursor[];

  constructor(pieces: ReadonlyMap<number, Uint8Array>) {
    this.#cursors = [...pieces]
      .map(([channel, bytes]) => new PieceCursor(channel, bytes))
      .sort((a, b) => (isBefore(a, b) ? -1 : 1));
  }

  /** Visits as reading the log between two positions would. */
  visit(visit: SampleVisitor, from: number, to: number): void {
    const heap = this.#cursors;
    while (heap.length > 0 && heap[0].position <= to) {
      const cursor = heap[0];
      if (cursor.position > from) visit(cursor.channel, cursor.timeUs, cursor.chunk, cursor.start, cursor.size);
      cursor.advance();
      let at = 0;
      for (let child = 1; child < heap.length; child = 2 * at + 1) {
        if (child + 1 < heap.length && isBefore(heap[child + 1], heap[child])) child++;
        if (!isBefore(heap[child], cursor)) break;
        heap[at] = heap[child];
        at = child;
      }
      heap[at] = cursor;
    }
  }
}
