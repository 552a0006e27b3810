import { closeSync, fsync, openSync, readSync, rmSync, writeSync } from "node:fs";
import { dirname } from "node:path";
import { promisify } from "node:util";
import { ByteBuffer } from "../../platform/byte-buffer.ts";
import { makeFolder } from "../../platform/folders.ts";
import { renameFile } from "../../platform/rename-file.ts";
import { identitiesOf, partialPathIn, targetOf, writeFailure, writing } from "./target.ts";

const FLUSH_BYTES = 1 << 20;

/** A file that is written under another name, and takes its own only once it is whole. */
export class OutputFile {
  /** Add to this, and call `flushIfFull` now and then. */
  readonly buffer = new ByteBuffer(2 * FLUSH_BYTES);
  readonly #path: string;
  readonly #target: string;
  readonly #partial: string;
  #descriptor: number;
  #written = 0;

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

  flushIfFull(): void {
    if (this.buffer.length >= FLUSH_BYTES) this.#flush();
  }

  write(bytes: Uint8Array): void {
    if (bytes.length < FLUSH_BYTES) {
      this.buffer.put(bytes);
      this.flushIfFull();
      return;
    }
    this.#flush();
    this.#writeAt(bytes, this.#written);
    this.#written += bytes.length;
  }

  /** Moves all that was written so far. */
  prepend(bytes: Uint8Array): void {
    this.#flush();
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
      this.#writeAt(piece.subarray(0, end - start), start + bytes.length);
    }
    this.#writeAt(bytes, 0);
    this.#written += bytes.length;
  }

  async commit(signal?: AbortSignal): Promise<void> {
    this.#flush();
    await promisify(fsync)(this.#descriptor).catch((error: NodeJS.ErrnoException) => {
      // Some shared folders cannot be synced.
      if (error.code !== "EINVAL" && error.code !== "ENOTSUP") throw writeFailure(this.#path, error);
    });
    signal?.throwIfAborted();
    writing(this.#path, () => {
      this.#close();
      renameFile(this.#partial, this.#target);
    });
  }

  discard(): void {
    try {
      this.#close();
    } finally {
      rmSync(this.#partial, { force: true });
    }
  }

  #close(): void {
    const descriptor = this.#descriptor;
    this.#descriptor = -1;
    if (descriptor >= 0) closeSync(descriptor);
  }

  #flush(): void {
    this.#writeAt(this.buffer.contents, this.#written);
    this.#written += this.buffer.length;
    this.buffer.length = 0;
  }

  #writeAt(bytes: Uint8Array, position: number): void {
    for (let done = 0; done < bytes.length; ) {
      done += writing(this.#path, () => writeSync(this.#descriptor, bytes, done, bytes.length - done, position + done));
    }
  }
}
