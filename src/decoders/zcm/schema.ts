// The type languages of ZCM and LCM, which differ in a few rules.
import type { Schema } from "../contract.ts";
import type { SchemaError } from "../errors.ts";
import { MAX_DEPTH } from "../limits.ts";
import { SchemaScanner } from "../reading/schema-scanner.ts";

export type Dialect = "zcm" | "lcm";

export interface Dimension {
  /** What the hash takes: a number's spelling, or the name of the member that holds the length. */
  text: string;
  fixed?: number;
}

export interface MemberDeclaration {
  name: string;
  /** A primitive, or a type's full name. */
  type: string;
  primitive: boolean;
  /** Of a bit-field; negative when it extends the sign. */
  width?: number;
  dimensions: Dimension[];
  at: number;
}

export interface TypeDeclaration {
  name: string;
  members: MemberDeclaration[];
  /** Present for one of LCM's enums. */
  labels?: Record<string, string>;
  source: string;
  error(reason: string, at?: number): SchemaError;
}

const INTEGER_BITS = new Map([
  ["byte", 8],
  ["int8_t", 8],
  ["int16_t", 16],
  ["int32_t", 32],
  ["int64_t", 64],
]);
const OTHER_PRIMITIVES = ["float", "double", "string", "boolean"];
const DOTTED_NAME = /^[A-Za-z_]\w*(\.[A-Za-z_]\w*)*$/;
const TYPE_NAME = /^\.?[A-Za-z_]\w*(\.[A-Za-z_]\w*)*$/;
const INTEGER = /^[-+]?(0x[\da-f]{1,32}|0[0-7]{0,32}|[1-9]\d{0,32})$/i;
const REAL = /^[-+]?((\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?|0x[\da-f]+|nan|inf|infinity)$/i;

const canBeLength = (type: string): boolean => type !== "byte" && INTEGER_BITS.has(type);

/** As C reads it: a leading 0 means octal. */
function integerOf(literal: string): bigint {
  const magnitude = BigInt(literal.replace(/^[-+]/, "").replace(/^0(?=\d)/, "0o"));
  return literal.startsWith("-") ? -magnitude : magnitude;
}

class StructParser {
  readonly #scanner: SchemaScanner;
  readonly #dialect: Dialect;
  readonly #prefix: string;
  readonly #names = new Set<string>();
  /** What each earlier name means between brackets, if it may stand there. */
  readonly #sizes = new Map<string, Dimension>();
  readonly #members: MemberDeclaration[] = [];

  constructor(scanner: SchemaScanner, dialect: Dialect, prefix: string) {
    this.#scanner = scanner;
    this.#dialect = dialect;
    this.#prefix = prefix;
  }

  members(): MemberDeclaration[] {
    while (this.#scanner.token !== "}") {
      if (this.#scanner.accept("const")) this.#constants();
      else this.#declaration();
      this.#scanner.expect(";");
    }
    return this.#members;
  }

  #declaration(): void {
    const scanner = this.#scanner;
    const at = scanner.at;
    const written = scanner.match(TYPE_NAME, 'a type or "}"');
    if (written === "int") throw scanner.error("int needs a size: int8_t, int16_t, int32_t or int64_t", at);
    const primitive = INTEGER_BITS.has(written) || OTHER_PRIMITIVES.includes(written);
    const type = primitive ? written : this.#fullName(written);
    const width = this.#width(written);
    do {
      const name = scanner.newName("a member's name", this.#names);
      const dimensions: Dimension[] = [];
      while (scanner.accept("[")) {
        if (dimensions.length === MAX_DEPTH) throw scanner.error(`more than ${MAX_DEPTH} dimensions`);
        dimensions.push(this.#dimension());
        scanner.expect("]");
      }
      if (canBeLength(written) && dimensions.length === 0) this.#sizes.set(name, { text: name });
      this.#members.push({ name, type, primitive, width, dimensions, at });
    } while (scanner.accept(","));
  }

  #fullName(written: string): string {
    if (written.startsWith(".")) return written.slice(1);
    return this.#dialect === "lcm" && written.includes(".") ? written : this.#prefix + written;
  }

  #width(type: string): number | undefined {
    const scanner = this.#scanner;
    const at = scanner.at;
    if (!scanner.accept(":")) return undefined;
    if (this.#dialect === "lcm") throw scanner.error("LCM has no bit-fields", at);
    const bits = INTEGER_BITS.get(type);
    if (!bits) throw scanner.error(`${type} cannot be a bit-field`, at);
    const width = Number(scanner.match(/^[-+]?\d+$/, "a number of bits"));
    const [least, most] = type === "byte" ? [1, bits] : [-bits, bits - 1];
    if (width === 0 || width < least || width > most) {
      const signed = least < 0 ? `, or -1 to ${least} with a sign` : "";
      throw scanner.error(`a bit-field of ${type} has a width of 1 to ${most}${signed}, not ${width}`, at + 1);
    }
    return width;
  }

  #dimension(): Dimension {
    const scanner = this.#scanner;
    const { at, token } = scanner;
    if (/^\d/.test(token)) {
      const fixed = Number(integerOf(scanner.match(INTEGER, "an array's size")));
      if (fixed === 0) throw scanner.error("an array's size must be above 0", at);
      return { text: token, fixed };
    }
    const size = this.#sizes.get(scanner.identifier("an array's size"));
    if (!size) throw scanner.error(`the size "${token}" is not an earlier int8_t to int64_t member or constant`, at);
    if (size.fixed !== undefined && size.fixed < 0) throw scanner.error(`the size "${token}" is negative`, at);
    return size;
  }

  #constants(): void {
    const scanner = this.#scanner;
    if (this.#dialect === "lcm" && scanner.token === "string") throw scanner.error("LCM has no string constants");
    const type = scanner.match(/^(byte|int(8|16|32|64)_t|float|double|string)$/, "a constant's type");
    const width = this.#width(type);
    const bits = INTEGER_BITS.get(type);
    do {
      const name = scanner.newName("a constant's name", this.#names);
      scanner.expect("=");
      if (bits) {
        const size = this.#integerConstant(type, bits, width);
        if (canBeLength(type)) this.#sizes.set(name, size);
      } else if (type === "string") scanner.match(/^".*"$/, "a quoted string");
      else scanner.match(REAL, "a number");
    } while (scanner.accept(","));
  }

  #integerConstant(type: string, bits: number, width: number | undefined): Dimension {
    const scanner = this.#scanner;
    const at = scanner.at;
    const literal = scanner.match(INTEGER, "an integer");
    const written = integerOf(literal);
    const isHex = /^0x/i.test(literal);
    const signed = width === undefined ? type !== "byte" : width < 0;
    const value = (signed ? BigInt.asIntN : BigInt.asUintN)(Math.abs(width ?? bits), written);
    // Hex spells a bit pattern, which may be that of a negative number; the generator also lets 64 bits wrap in decimal.
    const isPattern = (isHex || (bits === 64 && !width)) && written >> BigInt(bits) === 0n;
    const fits = isPattern || value === written;
    if (!fits) throw scanner.error(`${literal} does not fit in ${type}${width ? `:${width}` : ""}`, at);
    const respelled = isHex ? `0x${value.toString(16).padStart(bits / 4, "0")}` : String(value);
    return { text: this.#dialect === "lcm" ? literal : respelled, fixed: Number(value) };
  }
}

/** A name without a value gets one above the largest so far, so the first is 1. */
function parseEnumLabels(scanner: SchemaScanner): Record<string, string> {
  const labels: Record<string, string> = {};
  const names = new Set<string>();
  let largest = 0;
  while (scanner.token !== "}") {
    const name = scanner.newName('a name or "}"', names);
    const value = scanner.accept("=") ? Number(integerOf(scanner.match(INTEGER, "an integer"))) : largest + 1;
    largest = Math.max(largest, value);
    labels[value] = name;
    scanner.accept(",");
    scanner.accept(";");
  }
  return labels;
}

export function parseTypes(schema: Schema, dialect: Dialect): TypeDeclaration[] {
  const scanner = new SchemaScanner(schema);
  const types = new Map<string, TypeDeclaration>();
  let prefix = "";
  while (scanner.token) {
    if (scanner.accept("package")) {
      prefix = `${scanner.match(DOTTED_NAME, "a package's name")}.`;
      scanner.expect(";");
      continue;
    }
    const start = scanner.at;
    const isEnum = dialect === "lcm" && scanner.accept("enum");
    if (!isEnum && !scanner.accept("struct")) throw scanner.unexpected('"struct" or "package"');
    const written = scanner.match(DOTTED_NAME, "a type's name");
    const name = dialect === "lcm" && written.includes(".") ? written : prefix + written;
    if (types.has(name)) throw scanner.error(`${name} is declared twice`, start);
    scanner.expect("{");
    const ownPrefix = dialect === "lcm" ? prefix : name.slice(0, name.lastIndexOf(".") + 1);
    const labels = isEnum ? parseEnumLabels(scanner) : undefined;
    const members = isEnum ? [] : new StructParser(scanner, dialect, ownPrefix).members();
    const source = `${prefix && `package ${prefix.slice(0, -1)};\n`}${scanner.text.slice(start, scanner.at + 1)}`;
    scanner.expect("}");
    scanner.accept(";");
    types.set(name, { name, members, labels, source, error: (reason, at = start) => scanner.error(reason, at) });
    if (dialect === "zcm") prefix = "";
  }
  return [...types.values()];
}
