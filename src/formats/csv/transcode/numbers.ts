// Numbers as programs and spreadsheets spell them.

/** Which mark is the decimal one. With "either" both are, and they group thousands only where they cannot be. */
export type Decimal = "point" | "comma" | "either";

const PLAIN = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const NOT_FINITE = /^([+-]?)(?:nan(?:\(ind\))?|(inf|infinity|∞))$/i;
const GROUPED_WITH_POINT = /^[+-]?[1-9]\d{0,2}([,'’\s]\d{3})+(\.\d+)?$/;
const GROUPED_WITH_COMMA = /^[+-]?[1-9]\d{0,2}([.'’\s]\d{3})+(,\d+)?$/;
const GROUP_MARKS = /[.,'’\s](?=\d{3})/g;

function ungrouped(text: string, mark: string): string {
  const [whole, fraction = ""] = text.split(mark);
  return `${whole.replace(GROUP_MARKS, "")}.${fraction}`;
}

const POWERS_OF_TEN = Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));
const [MINUS, POINT, ZERO] = [45, 46, 48];

/** Nearly every cell: up to 15 digits and a point, which one division reads exactly. NaN for anything else. */
function shortDecimal(cell: string): number {
  const first = cell.charCodeAt(0) === MINUS ? 1 : 0;
  if (cell.length - first > 15) return Number.NaN;
  let digits = 0;
  let point = -1;
  for (let i = first; i < cell.length; i++) {
    const code = cell.charCodeAt(i);
    if (code >= ZERO && code <= ZERO + 9) digits = digits * 10 + (code - ZERO);
    else if (code === POINT && point < 0 && i > first) point = i;
    else return Number.NaN;
  }
  if (cell.length === first) return Number.NaN;
  return (first ? -digits : digits) / POWERS_OF_TEN[point < 0 ? 0 : cell.length - 1 - point];
}

/** Nothing for text that is no number. */
export function parseNumber(cell: string, decimal: Decimal): number | undefined {
  const short = decimal === "comma" ? Number.NaN : shortDecimal(cell);
  if (!Number.isNaN(short)) return short;
  if (decimal !== "comma" && PLAIN.test(cell)) return Number(cell);
  if (cell.length > 400) return undefined;
  const text = cell.replace("−", "-");
  const plain = decimal === "point" ? text : text.replace(",", ".");
  if (PLAIN.test(plain) && !(decimal === "comma" && text.includes("."))) return Number(plain);
  if (decimal !== "comma" && GROUPED_WITH_POINT.test(text)) return Number(ungrouped(text, "."));
  if (decimal !== "point" && GROUPED_WITH_COMMA.test(text)) return Number(ungrouped(text, ","));
  const [word, sign, infinite] = NOT_FINITE.exec(text) ?? [];
  return word === undefined ? undefined : !infinite ? Number.NaN : sign === "-" ? -Infinity : Infinity;
}

export function isAmbiguous(cell: string): boolean {
  const mark = cell[cell.length - 4];
  return (mark === "." || mark === ",") && spellingOf(cell) === "ambiguous";
}

/** Under which marks a cell is a number. "ambiguous" is under both, but not the same one: `1,234`. */
export function spellingOf(cell: string): "neutral" | "point" | "comma" | "ambiguous" | undefined {
  const point = cell.indexOf(".");
  if ((point < 0 || point !== cell.length - 4) && !Number.isNaN(shortDecimal(cell)))
    return point < 0 ? "neutral" : "point";
  const [byPoint, byComma] = [parseNumber(cell, "point"), parseNumber(cell, "comma")];
  if (byPoint === undefined) return byComma === undefined ? undefined : "comma";
  return byComma === undefined ? "point" : Object.is(byPoint, byComma) ? "neutral" : "ambiguous";
}
