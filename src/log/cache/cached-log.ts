// A log's entry in the cache: its index, and its records by channel. Those are cut into stripes, each for a stretch of
// the log, so that they can be arranged in little memory. A stripe is a piece for each channel, then where each starts.
import { ByteBuffer } from "../../platform/byte-buffer.ts";
import { entryPath, remove } from "../../platform/cache-folder.ts";
import { countWhile } from "../../platform/search.ts";
import type { Channel } from "../channel.ts";
import type { BlockReader, SavedLog } from "../indexed-log.ts";
import { PieceReader } from "../pieces.ts";
import { type Entry, EntryFile } from "./entry.ts";
import { keyOfLog } from "./key.ts";

export interface Stripe {
  /** Where it ends in the log, which is where a block does. */
  end: number;
  /** Where its pieces and its table start in the entry. The table has a 32-bit offset for each channel, and one more. */
  piecesAt: number;
  tableAt: number;
}

export interface LogNotes {
  log: SavedLog;
  /** None when there was room only for the index. */
  stripes: Stripe[];
}

export class CachedLog {
  readonly notes: LogNotes;
  /** The entry has then been deleted, so that it is built again. */
  isDamaged = false;
  readonly #file: EntryFile;
  readonly #path: string;

  private constructor(path: string, { store, notes }: Entry<LogNotes, EntryFile>) {
    this.#path = path;
    this.#file = store;
    this.notes = notes;
  }

  static open(storeKey: string): CachedLog | undefined {
    const key = keyOfLog(storeKey);
    const entry = EntryFile.open<LogNotes>(entryPath(key), key);
    return entry && new CachedLog(entryPath(key), entry);
  }

  /** For blocks in the order of the file. Whatever the entry cannot give is read `fromLog`. */
  reader(channels: readonly Channel[], fromLog: BlockReader): BlockReader {
    const { stripes } = this.notes;
    const rooms = channels.map(() => new ByteBuffer());
    let [end, pieces]: [number, PieceReader | undefined] = [0, undefined];
    return (block, visit, from = 0, to = Infinity) => {
      if (block.end > end) {
        const stripe = stripes[countWhile(stripes.length, (at) => stripes[at].end < block.end)];
        end = stripe?.end ?? Infinity;
        pieces = stripe && this.#read(stripe, channels, rooms);
      }
      if (pieces) pieces.visit(visit, Math.max(block.start, from), Math.min(block.end, to));
      else fromLog(block, visit, from, to);
    };
  }

  close(): void {
    this.#file.close();
    this.notes.stripes.length = 0;
  }

  #read({ piecesAt, tableAt }: Stripe, channels: readonly Channel[], rooms: ByteBuffer[]): PieceReader | undefined {
    const pieces = new Map<number, Uint8Array>();
    for (const [i, { number }] of channels.entries()) {
      const bounds = this.#file.checked(tableAt + 4 * number, 8, rooms[i]);
      const [from, to] = bounds ? new Uint32Array(Uint8Array.from(bounds).buffer) : [];
      const piece = bounds && this.#file.checked(piecesAt + from, to - from, rooms[i]);
      if (!piece) {
        if (!this.isDamaged) remove(this.#path);
        this.isDamaged = true;
        return undefined;
      }
      pieces.set(number, piece);
    }
    return new PieceReader(pieces);
  }
}
