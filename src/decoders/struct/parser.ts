import { SchemaError } from "../errors.ts";
import { MAX_SCHEMA_BYTES } from "../limits.ts";

export interface Declaration {
  type: string;
  name: string;
  labels?: Record<string, string>;
  arrayLength?: number;
  bitWidth?: number;
  /** Where the type's name is in the schema's text. */
  at: number;
}

const SPACE = /[ \t\r\n]*/y;
const NAME = /[A-Za-z_\u0080-\uffff][\w\u0080-\uffff]*/y;
const INTEGER = /-?\d+(?!\w)/y;
const NEXT_WORD = /\w+|./suy;

class Parser {
  readonly #schemaName: string;
  readonly #text: string;
  #at = 0;

  constructor(schemaName: string, text: string) {
    this.#schemaName = schemaName;
    this.#text = text;
    this.#advance(0);
  }

  declarations(): Declaration[] {
    const declarations: Declaration[] = [];
    while (this.#at < this.#text.length) {
      if (this.#accept(";")) continue;
      declarations.push(this.#declaration());
      if (this.#at < this.#text.length) this.#expect(";");
    }
    return declarations;
  }

  #declaration(): Declaration {
    if (this.#peek(NAME) === "enum") {
      this.#take(NAME, "enum");
      if (this.#text[this.#at] !== "{") throw this.#unexpected('"{" after "enum"');
    }
    const labels = this.#accept("{") ? this.#labels() : undefined;
    const at = this.#at;
    const declaration: Declaration = {
      type: this.#take(NAME, "a type"),
      name: this.#take(NAME, "a member's name"),
      labels,
      at,
    };
    if (this.#accept("[")) {
      declaration.arrayLength = this.#positive("an array's size");
      this.#expect("]");
    } else if (this.#accept(":")) {
      declaration.bitWidth = this.#positive("a bit-field's width");
    }
    return declaration;
  }

  #labels(): Record<string, string> {
    const labels: Record<string, string> = {};
    while (!this.#accept("}")) {
      const name = this.#take(NAME, "an enum value's name");
      this.#expect("=");
      labels[String(BigInt(this.#take(INTEGER, "a decimal integer")))] ??= name;
      if (this.#text[this.#at] !== "}") this.#expect(",");
    }
    return labels;
  }

  #positive(what: string): number {
    if (Number(this.#peek(INTEGER)) < 1) throw this.#unexpected(`${what} of at least 1`);
    return Number(this.#take(INTEGER, what));
  }

  #peek(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.#at;
    return pattern.exec(this.#text)?.[0];
  }

  #advance(length: number): void {
    this.#at += length;
    this.#at += this.#peek(SPACE)?.length ?? 0;
  }

  #take(pattern: RegExp, what: string): string {
    const token = this.#peek(pattern);
    if (token === undefined) throw this.#unexpected(what);
    this.#advance(token.length);
    return token;
  }

  #accept(symbol: string): boolean {
    const found = this.#text[this.#at] === symbol;
    if (found) this.#advance(1);
    return found;
  }

  #expect(symbol: string): void {
    if (!this.#accept(symbol)) throw this.#unexpected(`"${symbol}"`);
  }

  #unexpected(expected: string): SchemaError {
    const word = this.#peek(NEXT_WORD);
    const found = word === undefined ? "the end" : JSON.stringify(word.slice(0, 40));
    return SchemaError.at(this.#schemaName, this.#text, this.#at, `expected ${expected}, but found ${found}`);
  }
}

export function parseStructSchema(schemaName: string, text: string): Declaration[] {
  if (text.length > MAX_SCHEMA_BYTES) {
    throw new SchemaError(`${schemaName} is longer than the limit of ${MAX_SCHEMA_BYTES} bytes`);
  }
  return new Parser(schemaName, text).declarations();
}
