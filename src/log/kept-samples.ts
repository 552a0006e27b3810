import type { Chunk } from "../formats/contract.ts";
import type { Channel } from "./channel.ts";
import { PieceReader, PieceWriter } from "./pieces.ts";

const MAX_BYTES = 48 << 20;
/** Beyond this, to copy most of a log is no quicker than to read it again. */
const FEW_BYTES = 4 << 20;

/**
 * The records of channels that are known to be wanted, copied aside while the log is indexed. That spares the first
 * query its pass over the log, which is 40% of its time. Past a budget it gives up, and the log is read after all.
 */
export class KeptSamples {
  /** A writer for each channel, so that no room is left behind as they grow. */
  #pieces?: PieceWriter[] = [];
  #bytes = 0;

  add(channel: number, timeUs: number, chunk: Chunk, start: number, size: number): void {
    if (!this.#pieces) return;
    this.#pieces[channel] ??= new PieceWriter([{ records: 0, size: 0 }]);
    const piece = this.#pieces[channel];
    const before = piece.lengthOf(0);
    piece.add(0, timeUs, chunk, start, size);
    this.#bytes += piece.lengthOf(0) - before;
    if (this.#bytes > FEW_BYTES && this.#bytes > Math.min(MAX_BYTES, chunk.position / 2)) this.#pieces = undefined;
  }

  /** Nothing unless all of the channels are kept. */
  reader(channels: readonly Channel[]): PieceReader | undefined {
    const pieces = this.#pieces;
    if (!pieces || !channels.every((channel) => channel.isKept)) return undefined;
    const filled = channels.filter(({ number }) => pieces[number]);
    return new PieceReader(new Map(filled.map(({ number }) => [number, pieces[number].pieceOf(0)])));
  }
}
