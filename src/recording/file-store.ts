import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import type { ByteStore } from "./byte-store.ts";

/** A file, as long as it was when opened. Reads are synchronous: they are short, and several times cheaper so. */
export class FileStore implements ByteStore {
  readonly size: number;
  #descriptor: number | undefined;

  constructor(path: string) {
    this.#descriptor = openSync(path, "r");
    const stats = fstatSync(this.#descriptor);
    this.size = stats.size;
    if (stats.isFile()) return;
    this.close();
    throw new Error(stats.isDirectory() ? "it is a folder" : "it is not a regular file");
  }

  read(into: Uint8Array, position: number): boolean {
    if (this.#descriptor === undefined) throw new Error("The log has been closed");
    for (let done = 0; done < into.length; ) {
      const count = readSync(this.#descriptor, into, done, into.length - done, position + done);
      if (count === 0) return false;
      done += count;
    }
    return true;
  }

  close(): void {
    if (this.#descriptor !== undefined) closeSync(this.#descriptor);
    this.#descriptor = undefined;
  }
}
