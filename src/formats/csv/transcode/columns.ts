// Cells to records: each column, or each name in a list, is an entry.
import type { TranscodeJob } from "../../contract.ts";
import { encodePayload } from "../../wpilog/payloads.ts";
import type { WpilogWriter } from "../../wpilog/writer.ts";
import type { Header } from "../header.ts";
import { isQuoted, textOf } from "../rows.ts";
import { booleanOf, listOf, NO_NUMBER, NO_SAMPLE } from "./cells.ts";
import { type Decimal, isAmbiguous, parseNumber } from "./numbers.ts";
import { detached, MOST_COLUMNS, type Signals } from "./signals.ts";
import type { ColumnKind, Survey } from "./survey.ts";
import { localOffsetUs, parseDate } from "./times.ts";

/** Our export puts a quote before text that a spreadsheet would run. */
const DEFUSED = /^'(?![+-]\d+(\.\d+)?(e[+-]?\d+)?$)(?=\s*[=+\-@＝＋－＠])/i;

interface Column {
  name: string;
  unit?: string;
  kind: ColumnKind;
  decimal: Decimal;
  /** By their type. */
  entries: Record<string, number>;
  listType: string;
}

export class Columns {
  readonly #writer: WpilogWriter;
  readonly #header: Header;
  readonly #survey: Survey;
  readonly #job: TranscodeJob;
  readonly #signals: Signals;
  readonly #columns = new Map<string | number, Column>();

  constructor(writer: WpilogWriter, header: Header, signals: Signals, survey: Survey, job: TranscodeJob) {
    this.#writer = writer;
    this.#header = header;
    this.#signals = signals;
    this.#survey = survey;
    this.#job = job;
  }

  write(key: string | number, cell: string, timeUs: number, line: number): void {
    const column = this.#columns.get(key) ?? this.#open(key, cell, line);
    if (!column) return;
    const text = textOf(cell);
    if (column.kind === "text") this.#writeText(column, cell, timeUs);
    else if (column.decimal === "either" && isAmbiguous(text))
      this.#writeStray(column, text, timeUs, line, ". Give --option decimal=comma or decimal=point");
    else if (column.kind === "list" ? this.#writeList(column, text, timeUs) : this.#writePlain(column, text, timeUs))
      return;
    else if (NO_NUMBER.test(text) || NO_SAMPLE.test(text)) return;
    else if (this.#header.dialect === "pitscope" || !this.#writeList(column, text, timeUs))
      this.#writeStray(column, text, timeUs, line);
  }

  #open(key: string | number, cell: string, line: number): Column | undefined {
    if (this.#columns.size === MOST_COLUMNS) {
      this.#job.warn(
        "channels",
        `A value on line ${line} is over the limit of ${MOST_COLUMNS} signals, and was left out`,
      );
      return undefined;
    }
    if (!this.#survey.has(key)) this.#survey.addCell(key, cell, line);
    const own = typeof key === "string" ? detached(key) : key;
    const signal = typeof own === "string" ? { name: own, unit: undefined } : this.#signals.all[own];
    const name = this.#undefused(signal.name);
    const { kind, decimal, isDoubtful } = this.#survey.readingOf(key);
    if (isDoubtful)
      this.#job.warn(
        "text",
        `"${name}" was read as text, because Pitscope's own export spells text or bytes that way. If it holds numbers, give --option writer=other`,
      );
    const column = { name, unit: signal.unit, kind, decimal, entries: {}, listType: "double[]" };
    this.#columns.set(own, column);
    return column;
  }

  #entry(column: Column, type: string): number {
    const { name, unit, entries } = column;
    entries[type] ??= this.#writer.start(name, type, unit ? JSON.stringify({ unit }) : "");
    return entries[type];
  }

  #undefused(text: string): string {
    return this.#header.dialect === "pitscope" ? text.replace(DEFUSED, "") : text;
  }

  #writeText(column: Column, cell: string, timeUs: number): void {
    const { dialect } = this.#header;
    // Our export leaves spaces around text bare.
    const text = dialect === "pitscope" && !isQuoted(cell) ? cell : textOf(cell);
    if (
      text === ""
        ? !isQuoted(cell) || this.#survey.quotesAll
        : dialect !== "pitscope" && !this.#survey.isMarkedAsText(cell) && NO_SAMPLE.test(text)
    )
      return;
    // DataLogTool writes this one as a date.
    const unixUs = column.name === "systemTime" ? parseDate(text, "ymd", localOffsetUs(this.#job.options)) : undefined;
    if (unixUs === undefined) this.#writer.appendText(this.#entry(column, "string"), timeUs, this.#undefused(text));
    else this.#writer.appendInteger(this.#entry(column, "int64"), timeUs, unixUs);
  }

  #writePlain(column: Column, text: string, timeUs: number): boolean {
    const number = parseNumber(text, column.decimal);
    if (number === undefined) {
      const flag = booleanOf(text);
      if (flag !== undefined) this.#writer.appendBoolean(this.#entry(column, "boolean"), timeUs, flag);
      return flag !== undefined;
    }
    const exact = Math.abs(number) >= 2 ** 53 && /^-?[1-9]\d{15,19}$/.test(text) ? BigInt(text) : undefined;
    if (exact === undefined)
      this.#writer.appendDouble(column.entries.double ?? this.#entry(column, "double"), timeUs, number);
    else if (BigInt.asIntN(64, exact) === exact)
      this.#writer.appendInteger(this.#entry(column, "int64"), timeUs, exact);
    // No standard type is unsigned, and JSON's integers are read exactly.
    else this.#writer.appendText(this.#entry(column, "json"), timeUs, text);
    return true;
  }

  /** DataLogTool writes an array of one item as that item, and an empty one as nothing. */
  #writeList(column: Column, text: string, timeUs: number): boolean {
    const isBare = column.kind === "list" && this.#header.dialect === "datalogtool";
    const list = listOf(isBare ? `[${text}]` : text, column.decimal);
    if (list && list.items.length > 0) column.listType = list.type;
    if (list)
      this.#writer.append(this.#entry(column, column.listType), timeUs, encodePayload(column.listType, list.items));
    return list !== undefined || (column.kind === "list" && this.#writePlain(column, text, timeUs));
  }

  /** Under its own name, one mistyped cell would turn a whole signal into text. */
  #writeStray(column: Column, text: string, timeUs: number, line: number, advice = ""): void {
    const what = `Line ${line} has ${JSON.stringify(text.slice(0, 40))} among the values of "${column.name}"`;
    const name = this.#signals.spareName(`${column.name} (text)`);
    this.#job.warn(advice ? "decimal" : "cell", `${what}. It was kept apart, in "${name}"${advice}`);
    column.entries.string ??= this.#writer.start(name, "string", "");
    this.#writer.appendText(column.entries.string, timeUs, text);
  }
}
