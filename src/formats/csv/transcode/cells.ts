// What a single cell may be, whatever its column turns out to hold.
import { parseJson } from "../rows.ts";
import { type Decimal, parseNumber } from "./numbers.ts";

/** How loggers say "no sample". */
export const NO_SAMPLE = /^(null|<invalid>)$/;
/** How people and spreadsheets say it. In a column of text these are text. */
export const NO_NUMBER = /^(|null|none|nil|n\/?a|<na>|#n\/a|#[a-z/0]+[!?]|-{1,3}|[—–?.])$/i;

export const booleanOf = (text: string): boolean | undefined =>
  text.length > 5 ? undefined : /^true$/i.test(text) ? true : /^false$/i.test(text) ? false : undefined;

export type List =
  | { type: "double[]"; items: number[] }
  | { type: "boolean[]"; items: boolean[] }
  | { type: "string[]"; items: string[] };

/** AdvantageScope's `[1; 2]`, which is JSON with its commas replaced, or DataLogTool's `1;2`. */
export function listOf(text: string, decimal: Decimal): List | undefined {
  const isBracketed = text.startsWith("[") && text.endsWith("]");
  if (text === "[]") return { type: "double[]", items: [] };
  if (!isBracketed && !text.includes(";")) return undefined;
  if (isBracketed && text[1] === '"') {
    const items = parseJson(text.replace(/"(?:[^"\\]|\\.)*"|;/g, (token) => (token === ";" ? "," : token)));
    return Array.isArray(items) ? { type: "string[]", items: items.map(String) } : undefined;
  }
  const parts = (isBracketed ? text.slice(1, -1) : text).split(";").map((part) => part.trim());
  const numbers = parts.map((part) =>
    part === "null" ? Number.NaN : parseNumber(part, decimal === "point" ? decimal : "either"),
  );
  if (numbers.every((item) => item !== undefined)) return { type: "double[]", items: numbers };
  const booleans = parts.map(booleanOf);
  return booleans.every((item) => item !== undefined) ? { type: "boolean[]", items: booleans } : undefined;
}
