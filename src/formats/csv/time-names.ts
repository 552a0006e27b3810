// What a time column's name, or its cell in a row of units, says about its unit.

const UNIT_WORDS: [unit: string, words: RegExp][] = [
  ["s", /^(s|secs?|seconds?)$/],
  ["ms", /^(ms|msecs?|millis?|millisecs?|milliseconds?)$/],
  ["us", /^([uµμ]s|[uµμ]secs?|micros?|microsecs?|microseconds?)$/],
  ["ns", /^(ns|nsecs?|nanos?|nanoseconds?)$/],
  ["min", /^(mins?|minutes?)$/],
  ["h", /^(h|hrs?|hours?)$/],
];
const FACTOR_WORD = /^(tenths?|hundredths?|thousandths?|deci|centi|kilo|half|(deci|centi)sec(ond)?s?)$/;
/** Digits that say where the count starts, and not what it counts. */
const ORIGIN = /1970(-01-01)?|(utc|gmt) ?[+-][\d:]+|iso[ _-]?8601/gi;
/** Numbers that say how often the rows come, which run it is, or how it is stored. */
const ASIDE = new RegExp(
  String.raw`(?<=^|[([;@_]|,(?!\d)|\D,|[^x×*/\s]\s)\s*(?:${[
    String.raw`\d+(?:[.,]\d+)?[ _]?(?:[km]?hz|[fs]ps|(?:samples|frames|rows) ?(?:/|per) ?s(?:ec(?:ond)?)?)`,
    String.raw`(?:every|dt|period|interval) ?[=:]? ?\d+(?:[.,]\d+)?(?: ?[muµμn]?s)?`,
    String.raw`(?:run|trial|test|lap|match|ch|channel|float|u?int) ?#?\d+`,
    String.raw`\d+[ -]?bit`,
  ].join("|")})(?=\s*(?:$|[)\];,_]))`,
  "gi",
);
const BRACKETED_NUMBER = /[([][^()[\]]*[\d½¼]/;
const MULTIPLIER = /(?<![a-z])x[ _]?\d|[×*] ?\d|\/ ?10|\d ?[x×*](?![a-z])/i;
const COUNTED_WORD = /(?<![\d.,/])(\d+(?:[.,]\d+)?)[ _]?(\p{L}+)/gu;
const CLOCK_FIELD = "(?:d+|days?|h+|hrs?|hours?|m+|mins?|minutes?|s+|secs?|seconds?|ms|cs|f+|c+)";
const CLOCK_FORM = new RegExp(`(?<![a-z])${CLOCK_FIELD}(?::${CLOCK_FIELD})+(?![a-z])`);

export const wordsOf = (name: string): string[] =>
  name
    .slice(0, 100)
    .replace(/([a-z]{2})([A-Z])/g, "$1 $2")
    .toLowerCase()
    .match(/[\p{L}\d]+/gu) ?? [];

export const unitOfWord = (word: string): string | undefined => UNIT_WORDS.find(([, words]) => words.test(word))?.[0];

/** A name without what is said beside its unit, as in `Time (s; 50 Hz)`. With no unit, a rate may be what is counted. */
function withoutAsides(name: string, hasUnit = false): string {
  const text = name.slice(0, 100);
  const rest = text.replace(ASIDE, " ");
  return hasUnit || wordsOf(rest).some(unitOfWord) ? rest : text;
}

/** The fields that a name shows, a letter for each: `hm` for `Time (hh:mm)`, and `f` for a part of a second. */
export const clockFieldsIn = (name: string): string | undefined =>
  CLOCK_FORM.exec(name.slice(0, 100).toLowerCase())?.[0]
    .split(":")
    .map((field) => (/^(ms$|c)/.test(field) ? "f" : field[0]))
    .join("");

/** As in `Time (ms)`, `time_us` or `Millis`, but not `Time (h:mm:ss)`. */
export const timeUnitIn = (name: string): string | undefined =>
  clockFieldsIn(name) ? undefined : wordsOf(withoutAsides(name)).map(unitOfWord).findLast(Boolean);

/** `20ms` for `Time (x20 ms)`. It is only offered, because such a name may as well give the time between rows. */
export function scaledUnitIn(name: string): string | undefined {
  for (const [, factor, word] of withoutAsides(name).replace(ORIGIN, "").toLowerCase().matchAll(COUNTED_WORD)) {
    const unit = unitOfWord(word);
    if (unit) return factor.replace(",", ".") + unit;
  }
  return undefined;
}

/** Whether a unit's word is not the whole unit, as in `Time (0.1 s)`, `time_ms_x10` or `Time (milli seconds)`. */
export function hasFactor(name: string, hasUnitBelow = false): boolean {
  const text = withoutAsides(name, hasUnitBelow).replace(ORIGIN, "");
  const words = wordsOf(text);
  return (
    BRACKETED_NUMBER.test(text) ||
    MULTIPLIER.test(text) ||
    scaledUnitIn(text) !== undefined ||
    words.some((word, i) => FACTOR_WORD.test(word) || (/^[muµμn]$/.test(word) && unitOfWord(words[i + 1] ?? ""))) ||
    new Set(words.flatMap((word) => unitOfWord(word) ?? [])).size > 1
  );
}
