import type { Chunk } from "../formats/contract.ts";
import { activity, READS } from "../platform/activity.ts";
import type { ByteStore } from "./byte-store.ts";

export const BLOCK_BYTES = 256 << 10;

/** A sample's position is that of its header's last byte, which even an empty payload has to itself. */
export const positionOf = (chunk: Chunk, start: number): number => chunk.position + start - 1;

/** Reads into one buffer again and again, so a chunk is only valid until the next is read. */
export class ChunkReader {
  readonly #store: ByteStore;
  #buffer = new ArrayBuffer(0);

  constructor(store: ByteStore) {
    this.#store = store;
  }

  /** Nothing when the bytes are gone. */
  read(position: number, length: number): Chunk | undefined {
    activity[READS]++;
    if (this.#buffer.byteLength < length) this.#buffer = new ArrayBuffer(Math.max(length, 2 * this.#buffer.byteLength));
    const bytes = new Uint8Array(this.#buffer, 0, length);
    if (!this.#store.read(bytes, position)) return undefined;
    return { bytes, view: new DataView(this.#buffer, 0, length), position };
  }

  /** Where the zeros at the end of the store begin. */
  findTrailingZeros(): number {
    for (let end = this.#store.size; end > 0; end -= BLOCK_BYTES) {
      const start = Math.max(0, end - BLOCK_BYTES);
      const last = this.read(start, end - start)?.bytes.findLastIndex((byte) => byte !== 0) ?? -1;
      if (last >= 0) return start + last + 1;
    }
    return 0;
  }
}
