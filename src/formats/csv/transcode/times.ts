// The time column: a count of some unit, a time of day, or a date.
import { Unsettled } from "../../unsettled.ts";
import { bracketedIn, type Header, timeUnitIn } from "../header.ts";
import { CSV_OPTIONS, type CsvOptions } from "../options.ts";
import { type Decimal, parseNumber } from "./numbers.ts";

const UNIT_US: Record<string, number> = { s: 1e6, ms: 1e3, us: 1, ns: 1e-3, min: 6e7, h: 3.6e9 };
const DAY_US = 86_400e6;
const SPREADSHEET_DAY_0_US = Date.UTC(1899, 11, 30) * 1000;
const MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split(" ");

const CLOCK = /^(-?)(\d+):(\d\d?)(?::(\d\d?))?([.,]\d+)?\s*(?:([ap])\.?m\.?)?$/i;
const OFFSET = /^([+-]?)(\d\d?)(?::?(\d\d))?$/;
const ZONE = /\s*(?:Z|UTC|GMT|(?:UTC|GMT)?([+-]\d\d(?::?\d\d)?))$/i;
const DATE =
  /^(?:[a-z]{3,9},? (?=\w+ \w+,? \d{4}))?(\d{1,4}|[a-z]{3,9})([-/. ])\s?(\d\d?|[a-z]{3,9})[-/.,]?\s?(?<!\d)(\d{1,4})(?:(?:T|_|,? +)(\d.*))?$/i;

/** `H:MM:SS`, or `M:SS` where that is no time of day. */
function clockUs(text: string, isTimeOfDay: boolean): number | undefined {
  const [found, minus, first, second, third, fraction, half] = CLOCK.exec(text) ?? [];
  if (!found || Number(second) > 59 || Number(third) > 60) return undefined;
  const hasHours = third !== undefined || half !== undefined || (isTimeOfDay && !fraction);
  const [hours, minutes, seconds] = (hasHours ? [first, second, third ?? 0] : [0, first, second]).map(Number);
  const hour = half ? (hours % 12) + (/p/i.test(half) ? 12 : 0) : hours;
  const us = ((hour * 60 + minutes) * 60 + seconds) * 1e6 + Math.round(Number(fraction?.replace(",", ".") ?? 0) * 1e6);
  return minus ? -us : us;
}

function offsetUs(text: string): number | undefined {
  const [found, sign, hours, minutes = 0] = OFFSET.exec(text) ?? [];
  return found ? (sign === "-" ? -1 : 1) * (Number(hours) * 60 + Number(minutes)) * 6e7 : undefined;
}

const monthOf = (text: string): number => Number(text) || MONTHS.indexOf(text.slice(0, 3).toLowerCase()) + 1;

/** The order that a date's own spelling shows, "either" if it could be two days, or nothing if it is no date. */
export function dateOrderOf(text: string): string | undefined {
  const [found, first, mark, second] = (text.length < 60 && DATE.exec(text)) || [];
  if (!found) return undefined;
  if (/^\d{4}$/.test(first)) return "ymd";
  if (/\D/.test(first) || Number(second) > 12) return "mdy";
  return /\D/.test(second) || mark === "." || Number(first) > 12 ? "dmy" : "either";
}

/** Unix microseconds. A date without a zone is `localUs` ahead of UTC. */
export function parseDate(text: string, order: string, localUs: number): number | undefined {
  const [found, first, , second, third, time] = (text.length < 60 && DATE.exec(text)) || [];
  if (!found) return undefined;
  const own = /^\d{4}$/.test(first) ? "ymd" : /\D/.test(first) ? "mdy" : /\D/.test(second) ? "dmy" : order;
  const [year, month, day] = [..."ymd"].map((part) => [first, second, third][own.indexOf(part)]);
  const date = new Date(Date.UTC(Number(year) + (year.length <= 2 ? 2000 : 0), monthOf(month) - 1, Number(day)));
  const zone = time === undefined ? null : ZONE.exec(time);
  const timeUs = time === undefined ? 0 : clockUs(time.slice(0, zone?.index), true);
  if (timeUs === undefined || date.getUTCMonth() !== monthOf(month) - 1) return undefined;
  return date.getTime() * 1000 + timeUs - (zone ? (offsetUs(zone[1] ?? "0") ?? 0) : localUs);
}

export function localOffsetUs({ utcOffset = "0" }: CsvOptions): number {
  const us = offsetUs(utcOffset);
  if (us === undefined) throw new Error(`the option utcOffset is like -5 or +05:30, not "${utcOffset}"`);
  return us;
}

/** What the first rows show of the time column. */
export interface TimeEvidence {
  /** The first few cells. */
  cells: string[];
  dateOrder?: string;
  /** The first date that could be either of two days. */
  doubtfulDate?: { cell: string; line: number };
}

function unitOf(
  { names, units, timeColumn, dialect }: Header,
  counts: number[],
  warn: (message: string) => void,
): string {
  const name = names[timeColumn];
  const named = timeUnitIn(name) ?? timeUnitIn(units[timeColumn] ?? "");
  if (named || counts.length === 0) return named ?? "s";
  const advice = "Give --option timeUnit=s, ms, us or ns";
  if (bracketedIn(name) && !/unix|epoch|utc|:/i.test(name))
    throw new Unsettled(`its column "${name}" has no unit of time that is known`, advice, {
      option: "timeUnit",
      label: "Its unit of time",
      choices: CSV_OPTIONS.timeUnit,
    });
  // A spreadsheet's date that has lost its format is a count of days, here of 2015 to 2064.
  if (
    dialect === "other" &&
    counts.every((count) => count > 42_000 && count < 60_000) &&
    !counts.every(Number.isInteger)
  ) {
    if (/date/i.test(name)) return "days";
    warn(`The column "${name}" was read as seconds. If it holds a spreadsheet's dates, give --option timeUnit=days`);
  }
  // A count since 1970 shows its unit by being a date of this century.
  const isDateIn = (unit: string): boolean =>
    counts.every((count) => count * UNIT_US[unit] > 1e15 && count * UNIT_US[unit] < 4e15);
  const byDate = Object.keys(UNIT_US).slice(0, 4).find(isDateIn);
  const isWhole =
    counts.every(Number.isInteger) && counts[counts.length - 1] - counts[0] >= 5 * Math.max(2, counts.length - 1);
  if (!byDate && isWhole && (dialect === "other" || counts.length > 10))
    warn(
      `The column "${name}" names no unit and was read as seconds, though it counts in large whole steps. ${advice}`,
    );
  return byDate ?? "s";
}

/** Reads the time column's cells, in the file's order, as microseconds. Throws if they are ambiguous. */
export function timeReader(
  header: Header,
  evidence: TimeEvidence,
  decimal: Decimal,
  options: CsvOptions,
  warn: (message: string) => void,
): (cell: string) => number | undefined {
  const order = options.dateOrder ?? evidence.dateOrder;
  const { doubtfulDate, cells } = evidence;
  if (!order && doubtfulDate) {
    const { cell, line } = doubtfulDate;
    throw new Unsettled(
      `its date "${cell}" on line ${line} could have the day or the month first`,
      "Give --option dateOrder=dmy or mdy",
      { option: "dateOrder", label: "Its dates", choices: ["dmy", "mdy"] },
    );
  }
  const localUs = localOffsetUs(options);
  const isMostly = (test: (cell: string) => unknown): boolean => cells.filter(test).length > cells.length / 2;
  if (isMostly(dateOrderOf)) return (cell) => parseDate(cell, order ?? "ymd", localUs);
  if (isMostly((cell) => CLOCK.test(cell))) {
    let [daysUs, lastUs] = [0, 0];
    return (cell) => {
      const us = clockUs(cell, false);
      if (us === undefined) return undefined;
      if (lastUs - us > DAY_US / 2 && lastUs < DAY_US) daysUs += DAY_US;
      lastUs = us;
      return daysUs + us;
    };
  }
  const counts = cells.flatMap((cell) => parseNumber(cell, decimal) ?? []);
  const unit = options.timeUnit ?? unitOf(header, counts, warn);
  const [unitUs, zeroUs] = unit === "days" ? [DAY_US, SPREADSHEET_DAY_0_US - localUs] : [UNIT_US[unit], 0];
  return (cell) => {
    const us = Math.round((parseNumber(cell, decimal) ?? Number.NaN) * unitUs) + zeroUs;
    return Math.abs(us) < 2 ** 63 ? us : undefined;
  };
}
