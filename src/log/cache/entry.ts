// One file of the cache: its bytes, then a label with its key, its notes and a checksum of each page, then a footer.
import { closeSync, fstatSync, openSync, readSync, utimesSync, write, writeSync } from "node:fs";
import { promisify } from "node:util";
import { deserialize, serialize } from "node:v8";
import { crc32 } from "node:zlib";
import { ByteBuffer } from "../../platform/byte-buffer.ts";
import { Pacer } from "../../platform/pacer.ts";
import type { ByteStore } from "../byte-store.ts";

/** The layout's name and version. It is followed by the label's length and its CRC-32. */
const MARK = "PITCACHE2";
const FOOTER_BYTES = MARK.length + 8;
const PAGE_BYTES = 16 << 10;
const CHECKED_AT_ONCE = 1 << 20;

export interface Entry<Notes, Store = ByteStore> {
  store: Store;
  /** What the builder returned. It must survive `structuredClone`. */
  notes: Notes;
}

/** The disk refused, as opposed to a failure of what was being built. */
export class DiskError extends Error {}

function onDisk<T>(act: () => T): T {
  try {
    return act();
  } catch (cause) {
    throw new DiskError("The cache cannot be written", { cause });
  }
}

function touch(path: string): void {
  try {
    utimesSync(path, new Date(), new Date());
  } catch {
    // On a read-only disk nothing is evicted either.
  }
}

/** An entry is read through its descriptor, so that another process may replace or delete it meanwhile. */
export class EntryFile implements ByteStore {
  size = 0;
  #descriptor: number | undefined;
  #checksums: number[] = [];

  private constructor(descriptor: number) {
    this.#descriptor = descriptor;
  }

  static create(path: string): EntryFile {
    return new EntryFile(onDisk(() => openSync(path, "wx+", 0o600)));
  }

  /** Nothing for an entry that is missing, has a damaged label or is another key's. Marks it as used. */
  static open<Notes>(path: string, key: string): Entry<Notes, EntryFile> | undefined {
    let store: EntryFile | undefined;
    try {
      store = new EntryFile(openSync(path, "r"));
      const label = store.#readLabel();
      if (label?.key === key && label.size === store.size) {
        store.#checksums = label.checksums;
        touch(path);
        return { store, notes: label.notes as Notes };
      }
    } catch {
      // Whatever is wrong with it, it is built again.
    }
    store?.close();
    return undefined;
  }

  append(piece: Uint8Array): void {
    this.#write(piece);
    this.#count(piece);
  }

  /** Until it settles, the piece must not change, and the file must be neither written nor closed. */
  async appendInBackground(piece: Uint8Array): Promise<void> {
    const writing = promisify(write)(this.#open, piece).catch(() => ({ bytesWritten: 0 }));
    this.#count(piece);
    // What is left is tried once more, which also gives the reason.
    this.#write(piece.subarray((await writing).bytesWritten));
  }

  seal(key: string, notes: unknown): void {
    const label = serialize({ key, notes, size: this.size, checksums: this.#checksums });
    const footer = Buffer.alloc(FOOTER_BYTES, MARK);
    footer.writeUInt32LE(label.length, MARK.length);
    footer.writeUInt32LE(crc32(label), MARK.length + 4);
    this.#write(label);
    this.#write(footer);
  }

  /** Unchecked: for an entry that `isWhole`. */
  read(into: Uint8Array, position: number): boolean {
    for (let done = 0; done < into.length; ) {
      const count = readSync(this.#open, into, done, into.length - done, position + done);
      if (count === 0) return false;
      done += count;
    }
    return true;
  }

  /** Reads into `room`, which it empties first. Nothing if the bytes are damaged or the disk fails. */
  checked(position: number, length: number, room: ByteBuffer): Uint8Array | undefined {
    const from = position - (position % PAGE_BYTES);
    room.length = 0;
    room.claim(Math.min(Math.ceil((position + length) / PAGE_BYTES) * PAGE_BYTES, this.size) - from);
    const pages = room.contents;
    try {
      if (!this.read(pages, from)) return undefined;
    } catch {
      return undefined;
    }
    for (let at = 0; at < pages.length; at += PAGE_BYTES) {
      if (crc32(pages.subarray(at, at + PAGE_BYTES)) !== this.#checksums[(from + at) / PAGE_BYTES]) return undefined;
    }
    return pages.subarray(position - from, position - from + length);
  }

  async isWhole(): Promise<boolean> {
    const [room, pacer] = [new ByteBuffer(), new Pacer()];
    for (let at = 0; at < this.size; at += CHECKED_AT_ONCE) {
      if (!this.checked(at, CHECKED_AT_ONCE, room)) return false;
      if (pacer.isDue) await pacer.pause();
    }
    return true;
  }

  close(): void {
    if (this.#descriptor !== undefined) closeSync(this.#descriptor);
    this.#descriptor = undefined;
  }

  get #open(): number {
    if (this.#descriptor === undefined) throw new Error("The log has been closed");
    return this.#descriptor;
  }

  #write(bytes: Uint8Array): void {
    for (let done = 0; done < bytes.length; ) done += onDisk(() => writeSync(this.#open, bytes, done));
  }

  #count(piece: Uint8Array): void {
    for (let at = 0; at < piece.length; ) {
      const page = Math.floor(this.size / PAGE_BYTES);
      const part = piece.subarray(at, at + PAGE_BYTES - (this.size % PAGE_BYTES));
      this.#checksums[page] = crc32(part, this.#checksums[page] ?? 0);
      this.size += part.length;
      at += part.length;
    }
  }

  #readLabel(): { key: string; notes: unknown; size: number; checksums: number[] } | undefined {
    const end = fstatSync(this.#open).size - FOOTER_BYTES;
    const footer = Buffer.alloc(FOOTER_BYTES);
    if (end < 0 || !this.read(footer, end) || footer.toString("latin1", 0, MARK.length) !== MARK) return undefined;
    this.size = end - footer.readUInt32LE(MARK.length);
    if (this.size < 0) return undefined;
    const label = Buffer.alloc(end - this.size);
    const isIntact = this.read(label, this.size) && crc32(label) === footer.readUInt32LE(MARK.length + 4);
    return isIntact ? deserialize(label) : undefined;
  }
}
