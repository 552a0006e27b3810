import type { Leaf, MemberFacts, Value } from "../contract.ts";
import { newRecord, type RecordValue, readInteger64 } from "../values.ts";
import type { PayloadReader } from "./payload-reader.ts";

export interface DescribedType extends MemberFacts {
  /** The type of a member or element. */
  child?(name: string): DescribedType | undefined;
}

/** A type of a schema, compiled once into how to read it. */
export interface WireType extends DescribedType {
  /** No value of the type is shorter. A fraction for a bit-field. */
  leastBytes: number;
  /** `owner` is the record being read, for a type whose length is an earlier member. */
  read(reader: PayloadReader, owner?: RecordValue): Value;
}

export function describeMember(root: DescribedType | undefined, path: readonly string[]): MemberFacts | undefined {
  const found = path.reduce<DescribedType | undefined>((parent, name) => parent?.child?.(name), root);
  return found && { type: found.type, labels: found.labels, unit: found.unit };
}

export function leafType(type: string, leastBytes: number, read: (reader: PayloadReader) => Leaf | null): WireType {
  return {
    type,
    leastBytes,
    read(reader) {
      const start = reader.at;
      return reader.leaf(type, read(reader), start);
    },
  };
}

/** A list that starts with its length. */
export function countedList(
  type: string,
  element: WireType,
  readCount: (reader: PayloadReader) => number | bigint,
): WireType {
  return {
    type,
    leastBytes: 1,
    child: () => element,
    read(reader) {
      const start = reader.at;
      return reader.list(type, readCount(reader), element, start);
    },
  };
}

export function fixedList(type: string, element: WireType, length: number): WireType {
  return {
    type,
    leastBytes: length * element.leastBytes,
    child: () => element,
    read: (reader) => reader.list(type, length, element, reader.at),
  };
}

export interface Member {
  name: string;
  wire: WireType;
}

/** Members that follow each other with nothing between. */
export function recordType(type: string, members: readonly Member[]): WireType {
  return {
    type,
    leastBytes: leastBytesOf(members),
    child: (name) => memberNamed(members, name),
    read(reader) {
      const record = newRecord();
      reader.enter(type);
      reader.expect(members.length);
      for (const { name, wire } of members) {
        reader.member(name);
        record[name] = wire.read(reader, record);
      }
      reader.leave();
      return record;
    },
  };
}

export const memberNamed = (members: readonly Member[], name: string): WireType | undefined =>
  members.find((member) => member.name === name)?.wire;

export const leastBytesOf = (members: readonly Member[]): number =>
  members.reduce((sum, { wire }) => sum + wire.leastBytes, 0);

/** The fixed-size scalars, in the reader's byte order. */
export const readScalar = {
  bool: (reader) => reader.byte() !== 0,
  int8: (reader) => reader.view.getInt8(reader.take(1)),
  uint8: (reader) => reader.byte(),
  int16: (reader) => reader.view.getInt16(reader.take(2), reader.little),
  uint16: (reader) => reader.view.getUint16(reader.take(2), reader.little),
  int32: (reader) => reader.view.getInt32(reader.take(4), reader.little),
  uint32: (reader) => reader.view.getUint32(reader.take(4), reader.little),
  int64: (reader) => readInteger64(reader.view, reader.take(8), true, reader.little),
  uint64: (reader) => readInteger64(reader.view, reader.take(8), false, reader.little),
  float32: (reader) => reader.view.getFloat32(reader.take(4), reader.little),
  float64: (reader) => reader.view.getFloat64(reader.take(8), reader.little),
} satisfies Record<string, (reader: PayloadReader) => Leaf>;

export type Scalar = keyof typeof readScalar;

export const isScalar = (name: string): name is Scalar => Object.hasOwn(readScalar, name);

/** `type` is how the format spells the scalar. */
export function scalarType(type: string, scalar: Scalar): WireType {
  const size = scalar === "bool" ? 1 : Number(scalar.replace(/\D+/, "")) / 8;
  return leafType(type, size, readScalar[scalar]);
}
