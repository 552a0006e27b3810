// Thrift's compact protocol, written straight into bytes. With objects for it, a wide table's metadata took half the time.
import type { ByteBuffer } from "../../../platform/byte-buffer.ts";

export const I32 = 5;
export const I64 = 6;
export const BINARY = 8;
const LIST = 9;
export const STRUCT = 12;

export function putVarint(buffer: ByteBuffer, value: number): void {
  let rest = value;
  for (; rest >= 128; rest = Math.floor(rest / 128)) buffer.byte((rest % 128) + 128);
  buffer.byte(rest);
}

/** Writes one struct. Its fields must come in order, each within 15 of the last, and its numbers cannot be negative. */
export class ThriftStruct {
  readonly #buffer: ByteBuffer;
  #lastField = 0;

  constructor(buffer: ByteBuffer) {
    this.#buffer = buffer;
  }

  /** Nothing is written without a value. */
  number(field: number, type: number, value: number | undefined): this {
    if (value !== undefined) putVarint(this.#field(field, type), 2 * value);
    return this;
  }

  binary(field: number, value: string | Uint8Array): this {
    putBinary(this.#field(field, BINARY), value);
    return this;
  }

  /** The caller ends the new struct before it goes on with this one. */
  struct(field: number): ThriftStruct {
    return new ThriftStruct(this.#field(field, STRUCT));
  }

  /** The caller then writes the elements. */
  list(field: number, type: number, length: number): this {
    this.#field(field, LIST).byte(type | (Math.min(15, length) << 4));
    if (length >= 15) putVarint(this.#buffer, length);
    return this;
  }

  end(): void {
    this.#buffer.byte(0);
  }

  #field(field: number, type: number): ByteBuffer {
    this.#buffer.byte(((field - this.#lastField) << 4) | type);
    this.#lastField = field;
    return this.#buffer;
  }
}

export function putBinary(buffer: ByteBuffer, value: string | Uint8Array): void {
  putVarint(buffer, Buffer.byteLength(value));
  if (typeof value === "string") buffer.text(value);
  else buffer.put(value);
}
