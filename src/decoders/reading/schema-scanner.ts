import type { Schema } from "../contract.ts";
import { SchemaError } from "../errors.ts";
import { MAX_SCHEMA_BYTES } from "../limits.ts";
import { decodeText } from "../values.ts";

const SPACE = /\s+|\/\/[^\r\n]*/y;
/** A number with its sign and exponent, a dotted word, a quoted string, or any one character. */
const TOKEN = /[-+]?(?:\d+(?:\.\d*)?|\.\d+)[eE][-+]\d+|[-+]?[\w.]+|"(?:[^"\\\r\n]|\\.)*"|[\s\S]/uy;

/** Splits a schema in a C-like language into tokens, and words its errors. */
export class SchemaScanner {
  /** The next token, which is "" at the end. */
  token = "";
  /** Where the next token starts. */
  at = 0;
  readonly text: string;
  readonly #name: string;

  constructor(schema: Schema) {
    if (schema.bytes.length > MAX_SCHEMA_BYTES) {
      throw new SchemaError(`${schema.name} is longer than ${MAX_SCHEMA_BYTES} bytes`);
    }
    this.#name = schema.name;
    // C code tends to publish a string's terminator with it.
    let length = schema.bytes.length;
    while (schema.bytes[length - 1] === 0) length--;
    this.text = decodeText(schema.bytes.subarray(0, length));
    this.next();
  }

  error(reason: string, at = this.at): SchemaError {
    return SchemaError.at(this.#name, this.text, at, reason);
  }

  unexpected(expected: string): SchemaError {
    return this.error(`expected ${expected}, found ${this.token ? `"${this.token.slice(0, 40)}"` : "the end"}`);
  }

  next(): string {
    const taken = this.token;
    this.at += taken.length;
    this.#skipSpace();
    TOKEN.lastIndex = this.at;
    this.token = TOKEN.exec(this.text)?.[0] ?? "";
    return taken;
  }

  accept(token: string): boolean {
    if (this.token !== token) return false;
    this.next();
    return true;
  }

  expect(token: string): void {
    if (!this.accept(token)) throw this.unexpected(`"${token}"`);
  }

  match(pattern: RegExp, expected: string): string {
    if (!pattern.test(this.token)) throw this.unexpected(expected);
    return this.next();
  }

  identifier(expected: string): string {
    return this.match(/^[A-Za-z_]\w*$/, expected);
  }

  /** Takes an identifier that is not in `used` yet, and adds it. */
  newName(expected: string, used: Set<string>): string {
    if (used.has(this.token)) throw this.error(`"${this.token}" is declared twice`);
    const name = this.identifier(expected);
    used.add(name);
    return name;
  }

  #skipSpace(): void {
    for (;;) {
      SPACE.lastIndex = this.at;
      if (SPACE.test(this.text)) this.at = SPACE.lastIndex;
      else if (this.text.startsWith("/*", this.at)) {
        const close = this.text.indexOf("*/", this.at + 2);
        if (close < 0) throw this.error("this comment is never closed");
        this.at = close + 2;
      } else return;
    }
  }
}
