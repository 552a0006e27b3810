import type { Leaf } from "../contract.ts";
import type { PayloadReader } from "../reading/payload-reader.ts";
import { readScalar } from "../reading/wire-type.ts";
import { unzigzag } from "../reading/zigzag.ts";
import { narrowInteger } from "../values.ts";

// How a field's value is delimited: the low three bits of its tag.
const VARINT = 0;
const FIXED64 = 1;
export const DELIMITED = 2;
export const START_GROUP = 3;
const END_GROUP = 4;
const FIXED32 = 5;

const MOST_VARINT_BYTES = 10;
const TWO_TO_64 = 2n ** 64n;

/** Unsigned, cut to 64 bits. */
export function readVarint(reader: PayloadReader): number | bigint {
  const start = reader.at;
  let value = 0;
  for (let scale = 1; reader.at - start < MOST_VARINT_BYTES; scale *= 128) {
    const byte = reader.byte();
    value += (byte & 0x7f) * scale;
    if (byte >= 0x80) continue;
    if (value <= Number.MAX_SAFE_INTEGER) return value;
    let exact = 0n;
    for (let at = reader.at - 1; at >= start; at--) exact = (exact << 7n) | BigInt(reader.bytes[at] & 0x7f);
    return narrowInteger(exact % TWO_TO_64);
  }
  throw reader.error(`a varint is longer than ${MOST_VARINT_BYTES} bytes`, start);
}

function readLow32(reader: PayloadReader): number {
  const value = readVarint(reader);
  return typeof value === "number" ? value >>> 0 : Number(value & 0xffffffffn);
}

function readInt64(reader: PayloadReader): number | bigint {
  const value = readVarint(reader);
  return typeof value === "bigint" && value >= TWO_TO_64 / 2n ? narrowInteger(value - TWO_TO_64) : value;
}

export function readTag(reader: PayloadReader): number {
  const start = reader.at;
  const tag = Number(readVarint(reader));
  if (tag < 8 || tag > 0xffffffff || tag % 8 > FIXED32) throw reader.error(`${tag} is not a field's tag`, start);
  return tag;
}

export function skipField(reader: PayloadReader, tag: number): void {
  const encoding = tag & 7;
  if (encoding === VARINT) readVarint(reader);
  else if (encoding === DELIMITED) reader.take(readVarint(reader));
  else if (encoding === END_GROUP) throw reader.error("a group ends that was not started");
  else if (encoding !== START_GROUP) reader.take(encoding === FIXED64 ? 8 : 4);
  else {
    reader.descend();
    for (let inner = readTag(reader); inner !== tag + 1; inner = readTag(reader)) skipField(reader, inner);
    reader.ascend();
  }
}

export interface ProtoScalar {
  name: string;
  encoding: number;
  zero: Leaf;
  read(reader: PayloadReader): Leaf;
}

const scalar = (name: string, encoding: number, read: ProtoScalar["read"], zero: Leaf = 0): ProtoScalar => ({
  name,
  encoding,
  read,
  zero,
});

// Numbers of FieldDescriptorProto.Type.
export const TYPE = { int32: 5, bool: 8, string: 9 };

export const SCALARS: Record<number, ProtoScalar | undefined> = {
  1: scalar("double", FIXED64, readScalar.float64),
  2: scalar("float", FIXED32, readScalar.float32),
  3: scalar("int64", VARINT, readInt64),
  4: scalar("uint64", VARINT, readVarint),
  5: scalar("int32", VARINT, (reader) => readLow32(reader) | 0),
  6: scalar("fixed64", FIXED64, readScalar.uint64),
  7: scalar("fixed32", FIXED32, readScalar.uint32),
  8: scalar("bool", VARINT, (reader) => readVarint(reader) !== 0, false),
  9: scalar("string", DELIMITED, (reader) => reader.text(readVarint(reader)), ""),
  12: scalar("bytes", DELIMITED, (reader) => reader.blob(readVarint(reader)), new Uint8Array()),
  13: scalar("uint32", VARINT, readLow32),
  15: scalar("sfixed32", FIXED32, readScalar.int32),
  16: scalar("sfixed64", FIXED64, readScalar.int64),
  17: scalar("sint32", VARINT, (reader) => unzigzag(readLow32(reader))),
  18: scalar("sint64", VARINT, (reader) => unzigzag(readVarint(reader))),
};
