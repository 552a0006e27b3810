import type { Value } from "../../decoders/contract.ts";
import type { RecordValue } from "../../decoders/values.ts";
import { ByteWriter, utf8 } from "./byte-writer.ts";

const CODES = {
  boolean: 0x00,
  byte: 0x20,
  short: 0x21,
  int: 0x22,
  long: 0x23,
  ubyte: 0x24,
  ushort: 0x25,
  uint: 0x26,
  ulong: 0x27,
  float: 0x42,
  double: 0x43,
  string: 0x60,
};
const NULL = 0xff;

type Members = Record<string, PvaShape>;
export type PvaShape =
  | keyof typeof CODES
  | { structure: Members; id?: string }
  | { union: Members; id?: string }
  /** A variant union, and the type of what it holds. */
  | { any: PvaShape }
  | { array: PvaShape; bound?: number; fixed?: number };

const size = (writer: ByteWriter, count: number): ByteWriter =>
  count < 254 ? writer.bytes([count]) : writer.bytes([254]).integer(count, 4);

const string = (writer: ByteWriter, text: Value): ByteWriter => size(writer, utf8(text).length).bytes(utf8(text));

function codeOf(shape: PvaShape): number {
  if (typeof shape === "string") return CODES[shape];
  if ("array" in shape) return codeOf(shape.array) | (shape.fixed ? 0x18 : shape.bound ? 0x10 : 0x08);
  return "structure" in shape ? 0x80 : "union" in shape ? 0x81 : 0x82;
}

function describe(writer: ByteWriter, shape: PvaShape): ByteWriter {
  writer.bytes([codeOf(shape)]);
  if (typeof shape === "string" || "any" in shape) return writer;
  if ("array" in shape) {
    const limit = shape.fixed ?? shape.bound;
    if (limit) return size(writer, limit);
    return typeof shape.array === "string" || "any" in shape.array ? writer : describe(writer, shape.array);
  }
  const members = Object.entries("structure" in shape ? shape.structure : shape.union);
  size(string(writer, shape.id ?? ""), members.length);
  for (const [name, member] of members) describe(string(writer, name), member);
  return writer;
}

function write(writer: ByteWriter, shape: PvaShape, value: Value): ByteWriter {
  if (value === null) return writer.bytes([NULL]);
  if (shape === "string") return string(writer, value);
  if (shape === "float" || shape === "double") return writer.float(value, shape === "float" ? 4 : 8);
  if (typeof shape === "string") return writer.integer(value, 1 << (CODES[shape] & 3));
  if ("any" in shape) return write(describe(writer, shape.any), shape.any, value);
  if ("array" in shape) {
    if (!shape.fixed) size(writer, (value as Value[]).length);
    for (const element of value as Value[]) {
      if (typeof shape.array !== "string") writer.bytes([element === null ? 0 : 1]);
      if (element !== null) write(writer, shape.array, element);
    }
    return writer;
  }
  const record = value as RecordValue;
  for (const [index, [name, member]] of Object.entries("union" in shape ? shape.union : shape.structure).entries()) {
    if (record[name] !== undefined) write("union" in shape ? size(writer, index) : writer, member, record[name]);
  }
  return writer;
}

/** The first payload of a `pva:monitor` channel. */
export const pvaDescription = (shape: PvaShape, little = true): Uint8Array =>
  describe(new ByteWriter(little), shape).finish();

/** A payload of a `pva` channel that needs no earlier one. */
export const pvaValue = (shape: PvaShape, value: Value, little = true): Uint8Array =>
  write(describe(new ByteWriter(little), shape), shape, value).finish();

/** A later payload of a `pva:monitor` channel, with the members that `changes` has. */
export function pvaUpdate(shape: PvaShape, changes: RecordValue, little = true): Uint8Array {
  const fields = new ByteWriter(little);
  const changed: boolean[] = [];
  const visit = (field: PvaShape, value: Value | undefined): void => {
    const members = typeof field !== "string" && "structure" in field ? field.structure : undefined;
    changed.push(!members && value !== undefined);
    if (!members && value !== undefined) write(fields, field, value);
    for (const [name, member] of Object.entries(members ?? {}))
      visit(member, (value as RecordValue | undefined)?.[name]);
  };
  visit(shape, changes);

  const bits = changed.reduce((all, isSet, bit) => (isSet ? all | (1n << BigInt(bit)) : all), 0n);
  const count = Math.ceil((changed.lastIndexOf(true) + 1) / 8);
  const writer = size(new ByteWriter(little), count);
  for (let at = 0; at < count; ) {
    const width = count - at >= 8 ? 8 : 1;
    writer.integer(bits >> BigInt(8 * at), width);
    at += width;
  }
  return size(writer.bytes(fields.finish()), 0).finish();
}
