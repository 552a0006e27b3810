// One file of the cache: its bytes, then its key and notes as JSON, then a footer that vouches for both.
import { closeSync, fstatSync, openSync, readSync, utimesSync, writeSync } from "node:fs";
import { crc32 } from "node:zlib";
import { Pacer } from "../../platform/pacer.ts";
import type { ByteStore } from "../byte-store.ts";

/** The layout's name and version. It is followed by the JSON's length, and the CRC-32 of all before the footer. */
const MARK = "PITCACHE1";
const FOOTER_BYTES = MARK.length + 8;
const CHECKED_AT_ONCE = 1 << 20;

export interface Entry<Notes> {
  store: ByteStore;
  /** What the builder returned. It must survive JSON. */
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
  #checksum = 0;

  private constructor(descriptor: number) {
    this.#descriptor = descriptor;
  }

  static create(path: string): EntryFile {
    return new EntryFile(onDisk(() => openSync(path, "wx+", 0o600)));
  }

  /** Nothing for an entry that is missing, damaged or another key's. Marks it as used. */
  static async open<Notes>(path: string, key: string): Promise<Entry<Notes> | undefined> {
    let store: EntryFile | undefined;
    try {
      store = new EntryFile(openSync(path, "r"));
      const label = await store.#verify();
      if (label?.key === key) {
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
    this.size += piece.length;
  }

  seal(key: string, notes: unknown): void {
    const label = Buffer.from(JSON.stringify({ key, notes }));
    this.#write(label);
    const footer = Buffer.alloc(FOOTER_BYTES, MARK);
    footer.writeUInt32LE(label.length, MARK.length);
    footer.writeUInt32LE(this.#checksum, MARK.length + 4);
    this.#write(footer);
  }

  read(into: Uint8Array, position: number): boolean {
    for (let done = 0; done < into.length; ) {
      const count = readSync(this.#open, into, done, into.length - done, position + done);
      if (count === 0) return false;
      done += count;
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
    if (bytes.length === 0) return;
    this.#checksum = crc32(bytes, this.#checksum);
    for (let done = 0; done < bytes.length; ) done += onDisk(() => writeSync(this.#open, bytes, done));
  }

  async #verify(): Promise<{ key: string; notes: unknown } | undefined> {
    const end = fstatSync(this.#open).size - FOOTER_BYTES;
    const footer = Buffer.alloc(FOOTER_BYTES);
    if (end < 0 || !this.read(footer, end) || footer.toString("latin1", 0, MARK.length) !== MARK) return undefined;
    const [buffer, pacer] = [new Uint8Array(CHECKED_AT_ONCE), new Pacer()];
    for (let at = 0; at < end; at += buffer.length) {
      const piece = buffer.subarray(0, end - at);
      this.read(piece, at);
      this.#checksum = crc32(piece, this.#checksum);
      if (pacer.isDue) await pacer.pause();
    }
    this.size = end - footer.readUInt32LE(MARK.length);
    if (this.size < 0 || this.#checksum !== footer.readUInt32LE(MARK.length + 4)) return undefined;
    const label = Buffer.alloc(end - this.size);
    this.read(label, this.size);
    return JSON.parse(label.toString());
  }
}
