// The container. Field numbers and constants are those of parquet.thrift.
import { ByteWriter } from "hyparquet-writer";
import { snappyCompress } from "hyparquet-writer/src/snappy.js";
import { serializeTCompactProtocol } from "hyparquet-writer/src/thrift.js";
import { ByteBuffer } from "../../../platform/byte-buffer.ts";
import type { OutputFile } from "../../output/output-file.ts";
import type { Column, ColumnType } from "./column.ts";

const MAGIC = Buffer.from("PAR1");
const GROUP_BYTES = 32 << 20;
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
const SNAPPY = 1;

type Struct = Record<`field_${number}`, unknown>;

function thrift(struct: Struct): Uint8Array {
  const writer = new ByteWriter();
  serializeTCompactProtocol(writer, struct);
  return writer.getBytes();
}

const doubleBytes = (value: number): Uint8Array => new Uint8Array(Float64Array.of(value).buffer);

/** A table whose first column is the time, in order. */
export class ParquetFile {
  rows = 0;
  readonly #output: OutputFile;
  readonly #columns: readonly Column[];
  readonly #constants: ReadonlyMap<Column, string>;
  readonly #page = new ByteBuffer();
  /** Serialised at once: as objects, a wide table's would outgrow its rows. */
  readonly #groups: Uint8Array[] = [];
  #groupRows = 0;
  #groupBytes = 0;
  #firstTime = 0;
  #lastTime = 0;

  /** `constants` gives the columns that have one text throughout. */
  constructor(output: OutputFile, columns: readonly Column[], constants: ReadonlyMap<Column, string>) {
    this.#output = output;
    this.#columns = columns;
    this.#constants = constants;
    output.write(MAGIC);
  }

  /** Sets a cell of the row that `endRow` will end. */
  set(column: Column, value: Parameters<Column["add"]>[1]): void {
    this.#groupBytes += column.add(this.#groupRows, value);
  }

  endRow(seconds: number): void {
    this.set(this.#columns[0], seconds);
    if (this.#groupRows === 0) this.#firstTime = seconds;
    this.#lastTime = seconds;
    this.rows++;
    if (++this.#groupRows === GROUP_ROWS || this.#groupBytes >= GROUP_BYTES) this.#endGroup();
  }

  end(createdBy: string): void {
    const output = this.#output;
    this.#endGroup();
    const start = output.position;
    const elements = this.#columns.map(({ name, type }) => ({
      field_1: PHYSICAL[type],
      field_3: OPTIONAL,
      field_4: name,
      field_6: CONVERTED[type],
    }));
    const schema = [{ field_4: "schema", field_5: elements.length }, ...elements];
    // The row groups are field 4, a list of structs, spliced in where the head would stop.
    output.write(thrift({ field_1: 1, field_2: schema, field_3: BigInt(this.rows) }).subarray(0, -1));
    const list = new ByteWriter();
    list.appendUint8(0x19);
    list.appendUint8(0x0c | (Math.min(15, this.#groups.length) << 4));
    if (this.#groups.length >= 15) list.appendVarInt(this.#groups.length);
    output.write(list.getBytes());
    for (const group of this.#groups) output.write(group);
    // Fields are stored by their distance from the last, so these become 6 and 7: the writer, and the sort orders.
    output.write(thrift({ field_2: createdBy, field_3: elements.map(() => ({ field_1: {} })) }));
    output.buffer.uint32(output.position - start);
    output.write(MAGIC);
  }

  #endGroup(): void {
    const rows = this.#groupRows;
    if (rows === 0) return;
    for (const [column, text] of this.#constants) for (let row = 0; row < rows; row++) column.add(row, text);
    const chunks = this.#columns.map((column) => this.#writeChunk(column, rows));
    const bytes = chunks.reduce((sum, { field_3 }) => sum + field_3.field_6, 0n);
    this.#groups.push(thrift({ field_1: chunks, field_2: bytes, field_3: BigInt(rows) }).slice());
    this.#groupRows = this.#groupBytes = 0;
  }

  #writeChunk(column: Column, rows: number) {
    const output = this.#output;
    const { dictionary, data, values } = column.take(rows, this.#page);
    const start = output.position;
    const dictionaryBytes = !dictionary
      ? 0
      : this.#writePage(DICTIONARY_PAGE, dictionary.bytes, { field_7: { field_1: dictionary.count, field_2: PLAIN } });
    const dataStart = output.position;
    const header = { field_1: rows, field_2: dictionary ? RLE_DICTIONARY : PLAIN, field_3: RLE, field_4: RLE };
    const dataBytes = this.#writePage(DATA_PAGE, data, { field_5: header });
    const isTime = column === this.#columns[0];
    return {
      field_2: 0n,
      field_3: {
        field_1: PHYSICAL[column.type],
        field_2: dictionary ? [PLAIN, RLE, RLE_DICTIONARY] : [PLAIN, RLE],
        field_3: [column.name],
        field_4: SNAPPY,
        field_5: BigInt(rows),
        field_6: BigInt(dictionaryBytes + dataBytes),
        field_7: BigInt(output.position - start),
        field_9: BigInt(dataStart),
        field_11: dictionary && BigInt(start),
        field_12: {
          field_3: BigInt(rows - values),
          field_5: isTime ? doubleBytes(this.#lastTime) : undefined,
          field_6: isTime ? doubleBytes(this.#firstTime || -0) : undefined,
        },
      },
    };
  }

  /** Returns its size before compression, with its header. */
  #writePage(type: number, bytes: Uint8Array, details: Struct): number {
    const compressed = snappyCompress(bytes);
    const header = thrift({ field_1: type, field_2: bytes.length, field_3: compressed.length, ...details });
    this.#output.write(header);
    this.#output.write(compressed);
    return header.length + bytes.length;
  }
}
