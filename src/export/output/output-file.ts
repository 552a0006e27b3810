import { closeSync, fsync, openSync, readSync, rmSync, write } from "node:fs";
import { dirname } from "node:path";
import { promisify } from "node:util";
import { ByteBuffer } from "../../platform/byte-buffer.ts";
import { makeFolder } from "../../platform/folders.ts";
import { renameFile } from "../../platform/rename-file.ts";
import { identitiesOf, partialPathIn, targetOf, writeFailure, writing } from "./target.ts";

const FLUSH_BYTES = 1 << 20;
/** So much may wait for the disk, or for whatever it is still going through. */
const MOST_PENDING = 6;
/** Syncing along the way leaves little for the end. */
const SYNC_BYTES = 64 << 20;

/** A file that is written in the background under another name, and takes its own only once it is whole. */
export class OutputFile {
  /** Add to this, and call `flushIfFull` now and then. */
  readonly buffer = new ByteBuffer(2 * FLUSH_BYTES);
  readonly #path: string;
  readonly #target: string;
  readonly #partial: string;
  readonly #descriptor: number;
  /** In order. None rejects: the first failure is kept instead. */
  readonly #pending: Promise<void>[] = [];
  readonly #spares: Buffer[] = [];
  #failure?: { error: unknown };
  #syncing?: Promise<unknown>;
  #syncedTo = 0;
  #written = 0;
  #isClosed = false;

  constructor(path: string, sources: readonly string[]) {
    this.#path = path;
    this.#target = writing(this.#path, () => targetOf(path, identitiesOf(sources)));
    const folder = dirname(this.#target);
    this.#partial = partialPathIn(folder);
    this.#descriptor = writing(this.#path, () => {
      makeFolder(folder);
      return openSync(this.#partial, "wx+");
    });
  }

  /** Of the next byte. */
  get position(): number {
    return this.#written + this.buffer.length;
  }

  /** To be awaited now and then: there is one while too much is pending. It rejects once writing has failed. */
  get backlog(): Promise<void> | undefined {
    if (this.#failure) return Promise.reject(this.#failure.error);
    return this.#pending.at(-MOST_PENDING);
  }

  flushIfFull(): void {
    if (this.buffer.length >= FLUSH_BYTES) this.#flush();
  }

  write(bytes: Uint8Array): void {
    this.buffer.put(bytes);
    this.flushIfFull();
  }

  /** Counts other work, which will write here, towards the backlog. */
  expect(work: Promise<unknown>): void {
    const settled: Promise<void> = work
      .catch((error) => {
        this.#failure ??= { error };
      })
      .then(() => void this.#pending.splice(this.#pending.indexOf(settled), 1));
    this.#pending.push(settled);
  }

  /** Until all that was given is in the file. */
  async drain(): Promise<void> {
    while (this.#pending.length > 0 || this.buffer.length > 0) {
      this.#flush();
      await Promise.all(this.#pending);
      await this.backlog;
    }
    await this.backlog;
  }

  /** Writes over what is there. */
  async patch(bytes: Uint8Array, position: number): Promise<void> {
    await this.drain();
    await this.#writeAt(bytes, position);
  }

  /** Moves all that was written so far. */
  async prepend(bytes: Uint8Array): Promise<void> {
    await this.drain();
    const piece = Buffer.allocUnsafe(FLUSH_BYTES);
    for (let end = this.#written; end > 0; end -= piece.length) {
      const start = Math.max(0, end - piece.length);
      for (let done = 0; done < end - start; ) {
        const count = writing(this.#path, () =>
          readSync(this.#descriptor, piece, done, end - start - done, start + done),
        );
        if (count === 0) throw new Error(`Cannot write ${this.#path}: another program changed it meanwhile`);
        done += count;
      }
      await this.#writeAt(piece.subarray(0, end - start), start + bytes.length);
    }
    await this.#writeAt(bytes, 0);
    this.#written += bytes.length;
  }

  async commit(signal?: AbortSignal): Promise<void> {
    await this.drain();
    await this.#syncing;
    await this.#sync();
    await this.backlog;
    signal?.throwIfAborted();
    writing(this.#path, () => {
      this.#close();
      renameFile(this.#partial, this.#target);
    });
  }

  async discard(): Promise<void> {
    this.#failure ??= { error: new Error("The export has ended") };
    while (this.#pending.length > 0) await Promise.all(this.#pending);
    await this.#syncing;
    try {
      this.#close();
    } finally {
      rmSync(this.#partial, { force: true });
    }
  }

  #close(): void {
    const wasClosed = this.#isClosed;
    this.#isClosed = true;
    if (!wasClosed) closeSync(this.#descriptor);
  }

  #flush(): void {
    const { length } = this.buffer;
    if (length === 0) return;
    const full = this.buffer.exchange(this.#spares.pop() ?? Buffer.allocUnsafeSlow(2 * FLUSH_BYTES));
    const position = this.#written;
    this.#written += length;
    if (this.#failure) return;
    this.expect(
      this.#writeAt(full.subarray(0, length), position).then(
        () => full.length === 2 * FLUSH_BYTES && this.#spares.push(full),
      ),
    );
    if (this.#syncing || position - this.#syncedTo < SYNC_BYTES) return;
    this.#syncedTo = position;
    this.#syncing = this.#sync().then(() => (this.#syncing = undefined));
  }

  #sync(): Promise<void> {
    return promisify(fsync)(this.#descriptor).catch((error: NodeJS.ErrnoException) => {
      // Some shared folders cannot be synced.
      if (error.code !== "EINVAL" && error.code !== "ENOTSUP")
        this.#failure ??= { error: writeFailure(this.#path, error) };
    });
  }

  async #writeAt(bytes: Uint8Array, position: number): Promise<void> {
    try {
      for (let done = 0; done < bytes.length; )
        done += (await promisify(write)(this.#descriptor, bytes, done, bytes.length - done, position + done))
          .bytesWritten;
    } catch (error) {
      throw writeFailure(this.#path, error);
    }
  }
}
