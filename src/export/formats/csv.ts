import type { Leaf } from "../../decoders/contract.ts";
import { type ByteBuffer, Literal } from "../../platform/byte-buffer.ts";
import { leafText } from "../../recording/signal.ts";
import { timeWriter } from "../output/time-text.ts";
import { leafAt, NUMBER, type Row, streamRows } from "../stream/rows.ts";
import type { FormatWriter } from "../task.ts";
import { uniqueNames } from "../unique-names.ts";

const [COMMA, NEWLINE] = [44, 10];
const BYTE_ORDER_MARK = Uint8Array.of(0xef, 0xbb, 0xbf);

/** What a spreadsheet would run. A plain number, such as `-5`, it only reads. */
const FORMULA = /^(?![+-]\d+(\.\d+)?(e[+-]?\d+)?$)\s*[=+\-@＝＋－＠]/i;
/** Where the comma marks decimals, spreadsheets split at semicolons. Quotes also tell empty text from no sample. */
const NEEDS_QUOTES = /[",;\t\r\n]|^$/;
const SPELLS_NUMBER = /^\s*([+-]?[\d.]+(e[+-]?\d+)?|true|false|NaN|[+-]?Infinity)\s*$/i;
const NOT_ASCII = /[^\p{ASCII}]/u;

class Cells {
  /** Excel reads UTF-8 only after a byte order mark, which trips scripts, so a file gets one only if it needs one. */
  needsMark = false;
  readonly #buffer: ByteBuffer;
  /** The columns that have shown themselves to be text. In the others, quotes tell text from the number that it spells. */
  readonly #textColumns = new Set<number>();
  readonly #isVerbatim: boolean;

  constructor(buffer: ByteBuffer, isVerbatim: boolean) {
    this.#buffer = buffer;
    this.#isVerbatim = isVerbatim;
  }

  quoted(text: string): string {
    const safe = !this.#isVerbatim && FORMULA.test(text) ? `'${text}` : text;
    this.needsMark ||= !this.#isVerbatim && NOT_ASCII.test(text);
    return NEEDS_QUOTES.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
  }

  #text(text: string, column: number): string {
    if (!this.#textColumns.has(column) && SPELLS_NUMBER.test(text) && !FORMULA.test(text)) return `"${text}"`;
    this.#textColumns.add(column);
    return this.quoted(text);
  }

  write(value: Leaf, column: number): void {
    if (typeof value === "number") this.#buffer.number(value);
    else if (typeof value === "string") this.#buffer.text(this.#text(value, column));
    else this.#buffer.text(leafText(value) || '""');
  }
}

const writeCsv: FormatWriter = async (task) => {
  const { request, choice, output } = task;
  const { buffer } = output;
  const cells = new Cells(buffer, request.verbatim === true);
  const isLong = request.layout === "long";
  const titles = ["time", ...choice.items.map(({ path }) => path)];
  const header = (isLong ? titles : uniqueNames(titles)).map((name) => cells.quoted(name));
  const names = header.slice(1);
  const paths = names.map((name) => new Literal(`,${name},`));
  const writeTime = timeWriter(buffer);
  let lines = 0;

  const wide = (row: Row): void => {
    const { cells: values, numbers } = row;
    buffer.number(row.timeUs / 1e6);
    let commas = 0;
    for (let column = 0; column < values.length; column++) {
      const value = values[column];
      commas++;
      if (value === undefined) continue;
      buffer.repeat(COMMA, commas);
      if (value === NUMBER) buffer.numberAt(numbers, column);
      else cells.write(value, column);
      commas = 0;
    }
    buffer.repeat(COMMA, commas);
    buffer.byte(NEWLINE);
    output.flushIfFull();
    lines++;
  };

  const long = (row: Row): void => {
    const { timeUs, filled, count } = row;
    for (let i = 0; i < count; i++) {
      writeTime(timeUs);
      buffer.literal(paths[filled[i]]);
      cells.write(leafAt(row, filled[i]), filled[i]);
      buffer.byte(NEWLINE);
      output.flushIfFull();
    }
    lines += count;
  };

  const isMarked = cells.needsMark;
  if (isMarked) buffer.put(BYTE_ORDER_MARK);
  buffer.text(isLong ? "time,path,value\n" : `${header.join(",")}\n`);
  await streamRows(task, isLong ? long : wide);
  if (cells.needsMark && !isMarked) await output.prepend(BYTE_ORDER_MARK);
  return lines;
};

export default writeCsv;
