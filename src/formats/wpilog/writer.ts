import { CONTROL_FINISH, CONTROL_METADATA, CONTROL_START, LONGEST_RECORD_HEADER, MAGIC, VERSION } from "./format.ts";

const utf8 = new TextEncoder();

function widthOf(value: number): number {
  let width = 1;
  for (let limit = 256; value >= limit; limit *= 256) width++;
  return width;
}

/** Encodes a .wpilog without doing I/O: append records, and `take` the bytes whenever it suits. */
export class WpilogWriter {
  #bytes = new Uint8Array(1 << 16);
  #view = new DataView(this.#bytes.buffer);
  #length = 0;
  #lastId = 0;

  constructor(extraHeader = "") {
    const text = utf8.encode(extraHeader);
    this.#reserve(12 + text.length);
    this.#put(utf8.encode(MAGIC));
    this.#putInteger(VERSION, 2);
    this.#putSized(text);
  }

  /** Bytes waiting to be taken. */
  get pending(): number {
    return this.#length;
  }

  /** A copy of all that was appended since the last call: always whole records. */
  take(): Uint8Array<ArrayBuffer> {
    const taken = this.#bytes.slice(0, this.#length);
    this.#length = 0;
    return taken;
  }

  /** Opens an entry and returns its id, which is new unless one is given. */
  start(name: string, type: string, metadata = "", timeUs = 0, id = this.#lastId + 1): number {
    this.#lastId = Math.max(this.#lastId, id);
    this.#control(CONTROL_START, id, timeUs, [name, type, metadata]);
    return id;
  }

  finish(id: number, timeUs = 0): void {
    this.#control(CONTROL_FINISH, id, timeUs, []);
  }

  setMetadata(id: number, metadata: string, timeUs = 0): void {
    this.#control(CONTROL_METADATA, id, timeUs, [metadata]);
  }

  append(id: number, timeUs: number | bigint, payload: Uint8Array): void {
    this.#header(id, payload.length, timeUs);
    this.#put(payload);
  }

  appendDouble(id: number, timeUs: number | bigint, value: number): void {
    this.#header(id, 8, timeUs);
    this.#view.setFloat64(this.#length, value, true);
    this.#length += 8;
  }

  appendFloat(id: number, timeUs: number, value: number): void {
    this.#header(id, 4, timeUs);
    this.#view.setFloat32(this.#length, value, true);
    this.#length += 4;
  }

  appendBoolean(id: number, timeUs: number, value: boolean): void {
    this.#header(id, 1, timeUs);
    this.#bytes[this.#length++] = value ? 1 : 0;
  }

  appendInteger(id: number, timeUs: number, value: number | bigint): void {
    this.#header(id, 8, timeUs);
    this.#view.setBigInt64(this.#length, BigInt(value), true);
    this.#length += 8;
  }

  appendText(id: number, timeUs: number, text: string): void {
    this.append(id, timeUs, utf8.encode(text));
  }

  #control(kind: number, id: number, timeUs: number, texts: string[]): void {
    const encoded = texts.map((text) => utf8.encode(text));
    const size = encoded.reduce((sum, text) => sum + 4 + text.length, 5);
    this.#header(0, size, timeUs);
    this.#putInteger(kind, 1);
    this.#putInteger(id, 4);
    for (const text of encoded) this.#putSized(text);
  }

  #header(id: number, size: number, timeUs: number | bigint): void {
    this.#reserve(LONGEST_RECORD_HEADER + size);
    if (id < 256 && size < 256 && typeof timeUs === "number" && timeUs >= 0 && timeUs < 2 ** 32) {
      // Nearly every record: all four bytes of the time are written, and those that it needs are kept.
      const extraWidth = timeUs >= 1 << 24 ? 3 : timeUs >= 1 << 16 ? 2 : timeUs >= 1 << 8 ? 1 : 0;
      this.#view.setUint32(this.#length, (extraWidth << 4) | (id << 8) | (size << 16), true);
      this.#view.setUint32(this.#length + 3, timeUs, true);
      this.#length += 4 + extraWidth;
    } else {
      this.#anyHeader(id, size, timeUs);
    }
  }

  #anyHeader(id: number, size: number, timeUs: number | bigint): void {
    const time = Math.trunc(Number(timeUs));
    // Only an 8-byte timestamp is signed.
    const isShort = time >= 0 && time <= Number.MAX_SAFE_INTEGER;
    const idWidth = widthOf(id);
    const sizeWidth = widthOf(size);
    const timeWidth = isShort ? widthOf(time) : 8;
    this.#bytes[this.#length++] = (idWidth - 1) | ((sizeWidth - 1) << 2) | ((timeWidth - 1) << 4);
    this.#putInteger(id, idWidth);
    this.#putInteger(size, sizeWidth);
    if (isShort) {
      this.#putInteger(time, timeWidth);
    } else {
      this.#view.setBigInt64(this.#length, typeof timeUs === "bigint" ? timeUs : BigInt(time), true);
      this.#length += 8;
    }
  }

  #putInteger(value: number, width: number): void {
    for (let i = 0, rest = value; i < width; i++, rest = Math.floor(rest / 256)) this.#bytes[this.#length++] = rest;
  }

  #putSized(bytes: Uint8Array): void {
    this.#putInteger(bytes.length, 4);
    this.#put(bytes);
  }

  #put(bytes: Uint8Array): void {
    this.#bytes.set(bytes, this.#length);
    this.#length += bytes.length;
  }

  #reserve(extra: number): void {
    if (this.#length + extra <= this.#bytes.length) return;
    const larger = new Uint8Array(Math.max(this.#length + extra, this.#bytes.length * 2));
    larger.set(this.#bytes.subarray(0, this.#length));
    this.#bytes = larger;
    this.#view = new DataView(larger.buffer);
  }
}
