// Finding a table's header, its delimiter and its time column among a file's first lines.
import type { CsvOptions } from "./options.ts";
import { isBlank, isQuoted, type Row, RowReader, textOf } from "./rows.ts";

/** Who wrote the file, as far as its header tells. Each spells its values in its own way. */
export type Dialect = "pitscope" | "datalogtool" | "advantagescope" | "other";

export interface Header {
  delimiter: string;
  dialect: Dialect;
  names: string[];
  /** Of the header, or of the row of units below it. */
  lastLine: number;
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

const UNIT_WORDS: [unit: string, words: RegExp][] = [
  ["s", /^(s|secs?|seconds?)$/],
  ["ms", /^(ms|msecs?|millis?|millisecs?|milliseconds?)$/],
  ["us", /^([uµμ]s|[uµμ]secs?|micros?|microsecs?|microseconds?)$/],
  ["ns", /^(ns|nsecs?|nanos?|nanoseconds?)$/],
  ["min", /^(mins?|minutes?)$/],
  ["h", /^(h|hrs?|hours?)$/],
];
const TIME_WORD = /^(t|ts|time|times|timestamps?|datetime|date|elapsed|epoch|zeit|datum|temps|tiempo|tempo|tijd)$/;
const FILLER_WORD = /^(stamp|in|since|start|fpga|robot|log|sample|system|unix|utc|local|iso|relative|rel)$/;
const LOOKS_LIKE_TIME = /^[+\-−]?[.,]?\d|^[a-z]{3,9}\.?,? .*\d{4}/i;
const DAY = /^\d{1,4}[-/.]\w+[-/.]\d{2,4}$/;

const wordsOf = (name: string): string[] =>
  name
    .slice(0, 100)
    .replace(/([a-z]{2})([A-Z])/g, "$1 $2")
    .toLowerCase()
    .match(/[\p{L}\d]+/gu) ?? [];

const unitOfWord = (word: string): string | undefined => UNIT_WORDS.find(([, words]) => words.test(word))?.[0];

/** As in `Time (ms)`, `time_us` or `Millis`, but not `Time (h:mm:ss)`. */
export const timeUnitIn = (name: string): string | undefined =>
  name.includes(":") ? undefined : wordsOf(name).map(unitOfWord).findLast(Boolean);

/** As in `Voltage (V)` or `Speed [m/s]`. */
export const bracketedIn = (name: string): string | undefined => /[([]([^()[\]]{1,24})[)\]]$/.exec(name)?.[1];

/** 2 for a name that says "the time" and no more, 1 for one that mentions it, such as `Match Time`, else 0. */
function timeLikeness(name: string): number {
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

function dialectOf(row: Row, names: string[], list: Header["list"]): Dialect {
  const first = isIndex(names[0]) ? 1 : 0;
  if (names[first] === "time") return "pitscope";
  if (names[first] !== "Timestamp") return "other";
  if (list) return names[list.nameColumn] === "Key" ? "advantagescope" : "datalogtool";
  if (!isQuoted(row.cells[first]) && isQuoted(row.cells[first + 1] ?? "")) return "datalogtool";
  return names.some((name) => /^(\/|NT:|DS:)/.test(name)) ? "advantagescope" : "other";
}

/** With further columns it is a table, unless its names are plainly paths. */
function listColumnsOf(names: string[], firstRow: string[]): Header["list"] {
  const nameColumn = names.findIndex((name) => /^(name|key|path|signal|channel|topic)$/i.test(name));
  const valueColumn = names.findIndex((name) => /^value$/i.test(name));
  const count = names.filter((name, i) => name !== "" && (i > 0 || !isIndex(name))).length;
  const isList = count === 3 || /^(\/|NT:|DS:)/.test(firstRow[nameColumn] ?? "");
  return isList && nameColumn >= 0 && valueColumn >= 0 ? { nameColumn, valueColumn } : undefined;
}

export const isComment = (row: Row): boolean => /^"?\s*(#|\/\/)/.test(row.cells[0] ?? "");

/** A row is the header if it names a time, and the rows below it have one there. */
function asHeader(row: Row, below: Row[], delimiter: string, options: CsvOptions): Header | undefined {
  const names = row.cells.map(textOf);
  if (names.filter(Boolean).length < 2) return undefined;
  const [timeColumn, ...others] = timeColumnsOf(names, options.timeColumn);
  if (timeColumn === undefined) return undefined;
  const timeIn = (one?: Row): string => textOf(one?.cells[timeColumn] ?? "");
  const hasUnits =
    below.length > 0 && wordsOf(timeIn(below[0])).length === 1 && timeUnitIn(timeIn(below[0])) !== undefined;
  const data = below.slice(hasUnits ? 1 : 0);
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
    dialect: dialectOf(row, names, list),
    names,
    lastLine: hasUnits ? below[0].line : row.line,
    units: hasUnits ? below[0].cells.map((cell) => textOf(cell).replace(/^[([](.*)[)\]]$/, "$1")) : [],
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
