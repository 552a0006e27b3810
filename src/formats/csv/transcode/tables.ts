// Files that were joined have further headers, and each says anew which column is which.
import type { SourceFile } from "../../contract.ts";
import { type Header, isComment, LOOKS_LIKE_TIME, listColumnsOf, timeLikeness, unitsIn } from "../header.ts";
import { isBlank, type Row, textOf } from "../rows.ts";
import { NO_NUMBER } from "./cells.ts";
import { parseNumber } from "./numbers.ts";
import { MOST_COLUMNS, type Signals } from "./signals.ts";
import { rowsBelow, type Table } from "./table.ts";

/** Tells a time from a name such as `12V`. */
const ENDS_LIKE_TIME = /[\d.]\s?(Z|UTC|GMT|[ap]\.?m\.?)?$/i;

const MOST_WORD_ROWS = 100;

/** Rows of one table, with the position in the file that has been reached. */
interface Batch {
  table: Table;
  rows: Row[];
  end: number;
}

/** A joined file's byte order mark hides the quote of its first cell. */
const namesOf = ({ cells }: Row): string[] => cells.map((cell) => textOf(cell.replace(/^\ufeff(".*)"$/, "$1")));
const keyOf = (name: string): string => name.replace(/^(#|\/\/)\s*(?=.)/, "").toLowerCase();
const isNumber = (text: string): boolean => parseNumber(text, "either") !== undefined;

const widthOf = (names: string[]): number => names.findLastIndex(Boolean) + 1;

/** Follows the rows in order, and knows which table they are in. */
class Tables {
  /** Nothing while rows are left out. */
  current?: Table;
  readonly #first: Table;
  readonly #signals: Signals;
  readonly #warn: (message: string) => void;
  /** Of the latest header, whether or not its table is read. */
  #timeColumn: number;
  /** A header, until the next row shows whether it has a row of units. */
  #header?: { names: string[]; line: number };
  /** Rows of words, until the next time shows whether they were remarks or a header. */
  #words: { names: string[]; line: number; followsBlank: boolean }[] = [];
  #lastWidth = 0;
  #lastTime = "";
  #followsBlank = false;

  constructor(first: Table, signals: Signals, warn: (message: string) => void) {
    this.current = first;
    this.#first = first;
    this.#signals = signals;
    this.#warn = warn;
    this.#timeColumn = first.timeColumn;
  }

  /** False for a header, its units, and an empty row. */
  take(row: Row): boolean {
    if (this.#header && !isBlank(row) && !isComment(row)) {
      const isRepeat = namesOf(row).join() === this.#header.names.join();
      const units = isRepeat ? undefined : unitsIn(row, this.#timeColumn);
      this.#start(this.#header.names, units ?? [], this.#header.line);
      this.#header = undefined;
      if (units) return false;
    }
    const time = textOf(row.cells[this.#timeColumn] ?? "");
    if (!LOOKS_LIKE_TIME.test(time) || !ENDS_LIKE_TIME.test(time)) return this.#takeUntimed(row);
    if (this.#words.length > 0) this.#settleWords(row, time);
    this.#lastWidth = row.cells.length;
    this.#lastTime = time;
    this.#followsBlank = false;
    return true;
  }

  get #timeName(): string {
    return this.#first.names[this.#first.timeColumn];
  }

  /** Leaving a table out costs all of its rows, so a blank line or a time that goes back is not reason enough. */
  #settleWords(below: Row, time: string): void {
    const rows = this.#words.splice(0);
    const table = this.current;
    if (!table) return;
    const width = below.cells.length;
    const filled = widthOf(namesOf(below));
    const goesBack = this.#lastTime !== "" && this.#goesBackTo(time);
    const isApart = rows.filter(({ names, followsBlank }) => (goesBack || followsBlank) && names.length === width);
    const hasOtherWidth = width !== table.names.length && this.#lastWidth === table.names.length;
    const header =
      rows.find(({ names }) => this.#hasColumnNames(names, below, table)) ?? (hasOtherWidth ? isApart[0] : undefined);
    const doubtful = isApart.find(({ names }) => widthOf(names) >= filled);
    if (header) this.#leaveOut(header.line, `has no column "${this.#timeName}"`);
    else if (doubtful)
      this.#warn(
        `Line ${doubtful.line} was taken for a remark. If it heads another table, save that as a file of its own`,
      );
  }

  /** Whether a row names a time, or the table's own columns, and has a name for each cell that is filled below it. */
  #hasColumnNames(names: string[], below: Row, table: Table): boolean {
    const isTime = (name: string): boolean => timeLikeness(name) === 2;
    const known = new Set(table.names);
    // With another delimiter, the cells below cannot be counted.
    const delimiter = widthOf(names) === 1 ? /[;\t|,]/.exec(names[0])?.[0] : undefined;
    if (delimiter && below.cells.some((cell) => cell.includes(delimiter)))
      return names[0].split(delimiter).some((name) => isTime(name) || known.has(name));
    const filled = widthOf(namesOf(below));
    if (widthOf(names) < filled) return false;
    if (isTime(names[0]) || (names.some(isTime) && !names.some(isNumber))) return true;
    const others = names.filter((name, i) => name !== "" && i !== this.#timeColumn);
    const count = others.filter((name) => known.has(name)).length;
    return count > 1 || (count === 1 && others.length === 1 && widthOf(names) === filled);
  }

  #goesBackTo(time: string): boolean {
    // These are not in time order anyway.
    if (this.#first.list || this.#first.dialect === "datalogtool") return false;
    const [last, next] = [this.#lastTime, time].map((one) => parseNumber(one, "either"));
    if (last !== undefined && next !== undefined) return next < last;
    return last !== next || time.localeCompare(this.#lastTime, "en", { numeric: true }) < 0;
  }

  #takeUntimed(row: Row): boolean {
    if (isBlank(row)) {
      this.#followsBlank = true;
      return false;
    }
    if (isComment(row) && !this.#first.isCommented) return true;
    const names = namesOf(row);
    const ownTime = names[this.#timeColumn] ?? "";
    // As in `N/A`: values that have lost their time.
    if (ownTime !== "" && NO_NUMBER.test(ownTime)) return true;
    const timeColumn = this.#find(names, this.#first.timeColumn);
    // A row that has lost its time may have the word "time" for a value.
    const isName = (name: string): boolean => !isNumber(name) || this.#first.names.includes(name);
    if (timeColumn >= 0 && (timeColumn === this.#timeColumn || names.every(isName))) {
      [this.#header, this.#words, this.#timeColumn] = [{ names, line: row.line }, [], timeColumn];
      return false;
    }
    if (isComment(row) || !this.current) return true;
    const words = names.flatMap((name) => name.split(/[,;\t|]/)).filter((word) => !NO_NUMBER.test(word));
    const namesTime = timeLikeness(words[0] ?? "") === 2 && (names[0] !== "" || !names.some(isNumber));
    const isValues = timeColumn < 0 && (names.some(isNumber) || names[this.#timeColumn] === "");
    if (words.length < 2 || (isValues && !namesTime)) return true;
    if (this.#words.push({ names, line: row.line, followsBlank: this.#followsBlank }) > MOST_WORD_ROWS)
      this.#words.shift();
    return true;
  }

  /** Where a header has one of the first header's columns, or -1. */
  #find(names: string[], column: number): number {
    const key = keyOf(this.#first.names[column]);
    return keyOf(names[column] ?? "") === key ? column : names.findIndex((name) => keyOf(name) === key);
  }

  #start(names: string[], units: string[], line: number): void {
    const first = this.#first;
    const { list, dateColumn } = first;
    const needed = [dateColumn, list?.nameColumn, list?.valueColumn];
    const missing = needed.find((column) => column !== undefined && this.#find(names, column) < 0);
    if (missing !== undefined) this.#leaveOut(line, `has no column "${first.names[missing]}"`);
    else if (!list && listColumnsOf(names, [])) this.#leaveOut(line, "is a list of names and values");
    else if (this.#signals.all.length > first.names.length + MOST_COLUMNS)
      this.#leaveOut(line, `is over the limit of ${MOST_COLUMNS} signals`);
    else {
      const signals = this.#signals.numbersOf(names, units);
      const timeColumn = this.#timeColumn;
      const unitOf = (i: number): string | undefined =>
        i === timeColumn ? first.units[first.timeColumn] : this.#signals.all[signals[i]].unit;
      const changed = names.findIndex((_, i) => units[i] && units[i] !== unitOf(i));
      this.current = {
        ...first,
        names,
        signals,
        timeColumn,
        dateColumn: dateColumn === undefined ? undefined : this.#find(names, dateColumn),
        list: list && {
          nameColumn: this.#find(names, list.nameColumn),
          valueColumn: this.#find(names, list.valueColumn),
        },
      };
      if (changed >= 0) this.#leaveOut(line, `has another unit for "${names[changed]}"`);
    }
  }

  #leaveOut(line: number, fault: string): void {
    this.current = undefined;
    this.#warn(
      `Line ${line} starts another table, which ${fault}. Its rows were left out: save it as a file of its own`,
    );
  }
}

/** A file's rows, a few at a time, without its headers and without the tables that do not fit the first. */
export function* dataRows(
  file: SourceFile,
  header: Header,
  signals: Signals,
  warn: (message: string) => void = () => {},
): Generator<Batch> {
  let table: Table = { ...header, signals: signals.numbersOf(header.names, header.units) };
  const tables = new Tables(table, signals, warn);
  for (const { rows: all, end } of rowsBelow(file, header)) {
    let rows: Row[] = [];
    for (const row of all) {
      if (!tables.take(row) || !tables.current) continue;
      if (tables.current !== table) {
        if (rows.length > 0) yield { table, rows, end };
        [table, rows] = [tables.current, []];
      }
      rows.push(row);
    }
    yield { table, rows, end };
  }
}
