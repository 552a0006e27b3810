// Finding a table's header, its delimiter and its time column among a file's first lines.
import type { CsvOptions } from "./options.ts";
import { isBlank, isQuoted, type Row, RowReader, textOf } from "./rows.ts";
import { clockFieldsIn, hasFactor, scaledUnitIn, timeUnitIn, unitOfWord, wordsOf } from "./time-names.ts";

/** Who wrote the file, as far as its header tells. Each spells its values in its own way. */
export type Dialect = "pitscope" | "datalogtool" | "advantagescope" | "other";

export interface Header {
  delimiter: string;
  dialect: Dialect;
  /** Whether it is our export as we wrote it. It "may be" if it is spelled so, but with names that anyone would use. */
  isExport: "yes" | "may be" | "no";
  names: string[];
  /** Of the header, or of the row of units below it. */
  lastLine: number;
  /** As numpy writes it: `# Time,Volts`. */
  isCommented: boolean;
  units: string[];
  timeColumn: number;
  /** Where the day has a column of its own, beside the time of day. */
  dateColumn?: number;
  /** For a list, which has a row for each value. */
  list?: { nameColumn: number; valueColumn: number };
  /** Other columns that could as well be the time. */
  rivals: string[];
}

const MOST_TITLE_LINES = 100;
const DELIMITERS = [",", ";", "\t", "|"];

const TIME_WORD = /^(t|ts|time|times|timestamps?|datetime|date|elapsed|epoch|zeit|datum|temps|tiempo|tempo|tijd)$/;
const FILLER_WORD = /^(stamp|in|since|start|fpga|robot|log|sample|system|unix|utc|local|iso|relative|rel)$/;
export const LOOKS_LIKE_TIME = /^[+\-−]?[.,]?\d|^[a-z]{3,9}\.?,? .*\d{4}/i;
const DAY = /^\d{1,4}[-/.]\w+[-/.]\d{2,4}$/;
const PATH = /^(\/|NT:|DS:)/;

/** As in `Voltage (V)` or `Speed [m/s]`. */
export const bracketedIn = (name: string): string | undefined => /[([]([^()[\]]{1,24})[)\]]$/.exec(name)?.[1];

/** 2 for a name that says "the time" and no more, 1 for one that mentions it, such as `Match Time`, else 0. */
export function timeLikeness(name: string): number {
  const words = wordsOf(bracketedIn(name) ? name.replace(/[([][^([]*$/, "") : name);
  const isTimeWord = (word: string): boolean => TIME_WORD.test(word);
  if (words.length === 1 && unitOfWord(words[0]) && (words[0].length > 2 || words[0] === "ms"))
    return /^min/.test(words[0]) ? 1 : 2;
  if (words.some(isTimeWord) && words.every((word) => isTimeWord(word) || FILLER_WORD.test(word) || unitOfWord(word)))
    return words.length === 1 && /^(T|date|datum)$/.test(words[0] === "t" ? name[0] : words[0]) ? 1.5 : 2;
  return words.some((word) => /^time(stamp)?$/.test(word)) ? 1 : 0;
}

function timeColumnsOf(names: string[], option: string | undefined): number[] {
  if (option !== undefined) {
    const named = names.indexOf(option);
    const column = named < 0 && /^\d+$/.test(option) ? Number(option) - 1 : named;
    return names[column] === undefined || LOOKS_LIKE_TIME.test(names[column]) ? [] : [column];
  }
  const likeness = names.map(timeLikeness);
  // A name that only mentions time, such as `Loop Time`, counts where a time column belongs: first, or after an index.
  const best = likeness.reduce(
    (most, one, i) => Math.max(most, one > 1 || i === 0 || (i === 1 && isIndex(names[0])) ? one : 0),
    0,
  );
  return best === 0 ? [] : names.flatMap((_, i) => (likeness[i] === best ? [i] : []));
}

/** What pandas and spreadsheets put before the first column. */
export const isIndex = (name: string): boolean => /^(|#|Unnamed: 0|index|row|no\.?)$/i.test(name);

/** Many tables start with `time`. Ours has it first in the file, and spells its header and its times in one way. */
function isSpelledAsExport({ cells, line }: Row, below: Row[], delimiter: string): boolean {
  const isOurName = (cell: string): boolean =>
    isQuoted(cell) ? /.[",;\t\r\n]|^"[",;]/s.test(cell) : cell === cell.trim();
  const hasOurTime = ({ cells: [time], isUnterminated }: Row): boolean =>
    isUnterminated || !/\d/.test(time) || String(Number(time)) === time;
  return delimiter === "," && line === 1 && cells[0] === "time" && cells.every(isOurName) && below.every(hasOurTime);
}

function writerOf(
  row: Row,
  below: Row[],
  { names, list, delimiter }: Pick<Header, "names" | "list" | "delimiter">,
  option: string | undefined,
): Pick<Header, "dialect" | "isExport"> {
  if (option)
    return option === "pitscope" ? { dialect: option, isExport: "yes" } : { dialect: "other", isExport: "no" };
  if (names[isIndex(names[0]) ? 1 : 0] !== "time") return { dialect: loggerOf(row, names, list), isExport: "no" };
  const signals = list ? below.map(({ cells }) => textOf(cells[list.nameColumn] ?? "")) : names;
  const hasPaths = signals.some((name) => PATH.test(name) || name.startsWith("'="));
  if (isSpelledAsExport(row, below, delimiter)) return { dialect: "pitscope", isExport: hasPaths ? "yes" : "may be" };
  // With paths, it is ours as another program has saved it.
  return { dialect: hasPaths ? "pitscope" : "other", isExport: "no" };
}

function loggerOf(row: Row, names: string[], list: Header["list"]): Dialect {
  const first = isIndex(names[0]) ? 1 : 0;
  if (names[first] !== "Timestamp") return "other";
  if (list) return names[list.nameColumn] === "Key" ? "advantagescope" : "datalogtool";
  if (!isQuoted(row.cells[first]) && isQuoted(row.cells[first + 1] ?? "")) return "datalogtool";
  return names.some((name) => PATH.test(name)) ? "advantagescope" : "other";
}

/** With further columns it is a table, unless its names are plainly paths. */
export function listColumnsOf(names: string[], firstRow: string[]): Header["list"] {
  const nameColumn = names.findIndex((name) => /^(name|key|path|signal|channel|topic)$/i.test(name));
  const valueColumn = names.findIndex((name) => /^value$/i.test(name));
  const count = names.filter((name, i) => name !== "" && (i > 0 || !isIndex(name))).length;
  const isList = count === 3 || PATH.test(firstRow[nameColumn] ?? "");
  return isList && nameColumn >= 0 && valueColumn >= 0 ? { nameColumn, valueColumn } : undefined;
}

export const isComment = (row: Row): boolean => /^"?\s*(#|\/\/)/.test(row.cells[0] ?? "");

/** The units in a row below a header, or nothing if it is another kind of row. */
export function unitsIn(row: Row, timeColumn: number): string[] | undefined {
  const time = textOf(row.cells[timeColumn] ?? "");
  // A date such as `3/10/2026` has no factor.
  if (LOOKS_LIKE_TIME.test(time) && !timeUnitIn(time) && !scaledUnitIn(time)) return undefined;
  const isWord = wordsOf(time).length === 1 && timeUnitIn(time) !== undefined;
  if (!isWord && !timeUnitIn(time) && !clockFieldsIn(time) && !hasFactor(time)) return undefined;
  const cells = row.cells.map(textOf);
  const isNoUnit = (cell: string, i: number): boolean =>
    (i !== timeColumn && LOOKS_LIKE_TIME.test(cell)) ||
    wordsOf(cell).some((word) => word.length > 2 && TIME_WORD.test(word));
  return isWord || !cells.some(isNoUnit) ? cells.map((cell) => cell.replace(/^[([](.*)[)\]]$/, "$1")) : undefined;
}

/** A row is the header if it names a time, and the rows below it have one there. */
function asHeader(row: Row, below: Row[], delimiter: string, options: CsvOptions): Header | undefined {
  const names = row.cells.map(textOf);
  if (names.filter(Boolean).length < 2) return undefined;
  const [timeColumn, ...others] = timeColumnsOf(names, options.timeColumn);
  if (timeColumn === undefined) return undefined;
  const timeIn = (one?: Row): string => textOf(one?.cells[timeColumn] ?? "");
  const units = below.length > 0 ? unitsIn(below[0], timeColumn) : undefined;
  const data = below.slice(units ? 1 : 0);
  const isTimed = (one: Row): boolean => LOOKS_LIKE_TIME.test(timeIn(one));
  const isRivalHeader = (one: Row): boolean =>
    !isTimed(one) && timeColumnsOf(one.cells.map(textOf), options.timeColumn).length > 0;
  const firstTimed = data.findIndex(isTimed);
  if (data.length > 0 && (firstTimed < 0 || data.slice(0, firstTimed).some(isRivalHeader))) return undefined;
  if (names.some((name) => /^\d+([.:/-]\d+)+/.test(name))) return undefined;

  const first = data[firstTimed]?.cells.map(textOf) ?? [];
  const dateColumn = names.findIndex(
    (name, i) => i !== timeColumn && /^(date|day|datum)$/i.test(name) && DAY.test(first[i] ?? ""),
  );
  const list = listColumnsOf(names, first);
  const isFirst = timeColumn === 0 || (timeColumn === 1 && isIndex(names[0]));
  return {
    delimiter,
    ...writerOf(row, below, { names, list, delimiter }, options.writer),
    names,
    lastLine: units ? below[0].line : row.line,
    isCommented: isComment(row),
    units: units ?? [],
    timeColumn,
    dateColumn: dateColumn >= 0 && /^\d\d?:\d\d/.test(first[timeColumn]) ? dateColumn : undefined,
    list,
    rivals: isFirst ? [] : others.map((column) => names[column]),
  };
}

function headerBy(delimiter: string, text: string, isWhole: boolean, options: CsvOptions): Header | undefined {
  const rows = new RowReader(delimiter).next(text, isWhole).filter((row) => !isBlank(row) && !row.isBroken);
  for (const [i, row] of rows.slice(0, MOST_TITLE_LINES).entries()) {
    const below = rows.slice(i + 1, i + 1 + MOST_TITLE_LINES).filter((one) => !isComment(one));
    // With nothing below it, only a first line is taken for a header.
    const header = below.length > 0 || i === 0 ? asHeader(row, below, delimiter, options) : undefined;
    if (header) return header;
  }
  return undefined;
}

/** Nothing if the start of a file holds no table with a time column. */
export function findHeader(text: string, isWhole: boolean, options: CsvOptions): Header | undefined {
  const delimiters = options.delimiter ? [options.delimiter.replace("tab", "\t")] : DELIMITERS;
  const headers = delimiters.flatMap((delimiter) => headerBy(delimiter, text, isWhole, options) ?? []);
  const plainness = ({ names, timeColumn }: Header): number => timeLikeness(names[timeColumn]);
  return headers.sort((a, b) => plainness(b) - plainness(a) || b.names.length - a.names.length)[0];
}
