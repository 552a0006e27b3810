import type { Block } from "../../log/block.ts";
import type { Channel } from "../../log/channel.ts";
import { positionOf } from "../../log/chunks.ts";
import type { IndexedLog } from "../../log/indexed-log.ts";
import type { TimeRange } from "../../log/time-census.ts";
import type { ExportTask } from "../task.ts";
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
type Extent = TimeRange & { endPosition: number };

export type Pacing = Pick<ExportTask, "pause" | "isPauseDue">;

/** Reading passes over bytes that are gone, which an export must not do silently. A live source has said so itself. */
export function assertReadable(log: IndexedLog, block: Block): void {
  if (log.isLive || log.store.read(new Uint8Array(1), block.end - 1)) return;
  throw new Error(`The log became shorter while it was read: the bytes before offset ${block.end} are gone`);
}

/**
 * Gives channels' records in time order, ties in file order, in bounded memory however the log is ordered.
 *
 * It works in batches. Each reads the blocks that may hold the earliest records, and gives those that come before
 * anything in the blocks it did not read. A block with records left over waits again, under the earliest of them. So an
 * orderly log is read once, a block with a stray timestamp two or three times, and a shuffled log once for each batch.
 */
export class TimeCursor {
  readonly #log: IndexedLog;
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

  constructor(log: IndexedLog, channels: readonly Channel[], range: Extent, mostBytes = MOST_BATCH_BYTES) {
    this.#log = log;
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
    return Math.max(1 - this.#waiting.length / this.#blockCount, this.#given / this.#recordCount) || 0;
  }

  async run(visit: RecordVisitor, pacing: Pacing, gate?: Gate): Promise<void> {
    const batch = this.#batch;
    while (this.#waiting.length > 0) {
      const count = await this.#fill(pacing);
      for (let next = 0; next < count; ) {
        const timeUs = batch.timeOf(batch.records[next]);
        if (gate && timeUs >= gate.closesAtUs) await gate.open(timeUs);
        next = this.#give(next, count, gate?.closesAtUs ?? Infinity, visit);
        if (pacing.isPauseDue()) await pacing.pause(this.progress);
      }
    }
  }

  #give(first: number, count: number, beforeUs: number, visit: RecordVisitor): number {
    const batch = this.#batch;
    const { records, view } = batch;
    const end = Math.min(count, first + 1024);
    let next = first;
    for (; next < end; next++) {
      const record = records[next];
      const timeUs = batch.timeOf(record);
      if (timeUs >= beforeUs) break;
      const position = batch.positionOf(record);
      visit(batch.channelOf(record), timeUs, position, view, batch.payloadOf(record), batch.sizeOf(record));
    }
    this.#given += next - first;
    return next;
  }

  /** Returns how many of the batch's first records are the next in order. */
  async #fill(pacing: Pacing): Promise<number> {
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
      if (pacing.isPauseDue()) await pacing.pause(this.progress);
    }
    batch.sort();
    const count = batch.countBefore(horizon);
    this.#putBack(count);
    this.#done = horizon;
    this.#waiting = waiting.filter(({ timeUs }) => timeUs < Infinity);
    return count;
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
    assertReadable(this.#log, waiting.block);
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

/** Lets work that is not in the log, and may be long, take its turn between records. */
export interface Gate {
  /** Records from this time on must wait for `open`. */
  readonly closesAtUs: number;
  /** Does what comes before a record at this time, after which `closesAtUs` is later than it. */
  open(timeUs: number): Promise<void>;
}
