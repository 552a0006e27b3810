import type { Chunk } from "../formats/contract.ts";
import { Pacer } from "../platform/pacer.ts";
import type { TimeRange } from "../platform/spans.ts";
import type { Channel } from "./channel.ts";
import { positionOf } from "./chunks.ts";
import type { IndexedLog } from "./indexed-log.ts";
import { isBefore, type Key, RecordBatch } from "./record-batch.ts";
import type { Piece } from "./spill-file.ts";
import { SpillFile } from "./spill-file.ts";

const MOST_BATCH_BYTES = 48 << 20;
/** As many sorted batches can be merged in one pass. */
const PIECES_PER_BATCH = 1024;
const FEWEST_BLOCKS = 4;
/** Each batch sorts all that waits, so of a temporary file's many small pieces it takes a share. */
const FEWEST_SHARE = 1 / 32;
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

/** A range of time, without its end, in the part of the log before a position. */
type Extent = TimeRange & { endPosition: number; signal?: AbortSignal };

/**
 * Gives channels' records in time order, ties in file order, in bounded memory however the log is ordered.
 *
 * It works in batches. Each reads the blocks that may hold the earliest records, and gives those that come before
 * anything in the blocks it did not read. A block with records left over waits again, under the earliest of them. So an
 * orderly log is read once, and a block with a stray timestamp two or three times. A log whose blocks each span much of
 * its time would be read once for each batch, so it is sorted into a temporary file, whose pieces then are the blocks.
 */
export class TimeCursor {
  readonly #visit: RecordVisitor;
  readonly #range: Extent;
  readonly #mostBytes: number;
  readonly #batch = new RecordBatch();
  readonly #blockCount: number;
  readonly #recordCount: number;
  /** Most of the log's records are wanted, so that one copy of a whole block is cheaper than one of each. */
  #isDense: boolean;
  /** The pieces with records still to give. Their keys rise as those are given. */
  #waiting: Piece[];
  #spill?: SpillFile;
  #maySpill = true;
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
    this.#range = range;
    this.#mostBytes = mostBytes;
    this.#done = { timeUs: range.fromUs, position: 0 };
    const read = log.blockReader(channels);
    this.#waiting = log
      .blocksWith(channels)
      .filter((block) => block.lastUs >= range.fromUs && block.firstUs < range.toUs)
      .map((block) => ({
        timeUs: Math.max(block.firstUs, range.fromUs),
        position: block.start,
        read: (take) =>
          read(block, (channel, timeUs, chunk, start, size) =>
            take(channel, timeUs, positionOf(chunk, start), chunk, start, size),
          ),
      }));
    this.#blockCount = this.#waiting.length;
    this.#recordCount = channels.reduce((sum, { count }) => sum + count, 0);
    this.#isDense = 2 * this.#recordCount > log.index.records;
  }

  /** From 0 to 1. */
  get progress(): number {
    if (this.#blockCount === 0) return 1;
    return Math.max(this.#spill ? 0 : 1 - this.#waiting.length / this.#blockCount, this.#given / this.#recordCount);
  }

  /** No record that is still to come is earlier. Infinite at the end. */
  get nextUs(): number {
    if (this.#next < this.#count) return this.#batch.timeOf(this.#next);
    return this.#waiting.length > 0 ? this.#done.timeUs : Infinity;
  }

  /** Gives some of the records up to and including a time, or else reads ahead. */
  advance(untilUs: number): Promise<void> | undefined {
    if (this.#next === this.#count) return this.#fill();
    const [batch, visit, first] = [this.#batch, this.#visit, this.#next];
    const { view } = batch;
    const end = Math.min(this.#count, first + 1024);
    let next = first;
    for (; next < end; next++) {
      const timeUs = batch.timeOf(next);
      if (timeUs > untilUs) break;
      visit(batch.channelOf(next), timeUs, batch.positionOf(next), view, batch.startOf(next), batch.sizeOf(next));
    }
    this.#given += next - first;
    this.#next = next;
    return undefined;
  }

  close(): void {
    this.#spill?.close();
    this.#spill = undefined;
  }

  /** Reads the next batch. */
  async #fill(): Promise<void> {
    const [batch, pacer] = [this.#batch, new Pacer()];
    batch.keepFirst(0);
    const waiting = this.#waiting.sort((a, b) => a.timeUs - b.timeUs || a.position - b.position);
    let horizon = END;
    const fewest = FEWEST_BLOCKS + (this.#spill ? Math.floor(waiting.length * FEWEST_SHARE) : 0);
    for (let index = 0, checkAt = fewest; index < waiting.length; index++) {
      const { timeUs, position } = waiting[index];
      const isFull = batch.byteLength > this.#mostBytes;
      if (!isBefore(timeUs, position, horizon)) break;
      if (index === checkAt || isFull) {
        checkAt = Math.max(checkAt, 2 * index);
        if (2 * batch.countBefore({ timeUs, position }) >= batch.length) {
          horizon = { timeUs, position };
          break;
        }
      }
      if (isFull && this.#maySpill) return this.#sortAside(pacer);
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

  /** Goes on from a full batch. Where the disk has no room, all stays as it was, which is slower but as right. */
  async #sortAside(pacer: Pacer): Promise<void> {
    const [batch, waiting] = [this.#batch, this.#waiting];
    const pieces: Piece[] = [];
    const setAside = (): boolean => {
      batch.sort();
      try {
        this.#spill ??= new SpillFile(this.#mostBytes / PIECES_PER_BATCH);
        pieces.push(...this.#spill.write(batch));
      } catch {
        this.#putBack(0);
        return false;
      }
      batch.keepFirst(0);
      return true;
    };
    this.#maySpill = false;
    let hasRoom = true;
    for (let index = 0; hasRoom && index < waiting.length; index++) {
      if (waiting[index].timeUs < Infinity) this.#take(index, END);
      if (batch.byteLength > this.#mostBytes || index === waiting.length - 1) hasRoom = setAside();
      if (pacer.isDue) await pacer.pause();
      this.#range.signal?.throwIfAborted();
    }
    this.#waiting = [...pieces, ...waiting.filter(({ timeUs }) => timeUs < Infinity)];
    this.#isDense ||= hasRoom;
  }

  #take(index: number, horizon: Key): void {
    const piece = this.#waiting[index];
    const [batch, done, { toUs, endPosition }] = [this.#batch, this.#done, this.#range];
    const copiesWhole = this.#isDense && horizon === END;
    let [whole, wholeAt]: [Chunk | undefined, number] = [undefined, 0];
    piece.timeUs = Infinity;
    piece.read((channel, timeUs, position, chunk, start, size) => {
      if (timeUs >= toUs || position >= endPosition || isBefore(timeUs, position, done)) return;
      if (!isBefore(timeUs, position, horizon)) {
        if (isBefore(timeUs, position, piece)) [piece.timeUs, piece.position] = [timeUs, position];
        return;
      }
      if (copiesWhole && chunk !== whole) [whole, wholeAt] = [chunk, batch.store(chunk, 0, chunk.bytes.length)];
      batch.add(
        channel,
        index,
        timeUs,
        position,
        copiesWhole ? wholeAt + start : batch.store(chunk, start, size),
        size,
      );
    });
  }

  /** Leaves the later half of the batch for another, and returns where that begins. */
  #halve(): Key | undefined {
    const batch = this.#batch;
    batch.sort();
    const count = batch.countFilling(this.#mostBytes / 2);
    const horizon =
      count < batch.length ? { timeUs: batch.timeOf(count), position: batch.positionOf(count) } : undefined;
    this.#putBack(count);
    batch.keepFirst(count);
    return horizon;
  }

  /** The batch must be sorted. */
  #putBack(from: number): void {
    const batch = this.#batch;
    for (let record = from; record < batch.length; record++) {
      const piece = this.#waiting[batch.blockOf(record)];
      if (isBefore(batch.timeOf(record), batch.positionOf(record), piece))
        [piece.timeUs, piece.position] = [batch.timeOf(record), batch.positionOf(record)];
    }
  }
}
