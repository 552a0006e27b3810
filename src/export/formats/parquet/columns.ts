// A row group's values, kept as they arrive. hyparquet-writer wants an array with an entry for every row, which a table
// with a thousand columns and one value in each row cannot afford, so only its compression and encodings are used.
import { ByteWriter } from "hyparquet-writer";
import { writeRleBitPackedHybrid } from "hyparquet-writer/src/encoding.js";
import type { Leaf } from "../../../decoders/contract.ts";
import { ByteBuffer } from "../../../platform/byte-buffer.ts";
import { leafText } from "../../../recording/signal.ts";
import { Chains } from "./chains.ts";
import { putVarint } from "./thrift.ts";

export type ColumnType = "boolean" | "int64" | "uint64" | "float" | "double" | "text" | "bytes";

export interface ColumnPages {
  /** For text: the different values, which `data` then holds indexes into. */
  dictionary?: { count: number; bytes: Uint8Array };
  data: Uint8Array;
  values: number;
}

/** Columns by their numbers. Any cell may be null. */
export class Columns {
  readonly types: readonly ColumnType[];
  /** A number, the halves of an integer, or an index into `#dictionaries` or `#blobs`. */
  readonly #values: Chains;
  /** The first row and the end of each stretch of rows with a value, but for the last stretch, which is still open. */
  readonly #runs: Chains;
  readonly #runStarts: Int32Array;
  readonly #runEnds: Int32Array;
  readonly #dictionaries = new Map<number, Map<string, number>>();
  #blobs: Uint8Array[] = [];
  #otherBytes = 0;
  readonly #page = new ByteBuffer();
  readonly #dictionaryPage = new ByteBuffer();

  constructor(types: readonly ColumnType[]) {
    this.types = types;
    [this.#values, this.#runs] = [new Chains(types.length), new Chains(types.length)];
    [this.#runStarts, this.#runEnds] = [new Int32Array(types.length), new Int32Array(types.length)];
  }

  /** Roughly the memory that the values take. */
  get byteLength(): number {
    return this.#values.byteLength + this.#runs.byteLength + this.#otherBytes;
  }

  /** A column's rows must ascend. */
  addNumber(column: number, row: number, value: number): void {
    const type = this.types[column];
    const slot = this.#claim(column, row);
    if (type === "int64" || type === "uint64") this.#putHalves(slot, value | 0, Math.floor(value / 2 ** 32));
    else this.#values.numbers[slot] = type === "text" ? this.#indexOf(column, String(value)) : value;
  }

  add(column: number, row: number, value: Leaf): void {
    const type = this.types[column];
    if (type === "text" || type === "bytes") {
      const slot = this.#claim(column, row);
      const isBlob = type === "bytes" && value instanceof Uint8Array;
      this.#values.numbers[slot] = isBlob ? this.#blobs.push(value) - 1 : this.#indexOf(column, leafText(value));
      if (isBlob) this.#otherBytes += 200 + value.length;
    } else if (typeof value === "bigint" && type !== "double") {
      const slot = this.#claim(column, row);
      this.#putHalves(slot, Number(BigInt.asIntN(32, value)), Number(BigInt.asIntN(32, value >> 32n)));
    } else {
      this.addNumber(column, row, Number(value));
    }
  }

  /** The pages are valid until the next call. */
  pagesOf(column: number, rows: number): ColumnPages {
    const page = this.#page;
    page.length = 4;
    this.#putLevels(column, rows);
    page.view.setUint32(0, page.length - 4, true);
    const dictionary = this.#putValues(column);
    return { dictionary, data: page.contents, values: this.#values.counts[column] };
  }

  clear(): void {
    for (const chains of [this.#values, this.#runs]) chains.clear();
    for (const rows of [this.#runStarts, this.#runEnds]) rows.fill(0);
    this.#dictionaries.clear();
    [this.#blobs, this.#otherBytes] = [[], 0];
  }

  #claim(column: number, row: number): number {
    if (row !== this.#runEnds[column]) {
      const slot = this.#runs.claim(column);
      this.#runs.halves[2 * slot] = this.#runStarts[column];
      this.#runs.halves[2 * slot + 1] = this.#runEnds[column];
      this.#runStarts[column] = row;
    }
    this.#runEnds[column] = row + 1;
    return this.#values.claim(column);
  }

  #putHalves(slot: number, low: number, high: number): void {
    this.#values.halves[2 * slot] = low;
    this.#values.halves[2 * slot + 1] = high;
  }

  #indexOf(column: number, text: string): number {
    const dictionary = this.#dictionaries.get(column) ?? new Map<string, number>();
    const known = dictionary.get(text);
    if (known !== undefined) return known;
    this.#dictionaries.set(column, dictionary.set(text, dictionary.size));
    this.#otherBytes += 100 + 3 * text.length;
    return dictionary.size - 1;
  }

  /** Which rows have a value, as Parquet's runs. */
  #putLevels(column: number, rows: number): void {
    const [page, { halves }] = [this.#page, this.#runs];
    let row = 0;
    const runTo = (end: number, level: number): void => {
      if (end === row) return;
      putVarint(page, 2 * (end - row));
      page.byte(level);
      row = end;
    };
    this.#runs.visit(column, (from, to) => {
      for (let half = 2 * from; half < 2 * to; half++) runTo(halves[half], half & 1);
    });
    runTo(this.#runStarts[column], 0);
    runTo(this.#runEnds[column], 1);
    runTo(rows, 0);
  }

  #putValues(column: number): ColumnPages["dictionary"] {
    const [page, type, { numbers, halves }] = [this.#page, this.types[column], this.#values];
    if (type === "double" || type === "int64" || type === "uint64") {
      let at = page.claim(8 * this.#values.counts[column]);
      const { view } = page;
      this.#values.visit(column, (from, to) => {
        for (let half = 2 * from; half < 2 * to; half++, at += 4) view.setInt32(at, halves[half], true);
      });
      return undefined;
    }
    const values: number[] = [];
    this.#values.visit(column, (from, to) => {
      for (let slot = from; slot < to; slot++) values.push(numbers[slot]);
    });
    if (type === "text") return this.#putIndexes(column, values);
    for (const [i, value] of values.entries()) {
      if (type === "float") {
        const at = page.claim(4);
        page.view.setFloat32(at, value, true);
      } else if (type === "bytes") {
        page.uint32(this.#blobs[value].length);
        page.put(this.#blobs[value]);
      } else {
        if (i % 8 === 0) page.byte(0);
        if (value) page.bytes[page.length - 1] |= 1 << (i % 8);
      }
    }
    return undefined;
  }

  #putIndexes(column: number, indexes: number[]): ColumnPages["dictionary"] {
    const [dictionary, texts] = [this.#dictionaries.get(column), this.#dictionaryPage];
    if (!dictionary) return undefined;
    texts.length = 0;
    for (const text of dictionary.keys()) {
      texts.uint32(Buffer.byteLength(text));
      texts.text(text);
    }
    const [packed, width] = [new ByteWriter(), Math.max(1, Math.ceil(Math.log2(dictionary.size)))];
    writeRleBitPackedHybrid(packed, indexes, width);
    this.#page.byte(width);
    this.#page.put(packed.getBytes());
    return { count: dictionary.size, bytes: texts.contents };
  }
}
