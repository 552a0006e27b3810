import { countUpTo } from "../platform/search.ts";
import type { ByteStore } from "./byte-store.ts";

/** Bytes in the pieces in which they were made. */
export class MemoryStore implements ByteStore {
  size = 0;
  #pieces: Uint8Array[] = [];
  #starts: number[] = [];

  /** Keeps the piece itself, not a copy. */
  append(piece: Uint8Array): void {
    this.#pieces.push(piece);
    this.#starts.push(this.size);
    this.size += piece.length;
  }

  read(into: Uint8Array, position: number): boolean {
    let done = 0;
    for (let i = countUpTo(this.#starts, position) - 1; done < into.length && this.#pieces[i]; i++) {
      const from = position + done - this.#starts[i];
      const part = this.#pieces[i].subarray(from, from + into.length - done);
      into.set(part, done);
      done += part.length;
    }
    return done === into.length;
  }

  close(): void {
    this.#pieces = [];
    this.#starts = [];
  }
}
