// JSON with exact 64-bit integers and byte spans, and with the NaN and Infinity that Python and Jackson write.
import type { Leaf, Value } from "../contract.ts";
import type { PayloadError } from "../errors.ts";
import type { PayloadReader } from "../reading/payload-reader.ts";
import { decodeText, narrowInteger, newRecord } from "../values.ts";

const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?([eE][-+]?\d+)?$/;
const WORD_CHARACTER = /[\w.+-]/;
/** Longer integers are read as doubles, because making a bigint takes quadratic time. */
const MOST_EXACT_DIGITS = 100;

const WORDS = new Map<string, Leaf | null>([
  ["true", true],
  ["false", false],
  ["null", null],
  ["NaN", Number.NaN],
  ["Infinity", Number.POSITIVE_INFINITY],
  ["-Infinity", Number.NEGATIVE_INFINITY],
]);

/** Skips white space. Returns the next character, or "" at the end. */
function peek(reader: PayloadReader): string {
  for (; reader.left > 0; reader.at++) {
    const byte = reader.bytes[reader.at];
    if (byte !== 0x20 && byte !== 0x0a && byte !== 0x0d && byte !== 0x09) return String.fromCharCode(byte);
  }
  return "";
}

function accept(reader: PayloadReader, character: string): boolean {
  const found = peek(reader) === character;
  if (found) reader.at++;
  return found;
}

function unexpected(reader: PayloadReader, expected: string): PayloadError {
  const found = peek(reader);
  return reader.error(`expected ${expected}, found ${found ? JSON.stringify(found) : "the end"}`);
}

function readString(reader: PayloadReader): string {
  const start = reader.at;
  let at = start + 1;
  while (at < reader.end && reader.bytes[at] !== QUOTE) at += reader.bytes[at] === BACKSLASH ? 2 : 1;
  if (at >= reader.end) throw reader.error("the string is never closed");
  reader.at = at + 1;
  try {
    return JSON.parse(decodeText(reader.bytes.subarray(start, reader.at)));
  } catch {
    throw reader.error("the string holds a control character or a bad escape", start);
  }
}

function readWord(reader: PayloadReader): Leaf | null {
  const start = reader.at;
  let at = start;
  while (at < reader.end && WORD_CHARACTER.test(String.fromCharCode(reader.bytes[at]))) at++;
  if (at === start) throw unexpected(reader, "a value");
  const word = reader.text(at - start);
  const known = WORDS.get(word);
  if (known !== undefined) return known;
  if (!NUMBER.test(word)) throw reader.error(`"${word.slice(0, 40)}" is not a JSON value`, start);
  const isLongInteger = word.length > 15 && word.length <= MOST_EXACT_DIGITS && !/[.eE]/.test(word);
  return isLongInteger ? narrowInteger(BigInt(word)) : Number(word);
}

function readItems(reader: PayloadReader, type: string, close: string, readItem: () => void): void {
  reader.enter(type);
  reader.at++;
  if (!accept(reader, close)) {
    do {
      reader.expect(1);
      readItem();
      reader.member(undefined);
    } while (accept(reader, ","));
    if (!accept(reader, close)) throw unexpected(reader, `"," or "${close}"`);
  }
  reader.leave();
}

function readValue(reader: PayloadReader): Value {
  const first = peek(reader);
  const start = reader.at;
  if (first === "[") {
    const list: Value[] = [];
    readItems(reader, "array", "]", () => {
      reader.member(list.length);
      list.push(readValue(reader));
    });
    return list;
  }
  if (first === "{") {
    const record = newRecord();
    readItems(reader, "object", "}", () => {
      if (peek(reader) !== '"') throw unexpected(reader, "a quoted name");
      const name = readString(reader);
      reader.member(name);
      if (!accept(reader, ":")) throw unexpected(reader, '":"');
      record[name] = readValue(reader);
    });
    return record;
  }
  const value = first === '"' ? readString(reader) : readWord(reader);
  return reader.leaf(value === null ? "null" : typeof value === "bigint" ? "number" : typeof value, value, start);
}

export function readJson(reader: PayloadReader): Value {
  const { bytes } = reader;
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) reader.at = 3;
  const value = readValue(reader);
  if (peek(reader)) throw unexpected(reader, "the end");
  return value;
}
