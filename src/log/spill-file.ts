import { closeSync, openSync, readSync, rmSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Chunk } from "../formats/contract.ts";
import { ByteBuffer } from "../platform/byte-buffer.ts";
import type { Key, RecordBatch } from "./record-batch.ts";

/** A record's head: its time and position as doubles, then its channel and size as 32-bit integers. */
const HEAD_BYTES = 24;

export type PieceVisitor = (
  channel: number,
  timeUs: number,
  position: number,
  chunk: Chunk,
  start: number,
  size: number,
) => void;

/** Records that are read together, none of which comes before the key. */
export interface Piece extends Key {
  read(visit: PieceVisitor): void;
}

/** Sorted batches in a temporary file, each cut into pieces that span little time. */
export class SpillFile {
  readonly #descriptor: number;
  readonly #pieceBytes: number;
  readonly #buffer = new ByteBuffer();
  #size = 0;

  constructor(pieceBytes: number) {
    const path = join(tmpdir(), `pitscope-${process.pid}-${Math.random().toString(36).slice(2)}.sort`);
    this.#descriptor = openSync(path, "wx+", 0o600);
    this.#pieceBytes = pieceBytes;
    // It lives on through its descriptor, and so goes however the process ends.
    rmSync(path);
  }

  write(batch: RecordBatch): Piece[] {
    const buffer = this.#buffer;
    const pieces: Piece[] = [];
    for (let record = 0; record < batch.length; ) {
      const key = { timeUs: batch.timeOf(record), position: batch.positionOf(record) };
      for (buffer.length = 0; record < batch.length && buffer.length < this.#pieceBytes; record++) {
        const at = buffer.claim(HEAD_BYTES);
        buffer.view.setFloat64(at, batch.timeOf(record), true);
        buffer.view.setFloat64(at + 8, batch.positionOf(record), true);
        buffer.view.setInt32(at + 16, batch.channelOf(record), true);
        buffer.view.setInt32(at + 20, batch.sizeOf(record), true);
        buffer.copy(batch.view, batch.startOf(record), batch.sizeOf(record));
      }
      const [start, length] = [this.#size, buffer.length];
      for (let done = 0; done < length; )
        done += writeSync(this.#descriptor, buffer.bytes, done, length - done, start + done);
      this.#size += length;
      pieces.push({ ...key, read: (visit) => this.#read(start, length, visit) });
    }
    return pieces;
  }

  close(): void {
    closeSync(this.#descriptor);
  }

  #read(start: number, length: number, visit: PieceVisitor): void {
    const buffer = this.#buffer;
    buffer.length = 0;
    buffer.claim(length);
    if (readSync(this.#descriptor, buffer.bytes, 0, length, start) < length)
      throw new Error("A temporary file was cut short");
    const { view } = buffer;
    const chunk = { bytes: buffer.contents, view, position: start };
    for (let at = 0; at < length; at += HEAD_BYTES + view.getInt32(at + 20, true)) {
      visit(
        view.getInt32(at + 16, true),
        view.getFloat64(at, true),
        view.getFloat64(at + 8, true),
        chunk,
        at + HEAD_BYTES,
        view.getInt32(at + 20, true),
      );
    }
  }
}
