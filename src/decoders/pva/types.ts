import type { Value } from "../contract.ts";
import type { PayloadReader } from "../reading/payload-reader.ts";
import {
  countedList,
  fixedList,
  leafType,
  memberNamed,
  recordType,
  type Scalar,
  scalarType,
  type WireType,
} from "../reading/wire-type.ts";
import { newRecord } from "../values.ts";
import { readNullableSize, readSize } from "./basics.ts";

export interface PvaMember {
  name: string;
  wire: PvaType;
}

export interface PvaType extends WireType {
  kind: "structure" | "union" | "other";
  /** Of a structure or union, or of the elements of an array of them. */
  members?: PvaMember[];
  /** How many bits of a monitor's BitSet it takes. */
  bits: number;
  /** How many values `zero` makes. Cached types can make this huge in a few bytes. */
  weight: number;
  depth: number;
  /** What a monitor's field holds until it is sent. */
  zero(): Value;
}

const single = (wire: WireType, zero: () => Value): PvaType => ({
  ...wire,
  kind: "other",
  bits: 1,
  weight: 1,
  depth: 0,
  zero,
});

export const stringType = (bound?: number): PvaType =>
  single(
    leafType(bound === undefined ? "string" : `string<${bound}>`, 1, (reader) => reader.text(readSize(reader, bound))),
    () => "",
  );

const SCALARS = new Map<number, [name: string, scalar: Scalar]>([
  [0x00, ["boolean", "bool"]],
  [0x20, ["byte", "int8"]],
  [0x21, ["short", "int16"]],
  [0x22, ["int", "int32"]],
  [0x23, ["long", "int64"]],
  [0x24, ["ubyte", "uint8"]],
  [0x25, ["ushort", "uint16"]],
  [0x26, ["uint", "uint32"]],
  [0x27, ["ulong", "uint64"]],
  [0x42, ["float", "float32"]],
  [0x43, ["double", "float64"]],
]);
const STRING_CODE = 0x60;
const scalarTypes = new Map<number, PvaType>();

/** `code` is without its array bits. */
export function scalarOfCode(code: number): PvaType | undefined {
  if (scalarTypes.size === 0) {
    scalarTypes.set(STRING_CODE, stringType());
    for (const [known, [name, scalar]] of SCALARS) {
      scalarTypes.set(
        known,
        single(scalarType(name, scalar), () => (scalar === "bool" ? false : 0)),
      );
    }
  }
  return scalarTypes.get(code);
}

export const variableArray = (element: WireType, bound?: number): PvaType =>
  single(
    countedList(`${element.type}${bound === undefined ? "[]" : `<${bound}>`}`, element, (reader) =>
      readSize(reader, bound),
    ),
    () => [],
  );

export const fixedArray = (element: PvaType, length: number): PvaType => ({
  ...single(fixedList(`${element.type}[${length}]`, element, length), () => new Array(length).fill(element.zero())),
  weight: 1 + length,
});

/** In an array of structures or unions, a byte before each element says whether it is there. */
export function arrayOfOptional(element: PvaType): PvaType {
  const optional: WireType = {
    type: element.type,
    leastBytes: 1,
    child: element.child,
    read: (reader) => (reader.byte() === 0 ? reader.leaf(element.type, null, reader.at - 1) : element.read(reader)),
  };
  return { ...variableArray(optional), members: element.members, depth: element.depth + 1 };
}

const depthOver = (members: PvaMember[]): number =>
  1 + members.reduce((most, { wire }) => Math.max(most, wire.depth), 0);

export function structureType(id: string, members: PvaMember[]): PvaType {
  return {
    ...recordType(id || "structure", members),
    kind: "structure",
    members,
    bits: members.reduce((sum, { wire }) => sum + wire.bits, 1),
    weight: members.reduce((sum, { wire }) => sum + wire.weight, 1),
    depth: depthOver(members),
    zero() {
      const record = newRecord();
      for (const { name, wire } of members) record[name] = wire.zero();
      return record;
    },
  };
}

export function unionType(id: string, members: PvaMember[]): PvaType {
  const type = id || "union";
  const read = (reader: PayloadReader): Value => {
    const start = reader.at;
    const selector = readNullableSize(reader);
    if (selector === undefined) return reader.leaf(type, null, start);
    if (selector >= members.length) {
      throw reader.error(`selects member ${selector} of a union that has ${members.length}`, start);
    }
    const { name, wire } = members[selector];
    const record = newRecord();
    reader.enter(type, start);
    reader.expect(1);
    reader.member(name);
    record[name] = wire.read(reader);
    reader.leave();
    return record;
  };
  const wire: WireType = { type, leastBytes: 1, read, child: (name) => memberNamed(members, name) };
  return { ...single(wire, () => null), kind: "union", members, depth: depthOver(members) };
}

/** The value brings its own description. */
export const variantType = (readDescribed: (reader: PayloadReader) => Value): PvaType =>
  single({ type: "any", leastBytes: 1, read: readDescribed }, () => null);

const MOST_OUTLINE_LINES = 2000;

/** The type as the pvAccess tools print it. */
export function outlineOf(root: PvaType): string {
  const lines: string[] = [];
  const add = (name: string, { type, members }: PvaType, indent: string): void => {
    lines.push(`${indent}${type} ${name}`.trimEnd());
    for (const member of members ?? []) {
      if (lines.length < MOST_OUTLINE_LINES) add(member.name, member.wire, `${indent}    `);
    }
  };
  add("", root, "");
  return lines.join("\n");
}
