import { closeSync, readSync } from "node:fs";
import type { ByteStore } from "../log/byte-store.ts";
import type { Extent } from "./messages.ts";

export const TAIL_BYTES = 16 << 20;

/** A growing recording: its newest bytes in a ring in memory, and the rest in its file. */
export class TailStore implements ByteStore {
  readonly #ring: Uint8Array;
  readonly #extents: Extent[] = [];
  #descriptor: number | undefined;
  #isClosed = false;
  #size = 0;

  constructor(tailBytes = TAIL_BYTES) {
    this.#ring = new Uint8Array(tailBytes);
  }

  get size(): number {
    return this.#size;
  }

  append(bytes: Uint8Array): void {
    const kept = bytes.subarray(Math.max(0, bytes.length - this.#ring.length));
    this.#size += bytes.length;
    const at = (this.#size - kept.length) % this.#ring.length;
    const beforeWrap = this.#ring.length - at;
    this.#ring.set(kept.subarray(0, beforeWrap), at);
    this.#ring.set(kept.subarray(beforeWrap));
  }

  /** Takes over a descriptor of the file. */
  attach(descriptor: number): void {
    this.#descriptor = descriptor;
    if (this.#isClosed) this.close();
  }

  noteWritten(extent: Extent): void {
    const last = this.#extents.at(-1);
    const continues =
      last &&
      last.position + last.length === extent.position &&
      last.filePosition + last.length === extent.filePosition;
    if (continues) last.length += extent.length;
    else this.#extents.push({ ...extent });
  }

  read(into: Uint8Array, position: number): boolean {
    if (position < 0 || position + into.length > this.#size) return false;
    const older = Math.min(into.length, Math.max(0, this.#size - this.#ring.length - position));
    if (older > 0 && !this.#readFile(into.subarray(0, older), position)) return false;
    const at = (position + older) % this.#ring.length;
    const beforeWrap = this.#ring.subarray(at, at + into.length - older);
    into.set(beforeWrap, older);
    into.set(this.#ring.subarray(0, into.length - older - beforeWrap.length), older + beforeWrap.length);
    return true;
  }

  close(): void {
    if (this.#descriptor !== undefined) closeSync(this.#descriptor);
    this.#descriptor = undefined;
    this.#isClosed = true;
  }

  #readFile(into: Uint8Array, position: number): boolean {
    const extent = this.#extents.findLast((candidate) => candidate.position <= position);
    if (this.#descriptor === undefined || !extent) return false;
    const skipped = position - extent.position;
    if (skipped + into.length > extent.length) return false;
    try {
      return readSync(this.#descriptor, into, 0, into.length, extent.filePosition + skipped) === into.length;
    } catch {
      return false; // Such as a USB stick that was pulled out.
    }
  }
}
