// A file's data rows, read from the start as often as is needed, whether it is a table or a list.

import type { SourceFile } from "../../contract.ts";
import { Unsettled } from "../../unsettled.ts";
import { findHeader, type Header, isComment } from "../header.ts";
import type { CsvOptions } from "../options.ts";
import { isBlank, LONGEST_ROW, type Row, RowReader, textOf } from "../rows.ts";
import { TextPieces } from "../text.ts";

/** One of a file's tables. */
export interface Table extends Header {
  /** Each column's signal, by a number that is the same in all of the file's tables. */
  signals: number[];
}

const READ_BYTES = 64 << 10;

function* textPieces(file: SourceFile): Generator<{ text: string; end: number }> {
  const [decoder, buffer] = [new TextPieces(), new Uint8Array(READ_BYTES)];
  for (let position = 0; position < file.size; position += READ_BYTES) {
    const piece = buffer.subarray(0, file.size - position);
    file.read(piece, position);
    const end = position + piece.length;
    yield { text: decoder.next(piece, end === file.size), end };
  }
}

/** Throws for a file that has none. */
export function readHeader(file: SourceFile, options: CsvOptions): Header {
  let [head, lineEnds, isWhole] = ["", 0, false];
  for (const { text, end } of textPieces(file)) {
    head += text;
    lineEnds += text.match(/\r\n?|\n/g)?.length ?? 0;
    isWhole = end === file.size;
    if (lineEnds > (head.length < 1 << 20 ? 200 : 2) || head.length > LONGEST_ROW / 2) break;
  }
  const header = findHeader(head, isWhole, options);
  if (header && header.rivals.length === 0) return header;
  const advice = "Give --option timeColumn=NAME, or its number from 1";
  const question = { option: "timeColumn", label: "The column of times" };
  if (header) {
    const choices = [header.names[header.timeColumn], ...header.rivals];
    const reason = `it has more than one time column, such as "${choices[0]}" and "${choices[1]}"`;
    throw new Unsettled(reason, advice, { ...question, choices });
  }
  const start = JSON.stringify(/[^\r\n]{1,80}/.exec(head)?.[0] ?? "");
  const lack =
    options.timeColumn === undefined
      ? "that names a time column, with times below it"
      : `with a column "${options.timeColumn}" of times`;
  throw new Unsettled(`it has no header ${lack}. It starts with ${start}`, advice, question);
}

/** The rows below the header that hold anything, a few at a time, with the position that has been reached. */
export function* rowsBelow(file: SourceFile, header: Header): Generator<{ rows: Row[]; end: number }> {
  const reader = new RowReader(header.delimiter, header.dialect === "advantagescope");
  for (const { text, end } of textPieces(file)) {
    yield { rows: reader.next(text, end === file.size).filter((row) => row.line > header.lastLine), end };
  }
}

export const holdsNoData = (row: Row): boolean => isBlank(row) || isComment(row);

export function timeCellOf({ cells }: Row, { timeColumn, dateColumn }: Header): string {
  const time = textOf(cells[timeColumn] ?? "");
  return dateColumn === undefined ? time : `${textOf(cells[dateColumn] ?? "")} ${time}`;
}

/** AdvantageScope does not quote a list's names, so one with a comma is several cells. */
export function mendListRow({ cells }: Row, { list, names, dialect }: Header): void {
  const extra = cells.length - names.length;
  if (!list || dialect !== "advantagescope" || extra <= 0 || cells.at(-1) === "") return;
  cells.splice(list.nameColumn, extra + 1, cells.slice(list.nameColumn, list.nameColumn + extra + 1).join(","));
}

/** Visits a row's cells that are not empty, each under its signal's name in a list, or else its number. */
export function forEachValue(
  { cells }: Row,
  table: Table,
  visit: (column: string | number, cell: string) => void,
): void {
  const { list, names, timeColumn, dateColumn, signals } = table;
  if (list) {
    visit(textOf(cells[list.nameColumn] ?? ""), cells[list.valueColumn] ?? "");
    return;
  }
  // A first column without a name only numbers the rows.
  const first = /^(Unnamed: 0)?$/.test(names[0]) ? 1 : 0;
  for (let i = first; i < Math.min(cells.length, names.length); i++) {
    if (cells[i] !== "" && i !== timeColumn && i !== dateColumn) visit(signals[i], cells[i]);
  }
}
