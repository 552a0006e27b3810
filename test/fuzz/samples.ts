// Good channels of every format, for the fuzzers to spoil: `{ type, schemas, options, payloads }`.
import { readFileSync } from "node:fs";
import { ExtData, encode } from "@msgpack/msgpack";
import { encodePayload } from "../../src/formats/wpilog/payloads.ts";
import { coprocessorSchemas, coprocessorTopics } from "../../src/simulator/coprocessor-channels.ts";
import { bytesOf, vectorsOf } from "../decoders/channel.ts";
import { parseLog } from "../support/live.ts";

const asFiles = (published) =>
  Object.fromEntries(published.map(({ name, payload }) => [name.replace(/.*\.schema\/(\w+):(.*)/, "$2.$1"), payload]));

const demo = coprocessorTopics.map(({ type, payloadAt }) => ({
  type,
  schemas: asFiles(coprocessorSchemas.filter(({ name }) => name.includes(`/${type.split(":")[0]}:`))),
  origin: "published",
  payloads: [3, 7, 8].map((tick) => payloadAt(tick, tick)),
}));

const { records } = parseLog(readFileSync(new URL("../fixtures/wpilib-protobuf.wpilog", import.meta.url)));
const isSchema = ({ name }) => name.includes(".schema/");
const protobuf = records
  .filter((record) => !isSchema(record) && record.type.startsWith("proto:"))
  .map(({ type, payload }) => ({
    type,
    schemas: asFiles(records.filter(isSchema)),
    origin: "published",
    payloads: [payload],
  }));

const standard = Object.entries({
  boolean: true,
  int64: 2n ** 60n,
  float: 1.5,
  string: "é",
  "double[]": [1, 2],
  "boolean[]": [true, false],
  "string[]": ["a", "", "bc"],
}).map(([type, value]) => ({ type, payloads: [encodePayload(type, value)] }));

const nested = { a: [1, -2.5e-7, null, true, { b: 'x"\né' }], big: 2 ** 53, empty: {} };
const others = [
  {
    type: "json",
    payloads: [JSON.stringify(nested), '[NaN, -Infinity, "\\ud83d\\ude00"]'].map((text) => Buffer.from(text)),
  },
  {
    type: "msgpack",
    payloads: [encode([nested, new Date(1e12 + 1), new ExtData(3, Uint8Array.of(1)), Uint8Array.of(1, 2)])],
  },
  {
    type: "photonstruct:A:1f",
    schemas: {
      "A:1f.photonstruct": "int16 ids[?]; optional B:2e b; optional Flags f;",
      "B:2e.photonstruct": "bool on",
      "Flags.struct": "uint8 low:4; uint8 high:4",
    },
    payloads: [bytesOf("02 0100 feff 01 01 01 21")],
  },
  { type: "urcl:firmware", payloads: [bytesOf("0326 1a0100020000")] },
  { type: "urcl:spark", payloads: [bytesOf("03b8 ff7fff0f00280000"), bytesOf("83b8 0000104100001041")] },
  { type: "urcl:max23", payloads: [bytesOf("0318 ff7f000000000000")] },
  { type: "urcl:flex24", payloads: [bytesOf("4318 0000104128ff0f00")] },
  {
    type: "spinel",
    schemas: { "fan.spinel": "0x3c28 FAN_RPM St(Cc) // speed\n38 RSSI A(c)\n" },
    payloads: [bytesOf("80 06 a878 1027 0200 01ff"), bytesOf("80 06 26 c4")],
  },
];

const vectors = ["struct", "zcm", "spinel", "pva", "mysql"].flatMap(vectorsOf).filter(({ error }) => !error);

export const SAMPLES = [...vectors, ...demo, ...protobuf, ...standard, ...others];
