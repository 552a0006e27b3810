import type { Value } from "../../decoders/contract.ts";

/** Appends numbers and bytes. For the demo robot and the tests, so it is plain rather than fast. */
export class ByteWriter {
  readonly #bytes: number[] = [];
  readonly #little: boolean;
  #spareBits = 0;

  constructor(little: boolean) {
    this.#little = little;
  }

  get length(): number {
    return this.#bytes.length;
  }

  bytes(bytes: Iterable<number>): this {
    this.#spareBits = 0;
    for (const byte of bytes) this.#bytes.push(byte);
    return this;
  }

  /** Signed or not, of `size` bytes. */
  integer(value: Value | undefined, size: number): this {
    const whole = BigInt(value as number | bigint | boolean);
    const lowestFirst = Array.from({ length: size }, (_, index) => Number((whole >> BigInt(8 * index)) & 0xffn));
    return this.bytes(this.#little ? lowestFirst : lowestFirst.reverse());
  }

  float(value: Value | undefined, size: 4 | 8): this {
    const view = new DataView(new ArrayBuffer(size));
    if (size === 4) view.setFloat32(0, value as number, this.#little);
    else view.setFloat64(0, value as number, this.#little);
    return this.bytes(new Uint8Array(view.buffer));
  }

  /** Seven bits to a byte, lowest first, as protobuf and Spinel both write them. */
  base128(value: number): this {
    return value < 128 ? this.bytes([value]) : this.bytes([(value % 128) + 128]).base128(Math.floor(value / 128));
  }

  /** From the top of each byte down. Whatever is written next that is not bits starts a new byte. */
  bits(value: Value | undefined, count: number): this {
    for (let bit = count - 1; bit >= 0; bit--) {
      if (this.#spareBits === 0) {
        this.#bytes.push(0);
        this.#spareBits = 8;
      }
      this.#bytes[this.length - 1] |= Number((BigInt(value as number) >> BigInt(bit)) & 1n) << --this.#spareBits;
    }
    return this;
  }

  finish(): Uint8Array {
    return Uint8Array.from(this.#bytes);
  }
}

export const utf8 = (text: Value | undefined): Uint8Array => new TextEncoder().encode(text as string);
