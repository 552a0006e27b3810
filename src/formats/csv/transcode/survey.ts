// A first look at a file settles what no single cell can: the decimal mark, the order of dates, and what each column holds.
import { Unsettled } from "../../unsettled.ts";
import type { Header } from "../header.ts";
import type { CsvOptions } from "../options.ts";
import { isQuoted, type Row, textOf } from "../rows.ts";
import { booleanOf, listOf, NO_NUMBER, NO_SAMPLE } from "./cells.ts";
import { type Decimal, spellingOf } from "./numbers.ts";
import { detached, MOST_COLUMNS } from "./signals.ts";
import { forEachValue, holdsNoData, type Table, timeCellOf } from "./table.ts";
import { noteTime, type Sighting, type TimeEvidence } from "./times.ts";

const KEPT_TIMES = 200;
const HEX = /^(?:[\da-f]{2})+$/;
/** Our export spells bytes in hex, which is told from a number by a letter or a leading zero. */
const UNLIKE_NUMBER = /^0|[a-f]/;
/** Our export quotes text like this, until its column has had other text. */
const SPELLS_VALUE = /^([+-]?[\d.]+(e[+-]?\d+)?|true|false|NaN|[+-]?Infinity)$/i;

export type ColumnKind = "text" | "list" | "plain";

interface Tally {
  /** Numbers under either mark, and booleans. */
  plain: number;
  point: number;
  comma: number;
  list: number;
  text: number;
  /** Empty text and words for "no number". */
  missing: number;
  /** Text that its writer marked as such. */
  marked: number;
  /** Cells that can only be bytes if we wrote them, and cells that cannot be bytes. */
  hex: number;
  notHex: number;
  /** How the first cell of a column that we may have written starts it. */
  start?: "marked" | "text" | "value";
  /** A number like `1,234`, or else one like `1.234`. */
  ambiguous?: Sighting;
}

export interface Reading {
  kind: ColumnKind;
  /** With "either", a number like `1,234` cannot be read. */
  decimal: Decimal;
  /** It is text only if the file is our export, which the file does not tell. */
  isDoubtful: boolean;
}

export class Survey {
  readonly time: TimeEvidence = { cells: [] };
  readonly #header: Header;
  readonly #options: CsvOptions;
  readonly #tallies = new Map<string | number, Tally>();
  /** Where even the times are quoted, quotes say nothing about a cell. */
  quotesAll?: boolean;
  readonly #timeTally = newTally();
  /** The decimal marks that any column of numbers plainly has. */
  #marks = { point: false, comma: false };

  constructor(header: Header, options: CsvOptions) {
    this.#header = header;
    this.#options = options;
  }

  add(row: Row, table: Table): void {
    const cell = timeCellOf(row, table);
    if (!/\d/.test(cell) || holdsNoData(row)) return;
    const isNumber = this.#countNumber(this.#timeTally, cell, row.line);
    const isDate = !isNumber && noteTime(this.time, cell, row.line);
    this.quotesAll ??= isQuoted(row.cells[table.timeColumn] ?? "") && !isDate;
    if (this.time.cells.length < KEPT_TIMES) this.time.cells.push(cell);
    forEachValue(row, table, (column, value) => this.addCell(column, value, row.line));
  }

  has(column: string | number): boolean {
    return this.#tallies.has(column);
  }

  addCell(column: string | number, cell: string, line: number): void {
    let tally = this.#tallies.get(column);
    if (!tally) {
      if (this.#tallies.size === MOST_COLUMNS) return;
      tally = newTally();
      this.#tallies.set(typeof column === "string" ? detached(column) : column, tally);
    }
    const { dialect } = this.#header;
    const text = textOf(cell);
    const isOurs = dialect === "pitscope";
    const isMarked = dialect !== "other" && text !== "" && this.isMarkedAsText(cell);
    if (isMarked) tally.marked++;
    if (isOurs && cell !== "") {
      tally.start ??= isMarked ? "marked" : SPELLS_VALUE.test(text) ? "value" : "text";
      if (!HEX.test(text)) tally.notHex += text === "" ? 0 : 1;
      else if (UNLIKE_NUMBER.test(text)) tally.hex++;
    }
    if (this.#countNumber(tally, text, line)) return;
    if (booleanOf(text) !== undefined) tally.plain++;
    else if (NO_NUMBER.test(text) || NO_SAMPLE.test(text)) tally.missing += isQuoted(cell) || isOurs ? 1 : 0;
    else if (!isOurs && listOf(text, "either")) tally.list++;
    else tally.text++;
  }

  /** Quotes that only protect a delimiter mark nothing. */
  isMarkedAsText(cell: string): boolean {
    return isQuoted(cell) && !this.quotesAll && !cell.includes(this.#header.delimiter);
  }

  /** Ends the first look. Throws if the file does not tell what a number is. */
  settle(): void {
    const numeric = [this.#timeTally, ...this.#tallies.values()].filter(
      (tally) => !this.#isSurelyText(tally) && tally.text <= tally.plain + tally.point + tally.comma,
    );
    this.#marks = { point: numeric.some(({ point }) => point > 0), comma: numeric.some(({ comma }) => comma > 0) };
    const open = numeric.find((tally) => tally.ambiguous && this.#decimalOf(tally) === "either")?.ambiguous;
    if (!open) return;
    throw new Unsettled(
      `its number "${open.cell}" on line ${open.line} could have a decimal mark or a mark of thousands`,
      "Give --option decimal=comma or decimal=point",
      { option: "decimal", label: "Its decimal mark", choices: ["point", "comma"] },
    );
  }

  get timeDecimal(): Decimal {
    return this.#decimalOf(this.#timeTally);
  }

  readingOf(column: string | number): Reading {
    const tally = this.#tallies.get(column) ?? newTally();
    const { plain, point, comma, list, text, missing } = tally;
    const decimal = this.#decimalOf(tally);
    const misspelled = decimal === "point" ? comma : decimal === "comma" ? point : 0;
    const values = plain + point + comma - misspelled + list;
    if (text + misspelled > values || (values === 0 && missing > 0))
      return { kind: "text", decimal, isDoubtful: false };
    if (!this.#isSurelyText(tally)) return { kind: list > 0 ? "list" : "plain", decimal, isDoubtful: false };
    const { isExport } = this.#header;
    const isMixed = isExport === "yes" && tally.start !== "marked" && tally.notHex > 0;
    return { kind: "text", decimal, isDoubtful: !this.#options.writer && (isExport === "may be" || isMixed) };
  }

  /** Text by the way that its writer spells it, which no majority overrules. */
  #isSurelyText({ marked, hex, notHex, start }: Tally): boolean {
    const { isExport } = this.#header;
    if (isExport === "yes") return marked > 0 || hex > 0 || start === "text";
    // We would have marked a column's first text, and bytes are never anything but hex.
    if (isExport === "may be")
      return start === "marked" || (start === "text" ? marked + hex > 0 : hex > 0 && notHex === 0);
    return marked > 0 || (hex > 0 && (notHex === 0 || start === "text"));
  }

  /** Other columns may answer what a column leaves open, but never turn one reading of it into another. */
  #decimalOf({ point, comma, ambiguous }: Tally): Decimal {
    const { delimiter } = this.#header;
    const option = this.#options.decimal as Decimal | undefined;
    const marks = this.#marks;
    // Between commas and beside decimal points, `"1,2"` is more likely two things than one number.
    const barsComma = delimiter === "," && (option ? option === "point" : marks.point);
    if (point > 0 && (comma === 0 || barsComma)) return "point";
    if (comma > 0 && point === 0 && !barsComma) return "comma";
    if (option) return option;
    if (point > 0) return "either";
    const hasComma = ambiguous?.cell.includes(",");
    if (marks.point) return !marks.comma || (barsComma && !hasComma) ? "point" : "either";
    // Only where cells end in semicolons is a point, by itself, as likely to mark thousands.
    const suggestsPoint = ambiguous && !hasComma && delimiter !== ";";
    if (marks.comma) return suggestsPoint ? "either" : "comma";
    return suggestsPoint || (!ambiguous && delimiter !== ";") ? "point" : "either";
  }

  #countNumber(tally: Tally, text: string, line: number): boolean {
    const spelling = spellingOf(text);
    if (spelling === "ambiguous" && (!tally.ambiguous || (text.includes(",") && !tally.ambiguous.cell.includes(","))))
      tally.ambiguous = { cell: detached(text), line };
    if (spelling) tally[spelling === "point" || spelling === "comma" ? spelling : "plain"]++;
    return spelling !== undefined;
  }
}

const newTally = (): Tally => ({
  plain: 0,
  point: 0,
  comma: 0,
  list: 0,
  text: 0,
  missing: 0,
  marked: 0,
  hex: 0,
  notHex: 0,
  start: undefined,
  ambiguous: undefined,
});
