import type { SourceFile } from "../contract.ts";

const WINDOW_BYTES = 1 << 20;

/** A transcoder gives its output away once it has this much. */
export const PIECE_BYTES = 256 << 10;

/** Reads a binary file of any size through a window that moves forward. */
export class FileWindow {
  bytes = new Uint8Array(0);
  view = new DataView(this.bytes.buffer);
  readonly size: number;
  readonly #file: SourceFile;
  #start = 0;

  constructor(file: SourceFile) {
    this.#file = file;
    this.size = file.size;
  }

  /** Where `length` bytes at a position of the file lie in `bytes` and `view`, or -1 if the file ends first. */
  reach(position: number, length: number): number {
    if (position + length > this.size) return -1;
    if (position < this.#start || position + length > this.#start + this.bytes.length) {
      this.bytes = new Uint8Array(Math.min(Math.max(WINDOW_BYTES, length), this.size - position));
      this.view = new DataView(this.bytes.buffer);
      this.#start = position;
      this.#file.read(this.bytes, position);
    }
    return position - this.#start;
  }

  /** The first position from `from` on that passes the test, or else `to`. */
  search(from: number, test: (position: number) => boolean, to = this.size): number {
    let position = from;
    while (position < to && !test(position)) position++;
    return position;
  }
}

export const cutMessage = (what: string, offset: number): string =>
  `${what} is cut short: the record at offset ${offset} is not whole, and was left out`;

export const damageMessage = (what: string, from: number, to: number): string =>
  `${what} is damaged: the ${to - from} bytes from offset ${from} were left out`;
