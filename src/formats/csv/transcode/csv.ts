import type { TranscodeJob } from "../../contract.ts";
import { WpilogWriter } from "../../wpilog/writer.ts";
import { type Header, isIndex } from "../header.ts";
import { checkOptions } from "../options.ts";
import { type Row, textOf } from "../rows.ts";
import { Columns } from "./columns.ts";
import { Signals } from "./signals.ts";
import { Survey } from "./survey.ts";
import { forEachValue, holdsNoData, mendListRow, readHeader, timeCellOf } from "./table.ts";
import { dataRows } from "./tables.ts";
import { timeReader } from "./times.ts";

/** Beyond this, a column that has not been seen yet is judged by its first cell. */
const SURVEYED_BYTES = 32 << 20;

/** Why a row's cells cannot be trusted to be in their columns, or nothing. */
function faultOf(row: Row, { names, list }: Header, isRagged: boolean): string | undefined {
  const { cells } = row;
  if (row.isBroken) return "has a quote that does not close where its cell ends";
  if (cells.length > names.length && cells.slice(names.length).some((cell) => textOf(cell) !== ""))
    return `has ${cells.length} cells, and the header has ${names.length}`;
  if (row.isUnterminated && cells[cells.length - 1].includes("\0")) return "ends in zero fill";
  const isShort =
    cells.length < names.length && (list ? cells.length <= list.valueColumn : row.isUnterminated && !isRagged);
  return isShort ? `has ${cells.length} of the header's ${names.length} cells` : undefined;
}

export function* transcode(job: TranscodeJob): Generator<Uint8Array> {
  const {
    files: [file],
    options,
    warn,
  } = job;
  checkOptions(options);
  const header = readHeader(file, options);
  const writer = new WpilogWriter("CSV");
  const { names, list, timeColumn } = header;
  const isUnused = (name: string, i: number): boolean =>
    !isIndex(name) && ![timeColumn, list?.nameColumn, list?.valueColumn].includes(i);
  for (const name of list ? names.filter(isUnused) : [])
    warn("columns", `The file is a list of names and values, so its column "${name}" was left out`);

  const signals = new Signals();
  const survey = new Survey(header, options);
  for (const { table, rows, end } of dataRows(file, header, signals)) {
    for (const row of rows) {
      mendListRow(row, table);
      survey.add(row, table);
    }
    yield writer.take();
    if (end >= SURVEYED_BYTES) break;
  }
  survey.settle();
  signals.settle();
  const readTime = timeReader(header, survey.time, survey.timeDecimal, options, (message) => warn("unit", message));
  const columns = new Columns(writer, header, signals, survey, job);

  let [hasRows, isRagged] = [false, header.dialect === "datalogtool"];
  let firstFault: string | undefined;
  for (const { table, rows, end } of dataRows(file, header, signals, (message) => warn("table", message))) {
    for (const row of rows) {
      mendListRow(row, table);
      const timeCell = timeCellOf(row, table);
      const timeUs = readTime(timeCell);
      if (timeUs === undefined && holdsNoData(row)) continue;
      const fault =
        faultOf(row, table, isRagged) ??
        (timeUs === undefined ? `has ${JSON.stringify(timeCell.slice(0, 40))} for its time` : undefined);
      if (fault === undefined && timeUs !== undefined) {
        forEachValue(row, table, (column, cell) => columns.write(column, cell, timeUs, row.line));
        hasRows = true;
        isRagged ||= row.cells.length < table.names.length;
      } else if (row.isUnterminated) {
        warn("cut", `The file may be cut short: its last line, ${row.line}, ${fault}, and was left out`);
      } else {
        firstFault ??= `line ${row.line} ${fault}`;
        warn("damaged", `Line ${row.line} ${fault}, and was left out`);
      }
    }
    job.progress(end / file.size);
    yield writer.take();
  }
  if (firstFault && !hasRows) throw new Error(`it has no row that can be read: ${firstFault}`);
}
