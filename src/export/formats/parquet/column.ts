// A column's values, encoded as they arrive. hyparquet-writer wants an array with an entry for every row, which a table
// with a thousand columns and one value in each row cannot afford, so only its compression and encodings are used.
import { ByteWriter } from "hyparquet-writer";
import { writeRleBitPackedHybrid } from "hyparquet-writer/src/encoding.js";
import type { Leaf } from "../../../decoders/contract.ts";
import { ByteBuffer } from "../../../platform/byte-buffer.ts";
import { leafText } from "../../../recording/signal.ts";

export type ColumnType = "boolean" | "int64" | "uint64" | "float" | "double" | "text" | "bytes";

export interface ColumnPages {
  /** For text: the different values, which `data` then holds indexes into. */
  dictionary?: { count: number; bytes: Uint8Array };
  data: Uint8Array;
  values: number;
}

function putVarint(buffer: ByteBuffer, value: number): void {
  let rest = value;
  for (; rest >= 128; rest >>>= 7) buffer.byte(rest | 128);
  buffer.byte(rest);
}

/** Any cell may be null. */
export class Column {
  readonly name: string;
  readonly type: ColumnType;
  #values = new ByteBuffer();
  /** Which rows have a value, as Parquet's runs; the last run of values is still open. */
  #levels = new ByteBuffer();
  #runStart = 0;
  #runEnd = 0;
  #count = 0;
  #indexes: number[] = [];
  readonly #dictionary = new Map<string, number>();

  constructor(name: string, type: ColumnType) {
    this.name = name;
    this.type = type;
  }

  /** Rows must ascend. Returns roughly the memory that this took. */
  add(row: number, value: Leaf): number {
    if (row !== this.#runEnd) this.#skipTo(row);
    this.#runEnd++;
    const values = this.#values;
    const index = this.#count++;
    if (this.type === "double") {
      const at = values.claim(8);
      values.view.setFloat64(at, Number(value), true);
    } else if (this.type === "text") {
      return this.#addText(typeof value === "string" ? value : leafText(value));
    } else if (this.type === "boolean") {
      if (index % 8 === 0) values.byte(0);
      if (value) values.bytes[index >> 3] |= 1 << (index % 8);
    } else if (this.type === "float") {
      const at = values.claim(4);
      values.view.setFloat32(at, Number(value), true);
    } else if (value instanceof Uint8Array) {
      values.uint32(value.length);
      values.put(value);
      return 8 + value.length;
    } else {
      this.#addInteger(typeof value === "bigint" ? value : Number(value));
    }
    return 8;
  }

  /** Ends a row group. The pages are valid until the next call, for any column, that is given the same `page`. */
  take(rows: number, page: ByteBuffer): ColumnPages {
    this.#skipTo(rows);
    page.length = 0;
    page.uint32(this.#levels.length);
    page.put(this.#levels.contents);
    const count = this.#dictionary.size;
    const dictionary = count > 0 ? { count, bytes: this.#values.contents } : undefined;
    if (dictionary) {
      const indexes = new ByteWriter();
      const width = Math.max(1, Math.ceil(Math.log2(count)));
      writeRleBitPackedHybrid(indexes, this.#indexes, width);
      page.byte(width);
      page.put(indexes.getBytes());
    } else {
      page.put(this.#values.contents);
    }
    const pages = { dictionary, data: page.contents, values: this.#count };
    this.#values = emptied(this.#values);
    this.#levels = emptied(this.#levels);
    this.#runStart = this.#runEnd = this.#count = 0;
    this.#indexes = [];
    this.#dictionary.clear();
    return pages;
  }

  #addInteger(value: number | bigint): void {
    const at = this.#values.claim(8);
    const { view } = this.#values;
    if (typeof value === "bigint") {
      view.setBigUint64(at, value, true);
    } else {
      view.setInt32(at, value | 0, true);
      view.setInt32(at + 4, Math.floor(value / 2 ** 32), true);
    }
  }

  #addText(text: string): number {
    const known = this.#dictionary.get(text);
    this.#indexes.push(known ?? this.#dictionary.size);
    if (known !== undefined) return 12;
    this.#dictionary.set(text, this.#dictionary.size);
    this.#values.uint32(Buffer.byteLength(text));
    this.#values.text(text);
    return 100 + 3 * text.length;
  }

  #skipTo(row: number): void {
    this.#putRun(this.#runEnd - this.#runStart, 1);
    this.#putRun(row - this.#runEnd, 0);
    this.#runStart = this.#runEnd = row;
  }

  #putRun(length: number, level: number): void {
    if (length === 0) return;
    putVarint(this.#levels, length * 2);
    this.#levels.byte(level);
  }
}

/** Keeps the room only if it was mostly used, so that columns which take turns at being busy do not add up. */
function emptied(buffer: ByteBuffer): ByteBuffer {
  if (buffer.bytes.length > 1024 + 4 * buffer.length) return new ByteBuffer();
  buffer.length = 0;
  return buffer;
}
