import fc from "fast-check";
import { expect } from "vitest";

const seconds = Number(process.env.PITSCOPE_FUZZ_SECONDS);

/** Seeded and quick. With PITSCOPE_FUZZ_SECONDS, each property instead runs that long from a new seed. */
export const fuzzing = (numRuns = 300) =>
  seconds > 0 ? { numRuns: 1e12, interruptAfterTimeLimit: seconds * 1000, reporter } : { seed: 2026, numRuns };

function reporter(details) {
  console.log(`${details.numRuns} cases, seed ${details.seed}: ${expect.getState().currentTestName}`);
  if (details.failed) throw new Error(fc.defaultReportMessage(details), { cause: details.errorInstance });
}

/** What the runtime says when our code slips, as opposed to a refusal that we worded. */
export const SLIP =
  /Cannot read prop|Cannot convert|Cannot mix|is not a function|is not iterable|Invalid (typed )?array length|call stack|outside the bounds|out of range|cannot be converted/;

const anyByte = fc.oneof(fc.nat(255), fc.constantFrom(0, 0x7f, 0x80, 0xfe, 0xff));

/** Bytes changed, inserted, zeroed and cut off. */
export const mutationsOf = (original: Uint8Array) =>
  fc
    .array(fc.tuple(fc.constantFrom("set", "set", "insert", "zero", "drop", "cut"), fc.nat(original.length), anyByte), {
      minLength: 1,
      maxLength: 6,
    })
    .map((edits) => {
      const bytes = [...original];
      for (const [edit, at, byte] of edits) {
        if (edit === "zero") bytes.fill(0, at, at + byte);
        else if (edit === "cut") bytes.splice(at);
        else if (edit === "drop") bytes.splice(at, 1 + (byte % 8));
        else bytes.splice(at, edit === "set" ? 1 : 0, byte);
      }
      return Uint8Array.from(bytes);
    });

const ODD_WORDS = "0 -1 1 63 64 65 65536 4294967296 1e999 9007199254740993 0x __proto__ constructor é".split(" ");
const wordsOf = (text) => text.match(/\w+|\s+|./gs) ?? [];

/** Words of a text dropped, repeated, and swapped for others of its language: this gets further than changed bytes. */
export function rewordingsOf(text, ...others) {
  const original = wordsOf(text);
  const word = fc.constantFrom(...new Set([...original, ...others.flatMap(wordsOf), ...ODD_WORDS]));
  const edit = fc.tuple(
    fc.constantFrom("set", "set", "insert", "drop", "repeat"),
    fc.nat(original.length),
    word,
    fc.nat(9),
  );
  return fc.array(edit, { minLength: 1, maxLength: 4 }).map((edits) => {
    const words = [...original];
    for (const [kind, at, other, count] of edits) {
      if (kind === "drop") words.splice(at, 1 + count);
      else if (kind === "repeat")
        words.splice(
          at,
          0,
          words
            .slice(at, at + 1 + count)
            .join("")
            .repeat(1 + count ** 2),
        );
      else words.splice(at, kind === "set" ? 1 : 0, other);
    }
    return words.join("");
  });
}

function placesIn(value, path = []) {
  if (typeof value !== "object" || value === null) return [path];
  return [path, ...Object.keys(value).flatMap((key) => placesIn(value[key], [...path, key]))];
}

const partAt = (value, path) => path.reduce((part, key) => part?.[key], value);

/** Parts of a JSON value removed, or replaced by an odd value or by another of its parts. */
export function alterationsOf(original, moreValues = fc.constant(undefined)) {
  const places = fc.constantFrom(...placesIn(original).slice(1));
  const odd = fc.constantFrom(0, -1, 0.5, 5e-324, 1e308, -1e308, 2 ** 53, "", "__proto__", "constructor", undefined);
  const values = fc.oneof(
    odd,
    moreValues,
    fc.jsonValue({ maxDepth: 2 }),
    places.map((path) => partAt(original, path)),
  );
  return fc.array(fc.tuple(places, values), { minLength: 1, maxLength: 3 }).map((edits) => {
    const copy = structuredClone(original);
    for (const [path, value] of edits) {
      const parent = partAt(copy, path.slice(0, -1));
      if (typeof parent === "object" && parent !== null) parent[path.at(-1)] = structuredClone(value);
    }
    return copy;
  });
}
