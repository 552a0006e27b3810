const NO_BYTES = new Uint8Array(0);

/** The start of a message whose end has not come. Bytes are never overwritten, so a checkpoint only points at them. */
export class WaitingBytes {
  #buffer: Uint8Array;
  #length: number;

  /** `saved` has no room to spare, so it is copied before anything is added. */
  constructor(saved: Uint8Array = NO_BYTES) {
    this.#buffer = saved;
    this.#length = saved.length;
  }

  get length(): number {
    return this.#length;
  }

  get bytes(): Uint8Array {
    return this.#buffer.subarray(0, this.#length);
  }

  append(more: Uint8Array): void {
    if (more.length === 0) return;
    const length = this.#length + more.length;
    if (length > this.#buffer.length) {
      const larger = new Uint8Array(Math.max(length, this.#length * 2));
      larger.set(this.bytes);
      this.#buffer = larger;
    }
    this.#buffer.set(more, this.#length);
    this.#length = length;
  }

  /** Hands over the bytes, followed by `last`, and starts anew. */
  take(last: Uint8Array = NO_BYTES): Uint8Array {
    if (this.#length === 0) return last;
    this.append(last);
    const { bytes } = this;
    this.#buffer = NO_BYTES;
    this.#length = 0;
    return bytes;
  }
}
