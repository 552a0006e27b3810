import { closeSync, fstatSync, openSync, readSync, type Stats, statSync } from "node:fs";
import type { ByteStore, FileChange } from "./byte-store.ts";

/** A file up to this size is compared whole, and a larger one by as many bytes, spread from its start to its end. */
const SAMPLED_BYTES = 256 << 10;
const WINDOW_BYTES = 8 << 10;

/** Any one changed word changes it. Loading zlib for its CRC would cost every command a megabyte. */
function mixed(words: Int32Array, from: number): number {
  let hash = from;
  for (let i = 0; i < words.length; i++) {
    hash = Math.imul(hash ^ words[i], 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash;
}

export class FileChangedError extends Error {
  constructor(path: string) {
    super(`${path} was changed on disk after it had been opened. Open it again`);
  }
}

/**
 * A file as it was when opened. If it is written again, reading throws rather than give a mix of old and new.
 * Reads are synchronous: they are short, and several times cheaper so.
 */
export class FileStore implements ByteStore {
  readonly size: number;
  /** Tells this content from others: by its size, a sample of it, and its times, of which no program can set the second. */
  readonly key: string;
  readonly path: string;
  readonly #checksum: number | undefined;
  #descriptor: number | undefined;
  #seen: Stats;
  #isOverwritten = false;

  constructor(path: string) {
    this.path = path;
    this.#descriptor = openSync(path, "r");
    this.#seen = fstatSync(this.#descriptor);
    this.size = this.#seen.size;
    if (!this.#seen.isFile()) {
      this.close();
      throw new Error(this.#seen.isDirectory() ? "it is a folder" : "it is not a regular file");
    }
    this.#checksum = this.#sample();
    const timesUs = [this.#seen.mtimeMs, this.#seen.ctimeMs].map((ms) => Math.round(ms * 1000));
    this.key = [this.size, ...timesUs, this.#checksum].map((n) => n?.toString(36)).join("-");
  }

  read(into: Uint8Array, position: number): boolean {
    const isWhole = this.#fill(into, position);
    if (!this.#isIntact()) throw new FileChangedError(this.path);
    return isWhole;
  }

  /** The first 64 KB, by which a format is known. */
  head(): Uint8Array {
    const head = new Uint8Array(Math.min(this.size, 1 << 16));
    this.read(head, 0);
    return head;
  }

  change(): FileChange | undefined {
    if (this.#descriptor === undefined) return undefined;
    if (!this.#isIntact()) return "rewritten";
    // Another file under the same name leaves the open one as it was.
    const named = statSync(this.path, { throwIfNoEntry: false });
    if (named && named.ino !== this.#seen.ino) return "rewritten";
    return this.#seen.size > this.size ? "grown" : undefined;
  }

  close(): void {
    if (this.#descriptor !== undefined) closeSync(this.#descriptor);
    this.#descriptor = undefined;
  }

  #fill(into: Uint8Array, position: number): boolean {
    if (this.#descriptor === undefined) throw new Error("The log has been closed");
    for (let done = 0; done < into.length; ) {
      const count = readSync(this.#descriptor, into, done, into.length - done, position + done);
      if (count === 0) return false;
      done += count;
    }
    return true;
  }

  #isIntact(): boolean {
    const [before, now] = [this.#seen, fstatSync(this.#descriptor as number)];
    this.#seen = now;
    if (now.size !== before.size || now.mtimeMs !== before.mtimeMs || now.ctimeMs !== before.ctimeMs) {
      // A write that added nothing changed something, which a sample could miss.
      const isEdited = now.size === this.size && now.mtimeMs !== before.mtimeMs && this.size > SAMPLED_BYTES;
      this.#isOverwritten ||= isEdited || now.size < before.size || this.#sample() !== this.#checksum;
    }
    return !this.#isOverwritten;
  }

  #sample(): number | undefined {
    const bytes = this.size <= SAMPLED_BYTES ? this.size : WINDOW_BYTES;
    const words = new Int32Array(Math.ceil(bytes / 4));
    const window = new Uint8Array(words.buffer, 0, bytes);
    const windows = this.size <= SAMPLED_BYTES ? 1 : SAMPLED_BYTES / WINDOW_BYTES;
    let checksum = 0;
    for (let i = 0; i < windows; i++) {
      if (!this.#fill(window, i && Math.floor(((this.size - window.length) * i) / (windows - 1)))) return undefined;
      checksum = mixed(words, checksum);
    }
    return checksum;
  }
}
