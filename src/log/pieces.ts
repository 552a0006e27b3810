// Records arranged by channel, so that a few channels are read without a pass over the log. A piece is one channel's
// records over a stretch of the log. Pieces are held in memory while a log is indexed, and on disk in the cache.
import type { Chunk } from "../formats/contract.ts";
import { ByteBuffer } from "../platform/byte-buffer.ts";

/** The payload is `size` bytes at `start` in the chunk, and is only valid during the call. */
export type SampleVisitor = (channel: number, timeUs: number, chunk: Chunk, start: number, size: number) => void;

/** For a record of the same size as the last: its steps in position and in time, as 32-bit integers. */
const SHORT_HEAD = 8;
/** For any other: a step of 0, the size, then the payload's position and the time as doubles. */
const LONG_HEAD = 24;

export class PieceWriter {
  readonly buffer: ByteBuffer;
  #position = 0;
  #timeUs = 0;
  #size = -1;

  /** With room for so many records of a size. */
  constructor(records = 0, size = 0) {
    this.buffer = new ByteBuffer(LONG_HEAD + Math.ceil(records) * (SHORT_HEAD + size));
  }

  add(timeUs: number, chunk: Chunk, start: number, size: number): void {
    const { buffer } = this;
    const position = chunk.position + start;
    const step = position - this.#position;
    const elapsedUs = timeUs - this.#timeUs;
    if (size === this.#size && step > 0 && step < 2 ** 31 && (elapsedUs | 0) === elapsedUs) {
      const at = buffer.claim(SHORT_HEAD);
      buffer.view.setInt32(at, step, true);
      buffer.view.setInt32(at + 4, elapsedUs, true);
    } else {
      const at = buffer.claim(LONG_HEAD);
      buffer.view.setInt32(at, 0, true);
      buffer.view.setInt32(at + 4, size, true);
      buffer.view.setFloat64(at + 8, position, true);
      buffer.view.setFloat64(at + 16, timeUs, true);
      this.#size = size;
    }
    this.#position = position;
    this.#timeUs = timeUs;
    buffer.copy(chunk.view, start, size);
  }

  /** Starts another piece in the same room. */
  clear(): void {
    this.buffer.length = 0;
    this.#size = -1;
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
