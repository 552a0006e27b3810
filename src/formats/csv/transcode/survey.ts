// A first look at a file settles what no single cell can: the decimal mark, the order of dates, and what each column holds.
import { Unsettled } from "../../unsettled.ts";
import type { Header } from "../header.ts";
import type { CsvOptions } from "../options.ts";
import { isQuoted, type Row, textOf } from "../rows.ts";
import { booleanOf, listOf, NO_NUMBER, NO_SAMPLE } from "./cells.ts";
import { type Decimal, spellingOf } from "./numbers.ts";
import { forEachValue, holdsNoData, timeCellOf } from "./table.ts";
import { dateOrderOf, type TimeEvidence } from "./times.ts";

export const MOST_COLUMNS = 200_000;
const KEPT_TIMES = 200;
/** Our export spells bytes in hex, which is told from a number by a letter or a leading zero. */
const HEX = /^(?=0|\d*[a-f])(?:[\da-f]{2})+$/;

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
  /** Text that its writer marked as such, which no majority overrules. */
  sureText: number;
}

/** Where a cell was seen, for a message. */
type Sighting = { cell: string; line: number };

/** A slice of a piece of the file would keep the whole piece in memory. */
export const detached = (text: string): string => Buffer.from(text, "utf16le").toString("utf16le");

export class Survey {
  readonly time: TimeEvidence = { cells: [] };
  readonly #header: Header;
  readonly #tallies = new Map<string | number, Tally>();
  /** Where even the times are quoted, quotes say nothing about a cell. */
  quotesAll?: boolean;
  readonly #timeTally = newTally();
  #ambiguous?: Sighting;

  constructor(header: Header) {
    this.#header = header;
  }

  add(row: Row): void {
    const cell = timeCellOf(row, this.#header);
    if (!/\d/.test(cell) || holdsNoData(row, this.#header)) return;
    this.quotesAll ??= isQuoted(row.cells[this.#header.timeColumn] ?? "") && !dateOrderOf(cell);
    if (this.time.cells.length < KEPT_TIMES) this.time.cells.push(cell);
    if (!this.#countNumber(this.#timeTally, cell, row.line)) {
      const order = dateOrderOf(cell);
      if (order === "either") this.time.doubtfulDate ??= { cell, line: row.line };
      else this.time.dateOrder ??= order;
    }
    forEachValue(row, this.#header, (column, value) => this.addCell(column, value, row.line));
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
    if (isOurs && HEX.test(text)) tally.sureText++;
    else if (text !== "" && this.isMarkedAsText(cell) && dialect !== "other") tally.sureText++;
    else if (this.#countNumber(tally, text, line)) return;
    else if (booleanOf(text) !== undefined) tally.plain++;
    else if (NO_NUMBER.test(text) || NO_SAMPLE.test(text)) tally.missing += isQuoted(cell) || isOurs ? 1 : 0;
    else if (!isOurs && listOf(text, "either")) tally.list++;
    else tally.text++;
  }

  /** Quotes that only protect a delimiter mark nothing. */
  isMarkedAsText(cell: string): boolean {
    return isQuoted(cell) && !this.quotesAll && !cell.includes(this.#header.delimiter);
  }

  /** Throws if the file does not tell. */
  decimal(options: CsvOptions): Decimal {
    if (options.decimal) return options.decimal as Decimal;
    const { delimiter } = this.#header;
    const numeric = [this.#timeTally, ...this.#tallies.values()].filter(
      (tally) => tally.sureText === 0 && tally.text < tally.plain + tally.point + tally.comma,
    );
    const [hasPoint, hasComma] = [numeric.some(({ point }) => point > 0), numeric.some(({ comma }) => comma > 0)];
    if (hasPoint) return hasComma && delimiter !== "," ? "either" : "point";
    if (hasComma) return "comma";
    if (!this.#ambiguous) return "point";
    const { cell, line } = this.#ambiguous;
    if (!cell.includes(",") && delimiter !== ";") return "point";
    throw new Unsettled(
      `its number "${cell}" on line ${line} could have a decimal mark or a mark of thousands`,
      "Give --option decimal=comma or decimal=point",
      { option: "decimal", label: "Its decimal mark", choices: ["point", "comma"] },
    );
  }

  kindOf(column: string | number, decimal: Decimal): ColumnKind {
    const { plain, point, comma, list, text, missing, sureText } = this.#tallies.get(column) ?? newTally();
    const misspelled = decimal === "point" ? comma : decimal === "comma" ? point : 0;
    const values = plain + point + comma - misspelled + list;
    if (sureText > 0 || text + misspelled > values || (values === 0 && missing > 0)) return "text";
    return list > 0 ? "list" : "plain";
  }

  #countNumber(tally: Tally, text: string, line: number): boolean {
    const spelling = spellingOf(text);
    if (spelling === "ambiguous" && (!this.#ambiguous || (text.includes(",") && !this.#ambiguous.cell.includes(","))))
      this.#ambiguous = { cell: text, line };
    if (spelling) tally[spelling === "point" || spelling === "comma" ? spelling : "plain"]++;
    return spelling !== undefined;
  }
}

const newTally = (): Tally => ({ plain: 0, point: 0, comma: 0, list: 0, text: 0, missing: 0, sureText: 0 });
