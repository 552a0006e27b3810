import type { Leaf, LeafKind } from "./contract.ts";
import { readInteger64 } from "./values.ts";

/** A little-endian number or boolean, as WPILib's structs and its standard types both hold them. */
export interface Primitive {
  kind: LeafKind;
  size: number;
  signed?: boolean;
  read(view: DataView, at: number): Leaf;
}

const integer = (size: number, signed: boolean, read: Primitive["read"]): Primitive => ({
  kind: "integer",
  size,
  signed,
  read,
});

export const BOOL: Primitive = { kind: "boolean", size: 1, read: (view, at) => view.getUint8(at) !== 0 };
export const FLOAT: Primitive = { kind: "number", size: 4, read: (view, at) => view.getFloat32(at, true) };
export const DOUBLE: Primitive = { kind: "number", size: 8, read: (view, at) => view.getFloat64(at, true) };
export const INT64 = integer(8, true, (view, at) => readInteger64(view, at, true, true));

export const STRUCT_PRIMITIVES: ReadonlyMap<string, Primitive> = new Map([
  ["bool", BOOL],
  ["int8", integer(1, true, (view, at) => view.getInt8(at))],
  ["int16", integer(2, true, (view, at) => view.getInt16(at, true))],
  ["int32", integer(4, true, (view, at) => view.getInt32(at, true))],
  ["int64", INT64],
  ["uint8", integer(1, false, (view, at) => view.getUint8(at))],
  ["uint16", integer(2, false, (view, at) => view.getUint16(at, true))],
  ["uint32", integer(4, false, (view, at) => view.getUint32(at, true))],
  ["uint64", integer(8, false, (view, at) => readInteger64(view, at, false, true))],
  ["float", FLOAT],
  ["float32", FLOAT],
  ["double", DOUBLE],
  ["float64", DOUBLE],
]);
