import type { Trace, Value } from "../contract.ts";
import { MAX_DEPTH, MAX_VALUES } from "../limits.ts";
import { PayloadReader } from "../reading/payload-reader.ts";
import { readScalar } from "../reading/wire-type.ts";
import { NULL_CODE, readSize, readString } from "./basics.ts";
import {
  arrayOfOptional,
  fixedArray,
  type PvaMember,
  type PvaType,
  scalarOfCode,
  stringType,
  structureType,
  unionType,
  variableArray,
  variantType,
} from "./types.ts";

export const ONLY_ID = 0xfe;
export const WITH_ID = 0xfd;
export const STRUCTURE = 0x80;
const UNION = 0x81;
const VARIANT = 0x82;
const BOUNDED_STRING = 0x83;
const ARRAY_BITS = 0x18;
const VARIABLE_ARRAY = 0x08;
const BOUNDED_ARRAY = 0x10;

/**
 * The id cache, by the id's high and then low byte. It is never changed in place, so a checkpoint only points at it;
 * in two levels, because some senders take a fresh id for every payload.
 */
export type TypeCache = readonly (readonly (PvaType | undefined)[] | undefined)[];

function withType(cache: TypeCache, id: number, type: PvaType | undefined): TypeCache {
  const pages = cache.slice();
  const page = cache[id >> 8]?.slice() ?? [];
  page[id & 0xff] = type;
  pages[id >> 8] = page;
  return pages;
}

function goesOnWith({ bytes, at }: PayloadReader, expected: Uint8Array): boolean {
  for (let index = 0; index < expected.length; index++) if (bytes[at + index] !== expected[index]) return false;
  return true;
}

/** Reads the type descriptions of one channel, which share a cache. */
export class Introspection {
  cache: TypeCache = [];
  /** Senders without a cache repeat one description, and comparing it is many times faster than reading it. */
  #repeatable: { bytes: Uint8Array; little: boolean; type: PvaType; cacheAfter: TypeCache } | undefined;
  #lookups = 0;

  /** A description and then a value of it. `described` hears of the type before the value is read. */
  readDescribedValue(reader: PayloadReader, described?: (type: PvaType) => void): Value {
    const start = reader.at;
    const type = start === 0 ? this.readLeadingType(reader) : this.readType(reader);
    if (!type) return reader.leaf("any", null, start);
    described?.(type);
    if (reader.trace) reader.aside(`type of ${reader.memberName || "the value"}`, "description", type.type, start);
    reader.descend();
    const value = type.read(reader);
    reader.ascend();
    return value;
  }

  /** The type of a whole payload or request, which is likely to be the same as the last. */
  readLeadingType(reader: PayloadReader): PvaType | undefined {
    const { at: start, little } = reader;
    const last = this.#repeatable;
    if (last?.cacheAfter === this.cache && last.little === little && goesOnWith(reader, last.bytes)) {
      reader.take(last.bytes.length);
      return last.type;
    }
    const lookups = this.#lookups;
    const type = this.readType(reader);
    if (type && lookups === this.#lookups) {
      const bytes = new Uint8Array(reader.bytes.subarray(start, reader.at));
      this.#repeatable = { bytes, little, type, cacheAfter: this.cache };
    }
    return type;
  }

  /** Nothing for the null type. */
  readType(reader: PayloadReader): PvaType | undefined {
    const start = reader.at;
    const code = reader.byte();
    if (code === NULL_CODE) return undefined;
    if (code !== ONLY_ID && code !== WITH_ID) return this.#readDescription(reader, code);

    const id = readScalar.uint16(reader);
    if (code === ONLY_ID) {
      this.#lookups++;
      const cached = this.cache[id >> 8]?.[id & 0xff];
      if (!cached) throw reader.error(`the type with id ${id} has not been described yet`, start);
      return cached;
    }
    let type: PvaType | undefined;
    try {
      type = this.#readDescription(reader, reader.byte());
      return type;
    } finally {
      // Even when the description is broken, the id no longer means what it did.
      this.cache = withType(this.cache, id, type);
    }
  }

  #readDescription(reader: PayloadReader, code: number): PvaType {
    const start = reader.at - 1;
    reader.descend();
    const type = code < STRUCTURE ? readScalarDescription(reader, code) : this.#readComplex(reader, code);
    reader.ascend();
    if (!type) throw reader.error(`0x${code.toString(16).padStart(2, "0")} is not a type code`, start);
    if (type.depth > MAX_DEPTH) throw reader.error(`the type is nested more than ${MAX_DEPTH} levels deep`, start);
    if (type.weight > MAX_VALUES) throw reader.error(`the type expands to more than ${MAX_VALUES} values`, start);
    return type;
  }

  #readComplex(reader: PayloadReader, code: number): PvaType | undefined {
    switch (code) {
      case STRUCTURE:
        return structureType(readString(reader), this.#readMembers(reader));
      case UNION:
        return unionType(readString(reader), this.#readMembers(reader));
      case VARIANT:
        return variantType(readVariant);
      case BOUNDED_STRING:
        return stringType(readSize(reader));
      case STRUCTURE | VARIABLE_ARRAY:
        return arrayOfOptional(this.#readElement(reader, "structure"));
      case UNION | VARIABLE_ARRAY:
        return arrayOfOptional(this.#readElement(reader, "union"));
      case VARIANT | VARIABLE_ARRAY:
        return arrayOfOptional(variantType(readVariant));
      default:
        return undefined;
    }
  }

  #readElement(reader: PayloadReader, kind: PvaType["kind"]): PvaType {
    const start = reader.at;
    const element = this.readType(reader);
    if (element?.kind !== kind) throw reader.error(`an array of ${kind}s has elements of another type`, start);
    return element;
  }

  #readMembers(reader: PayloadReader): PvaMember[] {
    const count = reader.checkCount(readSize(reader), 2);
    const members: PvaMember[] = [];
    const names = new Set<string>();
    while (members.length < count) {
      const start = reader.at;
      const name = readString(reader);
      if (names.has(name)) throw reader.error(`the member "${name}" is described twice`, start);
      names.add(name);
      const wire = this.readType(reader);
      if (!wire) throw reader.error(`the member "${name}" has no type`, start);
      members.push({ name, wire });
    }
    return members;
  }
}

/** A saved type may be restored into another decoder, so it finds the cache through the reader. */
const readVariant = (reader: PayloadReader): Value => (reader as PvaReader).introspection.readDescribedValue(reader);

function readScalarDescription(reader: PayloadReader, code: number): PvaType | undefined {
  const scalar = scalarOfCode(code & ~ARRAY_BITS);
  const arrayKind = code & ARRAY_BITS;
  if (!scalar || arrayKind === 0) return scalar;
  if (arrayKind === VARIABLE_ARRAY) return variableArray(scalar);
  const size = readSize(reader);
  return arrayKind === BOUNDED_ARRAY ? variableArray(scalar, size) : fixedArray(scalar, size);
}

/** Carries the channel's cache to the variant unions in a value. */
export class PvaReader extends PayloadReader {
  readonly introspection: Introspection;

  constructor(payload: Uint8Array, little: boolean, introspection: Introspection, trace?: Trace) {
    super(payload, little, trace);
    this.introspection = introspection;
  }
}
