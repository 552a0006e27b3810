// MessagePack. The library that the NetworkTables client uses cannot say where a member lies, and refuses `__proto__`.
import type { Decoder, Leaf, Value } from "../contract.ts";
import { countOf, PayloadReader } from "../reading/payload-reader.ts";
import { readScalar, type Scalar, type WireType } from "../reading/wire-type.ts";
import { newRecord, toHex, toJson } from "../values.ts";

/** From the code 0xca on. */
const NUMBERS: Scalar[] = [
  "float32",
  "float64",
  "uint8",
  "uint16",
  "uint32",
  "uint64",
  "int8",
  "int16",
  "int32",
  "int64",
];
const LENGTHS = [readScalar.uint8, readScalar.uint16, readScalar.uint32];
const TIMESTAMP_EXTENSION = -1;

const ANY: WireType = { type: "", leastBytes: 1, read: readValue };

function readKey(reader: PayloadReader): string {
  const { trace } = reader;
  reader.trace = undefined;
  const start = reader.at;
  const key = readValue(reader);
  reader.trace = trace;
  if (key instanceof Uint8Array) return toHex(key);
  if (typeof key !== "object" || key === null) return String(key);
  // Escaping the keys within a key would double its length at each level.
  return Array.isArray(key) && key.every((part) => typeof part !== "object")
    ? toJson(key)
    : toHex(reader.bytes.subarray(start, reader.at));
}

function readMap(reader: PayloadReader, count: number, start: number): Value {
  const record = newRecord();
  reader.enter("map", start);
  for (let left = reader.checkCount(count, 2); left > 0; left--) {
    reader.member(undefined);
    const name = readKey(reader);
    reader.member(name);
    record[name] = readValue(reader);
  }
  reader.leave();
  return record;
}

function readTimestamp(reader: PayloadReader, size: number): [seconds: number | bigint, nanoseconds: number] {
  const first = readScalar.uint32(reader);
  if (size === 4) return [first, 0];
  return size === 8
    ? [(first & 3) * 2 ** 32 + readScalar.uint32(reader), first >>> 2]
    : [readScalar.int64(reader), first];
}

function readExtension(reader: PayloadReader, size: number, start: number): Value {
  const member = <T extends Leaf>(name: string, type: string, value: T, from: number): T => {
    reader.member(name);
    return reader.leaf(type, value, from);
  };
  const type = readScalar.int8(reader);
  const from = reader.at;
  const isTimestamp = type === TIMESTAMP_EXTENSION && (size === 4 || size === 8 || size === 12);
  const record = newRecord();
  reader.enter(isTimestamp ? "timestamp" : "ext", start);
  if (isTimestamp) {
    const [seconds, nanoseconds] = readTimestamp(reader, size);
    record.seconds = member("seconds", "int", seconds, from);
    record.nanoseconds = member("nanoseconds", "int", nanoseconds, from);
  } else {
    record.type = member("type", "int8", type, from - 1);
    record.data = member("data", "bin", reader.blob(size), from);
  }
  reader.leave();
  return record;
}

function readValue(reader: PayloadReader): Value {
  const start = reader.at;
  const code = reader.byte();
  if (code < 0x80 || code >= 0xe0) return reader.leaf("fixint", (code << 24) >> 24, start);
  if (code < 0x90) return readMap(reader, code & 15, start);
  if (code < 0xa0) return reader.list("array", code & 15, ANY, start);
  if (code < 0xc0) return reader.leaf("str", reader.text(code & 31), start);
  if (code === 0xc0) return reader.leaf("nil", null, start);
  if (code === 0xc1) throw reader.error("0xc1 is not a MessagePack type", start);
  if (code < 0xc4) return reader.leaf("bool", code === 0xc3, start);
  if (code < 0xc7) return reader.leaf("bin", reader.blob(LENGTHS[code - 0xc4](reader)), start);
  if (code < 0xca) return readExtension(reader, LENGTHS[code - 0xc7](reader), start);
  if (code < 0xd4) return reader.leaf(NUMBERS[code - 0xca], readScalar[NUMBERS[code - 0xca]](reader), start);
  if (code < 0xd9) return readExtension(reader, 1 << (code - 0xd4), start);
  if (code < 0xdc) return reader.leaf("str", reader.text(LENGTHS[code - 0xd9](reader)), start);
  if (code < 0xde) return reader.list("array", LENGTHS[code - 0xdb](reader), ANY, start);
  return readMap(reader, LENGTHS[code - 0xdd](reader), start);
}

export const msgpackDecoder: Decoder = {
  name: "msgpack",
  accepts: (type) => type === "msgpack",
  open: () => ({
    decode(payload, trace) {
      const reader = new PayloadReader(payload, false, trace);
      const value = readValue(reader);
      if (reader.left > 0) throw reader.error(`the value is followed by ${countOf(reader.left, "byte")}`);
      return value;
    },
  }),
  suggestTypes: () => ["msgpack"],
};
