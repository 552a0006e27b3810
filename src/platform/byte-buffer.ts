import { LONGEST_NUMBER, writeNumber } from "./number-text.ts";

/** Below this, a loop is quicker than a call into the runtime. */
const SHORT = 48;
const ONE = new Float64Array(1);

/** Text that is written very often, prepared so that it can be written eight bytes at a time. UTF-8 never spells a NaN. */
export class Literal {
  readonly length: number;
  readonly words: number[];

  constructor(text: string) {
    const padded = Buffer.from(text + " ".repeat(7));
    this.length = padded.length - 7;
    this.words = Array.from({ length: Math.ceil(this.length / 8) }, (_, i) => padded.readDoubleLE(8 * i));
  }
}

/** Bytes that grow at the end. `bytes` and `view` are replaced when they do. */
export class ByteBuffer {
  bytes: Buffer;
  view: DataView;
  length = 0;
  #capacity: number;
  readonly #growth: number;

  /** Growing in larger steps leaves less behind to be collected, and room costs no memory until it is used. */
  constructor(capacity = 64, growth = 2) {
    this.#growth = growth;
    this.#capacity = capacity;
    this.bytes = Buffer.allocUnsafeSlow(capacity);
    this.view = new DataView(this.bytes.buffer);
  }

  /** Valid until more is added. */
  get contents(): Buffer {
    return this.bytes.subarray(0, this.length);
  }

  /** Gives away the bytes, and goes on empty in others, which must start their own memory. */
  exchange(bytes: Buffer): Buffer {
    const old = this.bytes;
    [this.bytes, this.view, this.length, this.#capacity] = [bytes, new DataView(bytes.buffer), 0, bytes.length];
    return old;
  }

  /** Adds bytes for the caller to fill, and returns where they start. */
  claim(size: number): number {
    const at = this.length;
    if (at + size > this.#capacity) this.#grow(at + size);
    this.length = at + size;
    return at;
  }

  byte(value: number): void {
    const at = this.claim(1);
    this.bytes[at] = value;
  }

  repeat(value: number, count: number): void {
    const at = this.claim(count);
    const { bytes } = this;
    if (count > SHORT) bytes.fill(value, at, at + count);
    else for (let i = 0; i < count; i++) bytes[at + i] = value;
  }

  uint32(value: number): void {
    const at = this.claim(4);
    this.view.setUint32(at, value, true);
  }

  put(source: Uint8Array): void {
    const at = this.claim(source.length);
    this.bytes.set(source, at);
  }

  literal({ words, length }: Literal): void {
    const at = this.claim(length + 7);
    const { view } = this;
    for (let i = 0; i < words.length; i++) view.setFloat64(at + 8 * i, words[i], true);
    this.length = at + length;
  }

  copy(source: DataView, start: number, size: number): void {
    this.copyTo(this.claim(size), source, start, size);
  }

  /** Into bytes that have been claimed. */
  copyTo(at: number, source: DataView, start: number, size: number): void {
    const { view } = this;
    if (size > 8 * SHORT) {
      this.bytes.set(new Uint8Array(source.buffer, source.byteOffset + start, size), at);
      return;
    }
    let i = 0;
    for (; i + 8 <= size; i += 8) {
      const word = source.getFloat64(start + i, true);
      // Only a NaN may lose its bits on the way.
      if (Number.isNaN(word)) break;
      view.setFloat64(at + i, word, true);
    }
    for (; i < size; i++) view.setUint8(at + i, source.getUint8(start + i));
  }

  /** As UTF-8. */
  text(text: string): void {
    if (text.length <= SHORT && this.#ascii(text)) return;
    const at = this.claim(Buffer.byteLength(text));
    this.bytes.write(text, at);
  }

  /** The shortest decimal that reads back as the same double. */
  number(value: number): void {
    ONE[0] = value;
    this.numberAt(ONE, 0);
  }

  numberAt(numbers: Float64Array, index: number): void {
    const at = this.claim(LONGEST_NUMBER);
    this.length = writeNumber(this.view, at, numbers, index);
  }

  #ascii(text: string): boolean {
    const at = this.claim(text.length);
    const { bytes } = this;
    let seen = 0;
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i);
      seen |= code;
      bytes[at + i] = code;
    }
    if (seen > 127) this.length = at;
    return seen <= 127;
  }

  #grow(least: number): void {
    const larger = Buffer.allocUnsafeSlow(Math.max(least, this.#growth * this.bytes.length));
    larger.set(this.contents);
    this.#capacity = larger.length;
    this.bytes = larger;
    this.view = new DataView(larger.buffer);
  }
}
