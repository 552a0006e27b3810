// The time column: a count of some unit, a time of day, or a date.
import { Unsettled } from "../../unsettled.ts";
import { bracketedIn, type Header } from "../header.ts";
import { CSV_OPTIONS, type CsvOptions, SCALED_UNIT } from "../options.ts";
import { clockFieldsIn, hasFactor, scaledUnitIn, timeUnitIn } from "../time-names.ts";
import { type Decimal, parseNumber } from "./numbers.ts";

const UNIT_US: Record<string, number> = { s: 1e6, ms: 1e3, us: 1, ns: 1e-3, min: 6e7, h: 3.6e9 };
const [HOUR_US, DAY_US] = [3600e6, 86_400e6];
const SPREADSHEET_DAY_0_US = Date.UTC(1899, 11, 30) * 1000;
const MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split(" ");

const CLOCK = /^(-?)(\d+):(\d\d?)(?::(\d\d?))?([.,]\d+)?\s*(?:([ap])\.?m\.?)?$/i;
const OFFSET = /^([+-]?)(\d\d?)(?::?(\d\d))?$/;
const ZONE = /\s*(?:Z|UTC|GMT|(?:UTC|GMT)?([+-]\d\d(?::?\d\d)?))$/i;
const DATE =
  /^(?:[a-z]{3,9},? (?=\w+ \w+,? \d{4}))?(\d{1,4}|[a-z]{3,9})([-/. ])\s?(\d\d?|[a-z]{3,9})[-/.,]?\s?(?<!\d)(\d{1,4})(?:(?:T|_|,? +)(\d.*))?$/i;

/** `H:MM:SS`, or two fields in the form that is given. Beside a date they are a time of day, if they can be. */
function clockUs(text: string, form: string): number | undefined {
  const [found, minus, first, second, third, fraction, half] = CLOCK.exec(text) ?? [];
  if (!found || Number(second) > 59 || Number(third) > 60) return undefined;
  if (form === "h:mm" && fraction && third === undefined) return undefined;
  const hasHours = third !== undefined || half !== undefined || (form !== "m:ss" && !fraction);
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

/** The orders that a date may be in. None if its spelling needs no order, and nothing if it is no date. */
function dateOrdersOf(text: string): string[] | undefined {
  const [found, first, mark, second, third] = (text.length < 60 && DATE.exec(text)) || [];
  if (!found) return undefined;
  if (/^\d{4}$/.test(first) || /\D/.test(first + second)) return [];
  if (Number(second) > 12) return ["mdy"];
  if (Number(first) > 31 || third.length === 1) return ["ymd"];
  if (mark === ".") return ["dmy"];
  const mayStartWithYear = first.length === 2 && third.length === 2 && Number(third) >= 1 && Number(third) <= 31;
  return ["dmy", ...(Number(first) > 12 ? [] : ["mdy"]), ...(mayStartWithYear ? ["ymd"] : [])];
}

/** Unix microseconds. A date without a zone is `localUs` ahead of UTC. */
export function parseDate(text: string, order: string, localUs: number): number | undefined {
  const [found, first, , second, third, time] = (text.length < 60 && DATE.exec(text)) || [];
  if (!found) return undefined;
  const own = /^\d{4}$/.test(first)
    ? "ymd"
    : /\D/.test(first)
      ? "mdy"
      : /\D/.test(second) && (order !== "ymd" || third.length > 2)
        ? "dmy"
        : order;
  const [year, month, day] = [..."ymd"].map((part) => [first, second, third][own.indexOf(part)]);
  const date = new Date(Date.UTC(Number(year) + (year.length <= 2 ? 2000 : 0), monthOf(month) - 1, Number(day)));
  const zone = time === undefined ? null : ZONE.exec(time);
  const timeUs = time === undefined ? 0 : clockUs(time.slice(0, zone?.index), "of a date");
  if (timeUs === undefined || date.getUTCMonth() !== monthOf(month) - 1) return undefined;
  return date.getTime() * 1000 + timeUs - (zone ? (offsetUs(zone[1] ?? "0") ?? 0) : localUs);
}

export function localOffsetUs({ utcOffset = "0" }: CsvOptions): number {
  const us = offsetUs(utcOffset);
  if (us === undefined) throw new Error(`the option utcOffset is like -5 or +05:30, not "${utcOffset}"`);
  return us;
}

/** Where a cell was seen, for a message. */
export type Sighting = { cell: string; line: number };

/** What the first rows show of the time column. */
export interface TimeEvidence {
  /** The first few cells. */
  cells: string[];
  /** The first date that needs an order, and the orders that fit it and the later ones. */
  date?: Sighting & { orders: string[] };
  /** The first time like `13:58`. */
  shortClock?: Sighting;
  /** One such time cannot be hours and minutes. */
  hasSeconds?: boolean;
}

/** Takes in a time that is no number, and returns whether it is a date. */
export function noteTime(evidence: TimeEvidence, cell: string, line: number): boolean {
  const orders = dateOrdersOf(cell);
  if (orders) {
    if (orders.length > 0) evidence.date ??= { cell, line, orders };
    const common = evidence.date?.orders.filter((order) => orders.includes(order)) ?? [];
    if (evidence.date && common.length > 0) evidence.date.orders = common;
    return true;
  }
  const [found, , first, second, third, fraction, half] = CLOCK.exec(cell) ?? [];
  if (found && third === undefined && half === undefined) {
    evidence.shortClock ??= { cell, line };
    evidence.hasSeconds ||= fraction !== undefined || Number(first) * 60 + Number(second) > 24 * 60;
  }
  return false;
}

function dateOrderOf({ date }: TimeEvidence): string {
  if (!date || date.orders.length === 1) return date?.orders[0] ?? "dmy";
  const { cell, line, orders } = date;
  const firsts = orders.map((order) => (order === "dmy" ? "the day" : order === "mdy" ? "the month" : "the year"));
  throw new Unsettled(
    `its date "${cell}" on line ${line} could have ${firsts.join(" or ")} first`,
    `Give --option dateOrder=${orders.join(" or ")}`,
    { option: "dateOrder", label: "Its dates", choices: orders },
  );
}

/** Even `0:00, 0:05` is asked about: a stopwatch writes it, and so does a battery test of two hours. */
function clockFormOf({ names, units, timeColumn }: Header, { shortClock, hasSeconds }: TimeEvidence): string {
  const [name, below = ""] = [names[timeColumn], units[timeColumn]];
  const fields = clockFieldsIn(name) ?? clockFieldsIn(below);
  if (fields && !/^(hm|ms|hmsf?)$/.test(fields))
    throw new Error(`its column "${name}" has a form of time that is not known. Save it as seconds, or as H:MM:SS.s`);
  const unit = timeUnitIn(name) ?? timeUnitIn(below);
  if (fields === "hm" || (unit === "h" && !hasSeconds)) return "h:mm";
  if (fields === "ms" || unit === "min" || unit === "s" || hasSeconds || !shortClock) return "m:ss";
  throw new Unsettled(
    `its time "${shortClock.cell}" on line ${shortClock.line} could be hours and minutes, or minutes and seconds`,
    "Give --option clock=h:mm or clock=m:ss",
    { option: "clock", label: "Its times", choices: CSV_OPTIONS.clock },
  );
}

function clockReader(form: string): (cell: string) => number | undefined {
  let [passedUs, lastUs] = [0, 0];
  return (cell) => {
    const us = clockUs(cell, form);
    if (us === undefined) return undefined;
    if (lastUs - us > DAY_US / 2 && lastUs < DAY_US) passedUs += DAY_US;
    // A spreadsheet saves a time with fractions as `59:59.9`, without its hour.
    else if (form === "m:ss" && lastUs - us > HOUR_US * 0.95 && lastUs < HOUR_US && /^\d+:[^:]+$/.test(cell))
      passedUs += HOUR_US;
    lastUs = us;
    return passedUs + us;
  };
}

function unitOf(
  { names, units, timeColumn, dialect }: Header,
  counts: number[],
  warn: (message: string) => void,
): string {
  if (counts.length === 0) return "s";
  const [name, below = ""] = [names[timeColumn], units[timeColumn]];
  const advice = "Give --option timeUnit=s, ms, us or ns";
  const question = { option: "timeUnit", label: "Its unit of time", choices: CSV_OPTIONS.timeUnit };
  const scaled = [name, below].find(
    (one) => !clockFieldsIn(one) && hasFactor(one, timeUnitIn(below) !== undefined && one === name),
  );
  if (scaled) {
    const offer = scaledUnitIn(scaled);
    const isOffered = offer !== undefined && SCALED_UNIT.test(offer);
    throw new Unsettled(
      `its times are in "${scaled}", which is not a plain unit`,
      `Give what 1 stands for, as in --option timeUnit=${isOffered ? offer : "20ms"} or timeUnit=ms`,
      // Without choices, the window lets any unit be typed.
      {
        ...question,
        label: "What 1 stands for, such as 20ms",
        choices: isOffered ? [offer, ...question.choices] : undefined,
      },
    );
  }
  const named = timeUnitIn(name) ?? timeUnitIn(below);
  if (named) return named;
  if (clockFieldsIn(name) || below || (bracketedIn(name) && !/unix|epoch|utc/i.test(name)))
    throw new Unsettled(`its column "${name}" has no unit of time that is known`, advice, question);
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
  const { cells } = evidence;
  const localUs = localOffsetUs(options);
  const isMostly = (test: (cell: string) => unknown): boolean => cells.filter(test).length > cells.length / 2;
  if (isMostly(dateOrdersOf)) {
    const order = options.dateOrder ?? dateOrderOf(evidence);
    return (cell) => parseDate(cell, order, localUs);
  }
  if (isMostly((cell) => CLOCK.test(cell))) return clockReader(options.clock ?? clockFormOf(header, evidence));
  const counts = cells.flatMap((cell) => parseNumber(cell, decimal) ?? []);
  const unit = options.timeUnit ?? unitOf(header, counts, warn);
  const [, factor = 1, base = unit] = SCALED_UNIT.exec(unit) ?? [];
  const [unitUs, zeroUs] =
    unit === "days" ? [DAY_US, SPREADSHEET_DAY_0_US - localUs] : [Number(factor) * UNIT_US[base], 0];
  return (cell) => {
    const us = Math.round((parseNumber(cell, decimal) ?? Number.NaN) * unitUs) + zeroUs;
    return Math.abs(us) < 2 ** 63 ? us : undefined;
  };
}
