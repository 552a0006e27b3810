import { MAX_DEPTH } from "../limits.ts";
import type { Declarations } from "../reading/declarations.ts";
import type { PayloadReader } from "../reading/payload-reader.ts";
import {
  leafType,
  leastBytesOf,
  type Member,
  memberNamed,
  readScalar,
  type Scalar,
  scalarType,
  type WireType,
} from "../reading/wire-type.ts";
import { decodeText, newRecord } from "../values.ts";
import { bitFieldType } from "./bit-field.ts";
import type { Dimension, MemberDeclaration, TypeDeclaration } from "./schema.ts";

const SCALARS: Record<string, Scalar> = {
  int8_t: "int8",
  int16_t: "int16",
  int32_t: "int32",
  int64_t: "int64",
  byte: "uint8",
  float: "float32",
  double: "float64",
  boolean: "bool",
};

/** The length counts a closing NUL. */
function readString(reader: PayloadReader): string {
  const length = readScalar.int32(reader);
  if (length < 0) throw reader.error(`has a negative length, ${length}`, reader.at - 4);
  const start = reader.take(length);
  return decodeText(reader.bytes.subarray(start, reader.at - 1));
}

function arrayType(type: string, element: WireType, { text, fixed }: Dimension): WireType {
  return {
    type,
    leastBytes: fixed ? fixed * element.leastBytes : 0,
    child: () => element,
    read(reader, owner) {
      const start = reader.spareBits > 0 ? reader.at - 1 : reader.at;
      return reader.list(type, fixed ?? (owner?.[text] as number | bigint), element, start, owner);
    },
  };
}

function structType(type: string, members: (Member & { packed: boolean })[]): WireType {
  return {
    type,
    leastBytes: 0,
    child: (name) => memberNamed(members, name),
    read(reader) {
      const record = newRecord();
      reader.enter(type);
      reader.expect(members.length);
      for (const { name, wire, packed } of members) {
        if (!packed) reader.spareBits = 0;
        reader.member(name);
        record[name] = wire.read(reader, record);
      }
      reader.spareBits = 0;
      reader.leave();
      return record;
    },
  };
}

export interface CompiledType {
  wire: WireType;
  /** The declarations of the type and of all that it holds. */
  source: string;
}

export function compileType(
  root: TypeDeclaration,
  types: Declarations<TypeDeclaration>,
  little: boolean,
): CompiledType {
  const compiled = new Map<TypeDeclaration, WireType>();

  function compileStruct(declared: TypeDeclaration, depth: number): WireType {
    const known = compiled.get(declared);
    if (known) return known;
    if (depth >= MAX_DEPTH) throw declared.error(`types are nested more than ${MAX_DEPTH} levels deep`);
    const members: (Member & { packed: boolean })[] = [];
    const { name, labels } = declared;
    const wire = labels ? { ...scalarType(name, "int32"), labels } : structType(name, members);
    compiled.set(declared, wire);
    for (const member of declared.members) {
      const element = compileElement(declared, member, depth);
      let suffix = "";
      const array = member.dimensions.reduceRight((inner, dimension) => {
        suffix = `[${dimension.text}]${suffix}`;
        return arrayType(element.type + suffix, inner, dimension);
      }, element);
      members.push({ name: member.name, wire: array, packed: member.width !== undefined });
    }
    if (!labels) wire.leastBytes = Math.ceil(leastBytesOf(members));
    return wire;
  }

  function compileElement(owner: TypeDeclaration, member: MemberDeclaration, depth: number): WireType {
    const { type, primitive, width, at } = member;
    if (width && little) throw owner.error("a type with bit-fields cannot be little-endian", at);
    if (width) return bitFieldType(type, width);
    if (primitive) return type === "string" ? leafType(type, 4, readString) : scalarType(type, SCALARS[type]);
    const nested = types.get(type);
    if (!nested) throw owner.error(types.whyMissing(type), at);
    return compileStruct(nested, depth + 1);
  }

  const wire = compileStruct(root, 0);
  refuseEndlessTypes([...compiled.keys()], types);
  return { wire, source: [...compiled.keys()].map(({ source }) => source).join("\n\n") };
}

/** A type may hold itself only through an array that can be empty. */
function refuseEndlessTypes(all: TypeDeclaration[], types: Declarations<TypeDeclaration>): void {
  const finite = new Set<TypeDeclaration>();
  const visit = (declared: TypeDeclaration, chain: TypeDeclaration[]): void => {
    if (finite.has(declared)) return;
    if (chain.length >= MAX_DEPTH) throw declared.error(`types are nested more than ${MAX_DEPTH} levels deep`);
    const through = [...chain, declared];
    for (const { type, primitive, dimensions, at } of declared.members) {
      if (primitive || dimensions.some(({ fixed }) => !fixed)) continue;
      const nested = types.require(type);
      if (through.includes(nested)) throw declared.error(`${type} holds itself, so no payload could end`, at);
      visit(nested, through);
    }
    finite.add(declared);
  };
  for (const declared of all) visit(declared, []);
}
