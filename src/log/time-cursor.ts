import { Pacer } from "../platform/pacer.ts";
import type { TimeRange } from "../platform/spans.ts";
import type { Block } from "./block.ts";
import type { Channel } from "./channel.ts";
import { positionOf } from "./chunks.ts";
import type { IndexedLog } from "./indexed-log.ts";
import { isBefore, type Key, RecordBatch } from "./record-batch.ts";

const MOST_BATCH_BYTES = 48 << 20;
const FEWEST_BLOCKS = 4;
const END: Key = { timeUs: Infinity, position: 0 };

/** The payload is `size` bytes at `start` in the view, and is only valid during the call. */
export type RecordVisitor = (
  channel: number,
  timeUs: number,
  position: number,
  view: DataView,
  start: number,
  size: number,
) => void;

/** A block with records still to give, none of which comes before its key. */
interface Waiting extends Key {
  block: Block;
}

/** A range of time, without its end, in the part of the log before a position. */
type Extent = TimeRange & { endPosition: number; signal?: AbortSignal };

/**
 * Gives channels' records in time order, ties in file order, in bounded memory however the log is ordered.
 *
 * It works in batches. Each reads the blocks that may hold the earliest records, and gives those that come before
 * anything in the blocks it did not read. A block with records left over waits again, under the earliest of them. So an
 * orderly log is read once, a block with a stray timestamp two or three times, and a shuffled log once for each batch.
 */
export class TimeCursor {
  readonly #visit: RecordVisitor;
  readonly #read: ReturnType<IndexedLog["blockReader"]>;
  readonly #range: Extent;
  readonly #mostBytes: number;
  readonly #batch = new RecordBatch();
  readonly #blockCount: number;
  readonly #recordCount: number;
  #waiting: Waiting[];
  /** All records before this have been given. */
  #done: Key;
  #given = 0;
  /** The batch's records from `#next` up to `#count` are the next in order. */
  #next = 0;
  #count = 0;

  constructor(
    log: IndexedLog,
    channels: readonly Channel[],
    range: Extent,
    visit: RecordVisitor,
    mostBytes = MOST_BATCH_BYTES,
  ) {
    this.#visit = visit;
    this.#read = log.blockReader(channels);
    this.#range = range;
    this.#mostBytes = mostBytes;
    this.#done = { timeUs: range.fromUs, position: 0 };
    this.#waiting = log
      .blocksWith(channels)
      .filter((block) => block.lastUs >= range.fromUs && block.firstUs < range.toUs)
      .map((block) => ({ block, timeUs: Math.max(block.firstUs, range.fromUs), position: block.start }));
    this.#blockCount = this.#waiting.length;
    this.#recordCount = channels.reduce((sum, { count }) => sum + count, 0);
  }

  /** From 0 to 1. */
  get progress(): number {
    return this.#blockCount === 0
      ? 1
      : Math.max(1 - this.#waiting.length / this.#blockCount, this.#given / this.#recordCount);
  }

  /** No record that is still to come is earlier. Infinite at the end. */
  get nextUs(): number {
    if (this.#next < this.#count) return this.#batch.timeOf(this.#batch.records[this.#next]);
    return this.#waiting.length > 0 ? this.#done.timeUs : Infinity;
  }

  /** Gives some of the records up to and including a time, or else reads ahead. */
  advance(untilUs: number): Promise<void> | undefined {
    if (this.#next === this.#count) return this.#fill();
    const [batch, visit, first] = [this.#batch, this.#visit, this.#next];
    const { records, view } = batch;
    const end = Math.min(this.#count, first + 1024);
    let next = first;
    for (; next < end; next++) {
      const record = records[next];
      const timeUs = batch.timeOf(record);
      if (timeUs > untilUs) break;
      const position = batch.positionOf(record);
      visit(batch.channelOf(record), timeUs, position, view, batch.payloadOf(record), batch.sizeOf(record));
    }
    this.#given += next - first;
    this.#next = next;
    return undefined;
  }

  /** Reads the next batch. */
  async #fill(): Promise<void> {
    const pacer = new Pacer();
    const batch = this.#batch;
    batch.keepFirst(0);
    const waiting = this.#waiting.sort((a, b) => a.timeUs - b.timeUs || a.position - b.position);
    let horizon = END;
    for (let index = 0, checkAt = FEWEST_BLOCKS; index < waiting.length; index++) {
      const { timeUs, position } = waiting[index];
      const isFull = batch.byteLength > this.#mostBytes;
      if (!isBefore(timeUs, position, horizon)) break;
      if (index === checkAt || isFull) {
        checkAt = Math.max(checkAt, 2 * index);
        if (2 * batch.countBefore({ timeUs, position }) >= batch.records.length) {
          horizon = { timeUs, position };
          break;
        }
      }
      if (isFull) horizon = this.#halve() ?? horizon;
      this.#take(index, horizon);
      if (pacer.isDue) await pacer.pause();
      this.#range.signal?.throwIfAborted();
    }
    batch.sort();
    const count = batch.countBefore(horizon);
    this.#putBack(count);
    this.#done = horizon;
    this.#waiting = waiting.filter(({ timeUs }) => timeUs < Infinity);
    [this.#next, this.#count] = [0, count];
  }

  #take(index: number, horizon: Key): void {
    const waiting = this.#waiting[index];
    const [batch, done, { toUs, endPosition }] = [this.#batch, this.#done, this.#range];
    waiting.timeUs = Infinity;
    this.#read(waiting.block, (channel, timeUs, chunk, start, size) => {
      const position = positionOf(chunk, start);
      if (timeUs >= toUs || position >= endPosition || isBefore(timeUs, position, done)) return;
      if (isBefore(timeUs, position, horizon)) batch.add(channel, index, timeUs, position, chunk, start, size);
      else if (timeUs < waiting.timeUs) waiting.timeUs = timeUs;
    });
  }

  /** Leaves the later half of the batch for another, and returns where that begins. */
  #halve(): Key | undefined {
    const batch = this.#batch;
    batch.sort();
    const count = batch.countFilling(this.#mostBytes / 2);
    if (count === batch.records.length) return undefined;
    const first = batch.records[count];
    const horizon = { timeUs: batch.timeOf(first), position: batch.positionOf(first) };
    this.#putBack(count);
    batch.keepFirst(count);
    return horizon;
  }

  #putBack(from: number): void {
    const batch = this.#batch;
    for (let i = from; i < batch.records.length; i++) {
      const waiting = this.#waiting[batch.blockOf(batch.records[i])];
      waiting.timeUs = Math.min(waiting.timeUs, batch.timeOf(batch.records[i]));
    }
  }
}
