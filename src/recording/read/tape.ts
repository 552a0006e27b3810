// Finding a channel's members decodes all of it. A member that is known to be wanted is noted down on the way, and
// played back to its first reader, so that the channel is not decoded twice.
import type { Leaf } from "../../decoders/contract.ts";
import { ByteBuffer } from "../../platform/byte-buffer.ts";
import type { Sink } from "./decoding-step.ts";

/** Past this it gives up, and the channel is decoded again after all. */
const MAX_BYTES = 32 << 20;
/** The time and the value as doubles. NaN stands for the next of the other values. */
const SAMPLE_BYTES = 16;

export class Tape implements Sink {
  readonly names: readonly string[];
  readonly #samples: ByteBuffer;
  /** Nothing where the member was absent. */
  readonly #others: (Leaf | undefined)[] = [];
  #bytes = 0;

  constructor(names: readonly string[], likelySamples: number) {
    this.names = names;
    this.#samples = new ByteBuffer(Math.min(likelySamples * SAMPLE_BYTES, MAX_BYTES));
  }

  push(timeUs: number, value: Leaf | undefined): void {
    this.#bytes += typeof value === "string" || typeof value === "object" ? 128 + value.length : SAMPLE_BYTES;
    if (this.#bytes > MAX_BYTES) return;
    const number = typeof value === "number" ? value : Number.NaN;
    const at = this.#samples.claim(SAMPLE_BYTES);
    this.#samples.view.setFloat64(at, timeUs, true);
    this.#samples.view.setFloat64(at + 8, number, true);
    if (Number.isNaN(number)) this.#others.push(value instanceof Uint8Array ? Uint8Array.from(value) : value);
  }

  absent(timeUs: number): void {
    this.push(timeUs, undefined);
  }

  has(names: readonly string[]): boolean {
    return this.#bytes <= MAX_BYTES && JSON.stringify(names) === JSON.stringify(this.names);
  }

  play(sink: Sink): void {
    const { view, length } = this.#samples;
    for (let at = 0, other = 0; at < length; at += SAMPLE_BYTES) {
      const number = view.getFloat64(at + 8, true);
      const value = Number.isNaN(number) ? this.#others[other++] : number;
      if (value === undefined) sink.absent?.(view.getFloat64(at, true));
      else sink.push(view.getFloat64(at, true), value);
    }
  }
}
