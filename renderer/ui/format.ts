import type { HeldValue } from "../../src/server/protocol/index.ts";

/** A measurement, rounded for reading. Integers keep every digit. */
export function formatNumber(value: number, digits = 6): string {
  if (!Number.isFinite(value) || Number.isSafeInteger(value)) return String(value);
  const size = Math.abs(value);
  if (size >= 1e15 || size < 1e-4) {
    const [mantissa, exponent] = value.toExponential(Math.max(Math.min(digits, 4), digits - 2) - 1).split("e");
    // The shortest form is exact, and for 5e-324 shorter than any rounding of it.
    const rounded = `${Number(mantissa)}e${Number(exponent)}`;
    const exact = value.toExponential().replace("+", "");
    return exact.length <= rounded.length ? exact : rounded;
  }
  return size >= 10 ** digits ? value.toFixed(0) : String(Number(value.toPrecision(digits)));
}

const FRACTION = /^-?\d+(\.\d+(e[+-]?\d+)?|e[+-]?\d+)$/;
const USUAL_DIGITS = 6;
const MOST_DIGITS = 17;

/** However large the number, its thousandths stay. */
function shortened(text: string, digits: number): string {
  if (!FRACTION.test(text)) return text;
  const value = Number(text);
  const wholeDigits = Math.abs(value) < 1e14 ? Math.floor(Math.log10(Math.abs(value))) + 1 : 0;
  return formatNumber(value, Math.max(digits, wholeDigits + 3));
}

/** Shortens a fraction; integers, enum names and text stay exactly as the engine gave them. */
export const formatHeld = ({ text, number }: Pick<HeldValue, "text" | "number">): string =>
  number === undefined ? text : shortened(text, USUAL_DIGITS);

/** Shortens exact values that are read side by side, but only so far that those that differ still read differently. */
export function formatDistinct(texts: string[]): string[] {
  const count = new Set(texts).size;
  for (let digits = USUAL_DIGITS; digits < MOST_DIGITS; digits++) {
    const shown = texts.map((text) => shortened(text, digits));
    if (new Set(shown).size === count) return shown;
  }
  return texts;
}

export const formatCount = (count: number): string => count.toLocaleString("en-US");

export const counted = (count: number, noun: string): string =>
  `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;

export function formatBytes(bytes: number): string {
  const power = Math.min(Math.floor(Math.log10(Math.max(bytes, 1)) / 3), 4);
  const value = bytes / 1000 ** power;
  return `${value.toFixed(power > 0 && value < 100 ? 1 : 0)} ${["B", "kB", "MB", "GB", "TB"][power]}`;
}

export function formatDuration(us: number): string {
  if (Math.abs(us) < 1000) return `${formatNumber(us, 3)} µs`;
  return Math.abs(us) < 1e6 ? `${formatNumber(us / 1e3, 4)} ms` : `${Number((us / 1e6).toFixed(3))} s`;
}

export const formatDate = (unixMs: number): string =>
  new Date(unixMs).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });

/** For each path, the end of it that says what it is and tells it from the others. */
export function shortNames(paths: string[]): string[] {
  const vague = /^(\d+|value|x|y|z|w|translation|rotation|angle|q)$/;
  const split = paths.map((path) => path.split("/"));
  const tail = (parts: string[], length: number) => parts.slice(-length).join("/");
  return split.map((parts, index) => {
    if (paths[index].startsWith("=")) return paths[index].replace(/\{[^}]*?([^/}]+\/[^/}]+)\}/g, "{$1}");
    let length = 2;
    const isAmbiguous = () =>
      split.some((other, i) => paths[i] !== paths[index] && tail(other, length) === tail(parts, length));
    while (length < parts.length && (vague.test(parts[parts.length - length]) || isAmbiguous())) length++;
    return tail(parts, length).replace(/^(NT:)?\//, "");
  });
}

export const fileNameOf = (path: string): string => path.split(/[\\/]/).at(-1) ?? path;
