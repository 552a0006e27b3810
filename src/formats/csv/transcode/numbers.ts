// Numbers as programs and spreadsheets spell them.

/** Which mark is the decimal one. With "either" both are, and neither groups thousands. */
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

/** Nothing for text that is no number. */
export function parseNumber(cell: string, decimal: Decimal): number | undefined {
  if (decimal !== "comma" && PLAIN.test(cell)) return Number(cell);
  if (cell.length > 400) return undefined;
  const text = cell.replace("−", "-");
  if (decimal === "point" && GROUPED_WITH_POINT.test(text)) return Number(ungrouped(text, "."));
  if (decimal === "comma" && GROUPED_WITH_COMMA.test(text)) return Number(ungrouped(text, ","));
  const plain = decimal === "point" ? text : text.replace(",", ".");
  if (PLAIN.test(plain) && !(decimal === "comma" && text.includes("."))) return Number(plain);
  const [word, sign, infinite] = NOT_FINITE.exec(text) ?? [];
  return word === undefined ? undefined : !infinite ? Number.NaN : sign === "-" ? -Infinity : Infinity;
}

/** Under which marks a cell is a number. "ambiguous" is under both, but not the same one: `1,234`. */
export function spellingOf(cell: string): "neutral" | "point" | "comma" | "ambiguous" | undefined {
  const [byPoint, byComma] = [parseNumber(cell, "point"), parseNumber(cell, "comma")];
  if (byPoint === undefined) return byComma === undefined ? undefined : "comma";
  return byComma === undefined ? "point" : Object.is(byPoint, byComma) ? "neutral" : "ambiguous";
}
