// The container. Field numbers and constants are those of parquet.thrift.

import { deflateRawSync, inflateRawSync } from "node:zlib";
import { snappyCompress } from "hyparquet-writer/src/snappy.js";
import type { Leaf } from "../../../decoders/contract.ts";
import { ByteBuffer } from "../../../platform/byte-buffer.ts";
import type { OutputFile } from "../../output/output-file.ts";
import { Columns, type ColumnType } from "./columns.ts";
import { BINARY, I32, I64, putBinary, STRUCT, ThriftStruct } from "./thrift.ts";

const MAGIC = Buffer.from("PAR1");
const GROUP_BYTES = 30 << 20;
/** Less gains nothing by being compressed. */
const LEAST_COMPRESSED = 512;
const GROUP_ROWS = 1 << 19;

const PHYSICAL: Record<ColumnType, number> = {
  boolean: 0,
  int64: 2,
  uint64: 2,
  float: 4,
  double: 5,
  text: 6,
  bytes: 6,
};
const CONVERTED: Partial<Record<ColumnType, number>> = { text: 0, uint64: 14 };
const OPTIONAL = 1;
const [PLAIN, RLE, RLE_DICTIONARY] = [0, 3, 8];
const [DATA_PAGE, DICTIONARY_PAGE] = [0, 2];
const [UNCOMPRESSED, SNAPPY] = [0, 1];

const doubleBytes = (value: number): Uint8Array => new Uint8Array(Float64Array.of(value).buffer);

/** A table whose first column is the time, in order. */
export class ParquetFile {
  rows = 0;
  readonly #output: OutputFile;
  readonly #names: readonly string[];
  readonly #columns: Columns;
  readonly #constants: ReadonlyMap<number, string>;
  /** Each row group's part of the footer, deflated: a wide table's would outgrow its rows. */
  readonly #groups: Uint8Array[] = [];
  readonly #footer = new ByteBuffer();
  #groupRows = 0;
  #firstTime = 0;
  #lastTime = 0;

  /** `constants` gives the columns that have one text throughout. */
  constructor(
    output: OutputFile,
    names: readonly string[],
    types: readonly ColumnType[],
    constants: ReadonlyMap<number, string>,
  ) {
    this.#output = output;
    this.#names = names;
    this.#columns = new Columns(types);
    this.#constants = constants;
    output.write(MAGIC);
  }

  /** Sets a cell of the row that `endRow` will end. */
  set(column: number, value: Leaf): void {
    this.#columns.add(column, this.#groupRows, value);
  }

  setNumber(column: number, value: number): void {
    this.#columns.addNumber(column, this.#groupRows, value);
  }

  endRow(seconds: number): void {
    this.setNumber(0, seconds);
    if (this.#groupRows === 0) this.#firstTime = seconds;
    this.#lastTime = seconds;
    this.rows++;
    if (++this.#groupRows === GROUP_ROWS || this.#columns.byteLength >= GROUP_BYTES) this.#endGroup();
  }

  async end(createdBy: string): Promise<void> {
    const [output, { types }] = [this.#output, this.#columns];
    const { buffer } = output;
    this.#endGroup();
    const start = output.position;
    const file = new ThriftStruct(buffer).number(1, I32, 1).list(2, STRUCT, types.length + 1);
    new ThriftStruct(buffer).binary(4, "schema").number(5, I32, types.length).end();
    for (const [i, type] of types.entries())
      new ThriftStruct(buffer)
        .number(1, I32, PHYSICAL[type])
        .number(3, I32, OPTIONAL)
        .binary(4, this.#names[i])
        .number(6, I32, CONVERTED[type])
        .end();
    file.number(3, I64, this.rows).list(4, STRUCT, this.#groups.length);
    for (const group of this.#groups) {
      output.write(inflateRawSync(group));
      await output.drain();
    }
    // Each column sorts by its type's own order.
    file.binary(6, createdBy).list(7, STRUCT, types.length);
    for (const _ of types) {
      const order = new ThriftStruct(buffer);
      order.struct(1).end();
      order.end();
    }
    file.end();
    buffer.uint32(output.position - start);
    output.write(MAGIC);
  }

  #endGroup(): void {
    const [rows, columns, footer] = [this.#groupRows, this.#columns, this.#footer];
    if (rows === 0) return;
    for (const [column, text] of this.#constants) for (let row = 0; row < rows; row++) columns.add(column, row, text);
    footer.length = 0;
    const group = new ThriftStruct(footer).list(1, STRUCT, columns.types.length);
    const bytes = columns.types.reduce((sum, _, column) => sum + this.#writeChunk(column, rows), 0);
    group.number(2, I64, bytes).number(3, I64, rows).end();
    this.#groups.push(deflateRawSync(footer.contents, { level: 1 }));
    columns.clear();
    this.#groupRows = 0;
  }

  /** Returns its size before compression. */
  #writeChunk(column: number, rows: number): number {
    const [output, footer] = [this.#output, this.#footer];
    const { dictionary, data, values } = this.#columns.pagesOf(column, rows);
    const codec = data.length + (dictionary?.bytes.length ?? 0) < LEAST_COMPRESSED ? UNCOMPRESSED : SNAPPY;
    const start = output.position;
    const dictionaryBytes = dictionary
      ? this.#writePage(DICTIONARY_PAGE, dictionary.bytes, codec, dictionary.count, PLAIN)
      : 0;
    const dataStart = output.position;
    const bytes = dictionaryBytes + this.#writePage(DATA_PAGE, data, codec, rows, dictionary ? RLE_DICTIONARY : PLAIN);

    const chunk = new ThriftStruct(footer).number(2, I64, 0);
    const encodings = dictionary ? [PLAIN, RLE, RLE_DICTIONARY] : [PLAIN, RLE];
    const facts = chunk.struct(3).number(1, I32, PHYSICAL[this.#columns.types[column]]).list(2, I32, encodings.length);
    for (const encoding of encodings) footer.byte(2 * encoding);
    facts.list(3, BINARY, 1);
    putBinary(footer, this.#names[column]);
    facts
      .number(4, I32, codec)
      .number(5, I64, rows)
      .number(6, I64, bytes)
      .number(7, I64, output.position - start);
    facts.number(9, I64, dataStart).number(11, I64, dictionary && start);
    const statistics = facts.struct(12).number(3, I64, rows - values);
    if (column === 0) statistics.binary(5, doubleBytes(this.#lastTime)).binary(6, doubleBytes(this.#firstTime || -0));
    for (const struct of [statistics, facts, chunk]) struct.end();
    return bytes;
  }

  /** Returns its size before compression, with its header. */
  #writePage(type: number, bytes: Uint8Array, codec: number, count: number, encoding: number): number {
    const output = this.#output;
    const stored = codec === SNAPPY ? snappyCompress(bytes) : bytes;
    const start = output.position;
    const header = new ThriftStruct(output.buffer)
      .number(1, I32, type)
      .number(2, I32, bytes.length)
      .number(3, I32, stored.length);
    const details = header
      .struct(type === DATA_PAGE ? 5 : 7)
      .number(1, I32, count)
      .number(2, I32, encoding);
    if (type === DATA_PAGE) details.number(3, I32, RLE).number(4, I32, RLE);
    details.end();
    header.end();
    const headerBytes = output.position - start;
    output.write(stored);
    return headerBytes + bytes.length;
  }
}
