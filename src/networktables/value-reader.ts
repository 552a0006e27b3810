import { ARRAY, BOOLEAN, BYTES, DOUBLE, FLOAT, INT, STRING } from "./protocol.ts";

const WIDTHS = [1, 8, 8, 4];

/** Bytes that follow each MessagePack marker from 0xca (float 32) to 0xd8 (fixext 16). */
const FIXED_SIZES = [4, 8, 1, 2, 4, 8, 1, 2, 4, 8, 2, 3, 5, 9, 17];

/**
 * Reads the values of a binary message straight into packed little-endian bytes, the layout of a .wpilog.
 * A general MessagePack decoder would build an array and boxed numbers for each one, only to have them packed again.
 */
export class ValueReader {
  id = 0;
  timeUs = 0;
  /** Set when `timeUs` is beyond 2^53, and so rounded. */
  exactTimeUs: bigint | undefined;
  typeNumber = 0;

  #bytes: Buffer = Buffer.alloc(0);
  #view: DataView = new DataView(new ArrayBuffer(0));
  #at = 0;
  #packed = new Uint8Array(256);
  #packedView = new DataView(this.#packed.buffer);
  #scalars = WIDTHS.map((width) => this.#packed.subarray(0, width));

  /** Where the next value starts. */
  get position(): number {
    return this.#at;
  }

  load(message: Buffer): void {
    this.#bytes = message;
    this.#view = new DataView(message.buffer, message.byteOffset, message.length);
    this.#at = 0;
  }

  /** Reads up to the next value, which must then be taken or skipped. Throws when the message is malformed. */
  next(): boolean {
    if (this.#at >= this.#bytes.length) return false;
    if (this.#arrayLength() !== 4) throw new Error(`expected an array of four at byte ${this.#at}`);
    this.id = this.#headerNumber();
    const timeAt = this.#at;
    this.timeUs = Math.trunc(this.#headerNumber());
    this.exactTimeUs = Number.isSafeInteger(this.timeUs) ? undefined : this.#wideTime(timeAt);
    this.typeNumber = this.#headerNumber();
    return true;
  }

  /** The value as that type, valid until the next call. When it is something else, skips it and gives nothing. */
  take(typeNumber: number): Uint8Array | undefined {
    const start = this.#at;
    const payload = this.#payload(typeNumber);
    if (payload) return payload;
    this.#at = start;
    this.skip();
    return undefined;
  }

  takeNumber(): number | undefined {
    const value = this.#number();
    if (value === undefined) this.skip();
    return value;
  }

  skip(): void {
    for (let left = 1; left > 0; left--) {
      const elements = this.#arrayLength();
      if (elements >= 0) left += elements;
      else if (!this.#sizedBytes()) left += this.#skipOther();
    }
  }

  #payload(typeNumber: number): Uint8Array | undefined {
    if (typeNumber < STRING) return this.#pack(typeNumber, 0) ? this.#scalars[typeNumber] : undefined;
    if (typeNumber <= BYTES) return this.#sizedBytes();
    const count = this.#arrayLength();
    if (count < 0) return undefined;
    const left = this.#bytes.length - this.#at;
    if (count > left) throw this.#cutShort();
    if (typeNumber === ARRAY + STRING) return this.#packTexts(count, left);
    const element = typeNumber - ARRAY;
    const width = WIDTHS[element];
    this.#reserve(count * width);
    for (let i = 0; i < count; i++) if (!this.#pack(element, i * width)) return undefined;
    return this.#packed.subarray(0, count * width);
  }

  #pack(typeNumber: number, to: number): boolean {
    const marker = this.#bytes[this.#at];
    if (typeNumber === BOOLEAN) {
      this.#packed[to] = marker & 1;
      this.#advance(1);
      return marker === 0xc2 || marker === 0xc3;
    }
    if (typeNumber === INT && (marker === 0xcf || marker === 0xd3)) return this.#swapEight(to);
    if (typeNumber === DOUBLE && marker === 0xcb) return this.#swapEight(to);
    const value = this.#number();
    if (value === undefined) return false;
    if (typeNumber === DOUBLE) this.#packedView.setFloat64(to, value, true);
    else if (typeNumber === FLOAT) this.#packedView.setFloat32(to, value, true);
    else if (Number.isInteger(value) && Math.abs(value) < 2 ** 63) {
      this.#packedView.setUint32(to, value >>> 0, true);
      this.#packedView.setInt32(to + 4, Math.floor(value / 2 ** 32), true);
    } else return false;
    return true;
  }

  /** Keeps every bit: all 64 of an integer, and those of a NaN. */
  #swapEight(to: number): true {
    const at = this.#advance(9) + 1;
    this.#packedView.setInt32(to, this.#view.getInt32(at + 4), true);
    this.#packedView.setInt32(to + 4, this.#view.getInt32(at), true);
    return true;
  }

  #packTexts(count: number, left: number): Uint8Array | undefined {
    this.#reserve(4 + 4 * count + left);
    this.#packedView.setUint32(0, count, true);
    let to = 4;
    for (let i = 0; i < count; i++) {
      const text = this.#sizedBytes();
      if (!text) return undefined;
      this.#packedView.setUint32(to, text.length, true);
      this.#packed.set(text, to + 4);
      to += 4 + text.length;
    }
    return this.#packed.subarray(0, to);
  }

  #headerNumber(): number {
    const value = this.#number();
    if (value === undefined) throw new Error(`expected a number at byte ${this.#at}`);
    return value;
  }

  #wideTime(at: number): bigint {
    const marker = this.#bytes[at];
    if (marker === 0xcf || marker === 0xd3) return this.#view.getBigInt64(at + 1);
    return Number.isFinite(this.timeUs) ? BigInt.asIntN(64, BigInt(this.timeUs)) : 0n;
  }

  #number(): number | undefined {
    const view = this.#view;
    const marker = this.#bytes[this.#at];
    if (marker < 0x80 || marker >= 0xe0) return view.getInt8(this.#at++);
    if (!(marker >= 0xca && marker <= 0xd3)) return undefined;
    const at = this.#advance(1 + FIXED_SIZES[marker - 0xca]) + 1;
    switch (marker) {
      case 0xca:
        return view.getFloat32(at);
      case 0xcb:
        return view.getFloat64(at);
      case 0xcc:
        return view.getUint8(at);
      case 0xcd:
        return view.getUint16(at);
      case 0xce:
        return view.getUint32(at);
      case 0xd0:
        return view.getInt8(at);
      case 0xd1:
        return view.getInt16(at);
      case 0xd2:
        return view.getInt32(at);
      default: // ntcore's integers are all signed, even those that it sends as uint 64.
        return view.getInt32(at) * 2 ** 32 + view.getUint32(at + 4);
    }
  }

  /** -1, with nothing consumed, when no array is next. */
  #arrayLength(): number {
    const marker = this.#bytes[this.#at];
    if (marker >> 4 === 0x9) return this.#bytes[this.#at++] & 0x0f;
    return marker === 0xdc || marker === 0xdd ? this.#lengthField(2 << (marker - 0xdc)) : -1;
  }

  /** The bytes of a `str` or a `bin`. */
  #sizedBytes(): Uint8Array | undefined {
    const marker = this.#bytes[this.#at];
    let length: number;
    if (marker >> 5 === 0b101) length = this.#bytes[this.#at++] & 0x1f;
    else if (marker >= 0xc4 && marker <= 0xc6) length = this.#lengthField(1 << (marker - 0xc4));
    else if (marker >= 0xd9 && marker <= 0xdb) length = this.#lengthField(1 << (marker - 0xd9));
    else return undefined;
    return new Uint8Array(this.#bytes.buffer, this.#bytes.byteOffset + this.#advance(length), length);
  }

  /** Passes anything but an array, `str` or `bin`, and returns how many values inside it are still to pass. */
  #skipOther(): number {
    const marker = this.#bytes[this.#at];
    if (marker >> 4 === 0x8) return 2 * (this.#bytes[this.#at++] & 0x0f);
    if (marker === 0xde || marker === 0xdf) return 2 * this.#lengthField(2 << (marker - 0xde));
    if (marker >= 0xc7 && marker <= 0xc9) this.#advance(1 + this.#lengthField(1 << (marker - 0xc7)));
    else this.#advance(1 + (FIXED_SIZES[marker - 0xca] ?? 0));
    return 0;
  }

  #lengthField(width: number): number {
    return this.#bytes.readUIntBE(this.#advance(1 + width) + 1, width);
  }

  /** Consumes bytes and returns where they start. */
  #advance(count: number): number {
    const at = this.#at;
    if (at + count > this.#bytes.length) throw this.#cutShort();
    this.#at = at + count;
    return at;
  }

  #cutShort(): Error {
    return new Error(`it ends inside a value, after ${this.#bytes.length} bytes`);
  }

  #reserve(size: number): void {
    if (size <= this.#packed.length) return;
    this.#packed = new Uint8Array(size * 2);
    this.#packedView = new DataView(this.#packed.buffer);
    this.#scalars = WIDTHS.map((width) => this.#packed.subarray(0, width));
  }
}
