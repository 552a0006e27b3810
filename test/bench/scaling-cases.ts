// Work whose size can be chosen: each `prepare(count)` returns what is to be timed. scaling.mjs bundles and runs this.
import { encode } from "@msgpack/msgpack";
import { parseWorkspace } from "../../renderer/workspace/document.ts";
import { reconciled } from "../../renderer/workspace/layout.ts";
import { parseTeamRules } from "../../src/analysis/checks/team-rules.ts";
import { parseFormula } from "../../src/analysis/formula/parser.ts";
import { builtInDecoders } from "../../src/decoders/registry.ts";
import { encodePayload } from "../../src/formats/wpilog/payloads.ts";
import { WpilogWriter } from "../../src/formats/wpilog/writer.ts";
import { Timeline } from "../../src/live/timeline.ts";
import { TopicRecorder } from "../../src/live/topic-recorder.ts";
import { encodeValue, parseControlMessages } from "../../src/networktables/protocol.ts";
import { TopicTable } from "../../src/networktables/topic-table.ts";
import { ValueReader } from "../../src/networktables/value-reader.ts";
import { LogRecording } from "../../src/recording/log-recording.ts";
import { ByteWriter, utf8 } from "../../src/simulator/encoders/byte-writer.ts";
import { mysqlEncoder } from "../../src/simulator/encoders/mysql.ts";
import { PHOTON_RESULT_TYPE, photonResult } from "../../src/simulator/encoders/photon.ts";
import { descriptorOfDoubles, messageOfDoubles } from "../../src/simulator/encoders/protobuf.ts";
import { pvaDescription, pvaUpdate, pvaValue } from "../../src/simulator/encoders/pva.ts";
import { packSpinel } from "../../src/simulator/encoders/spinel.ts";
import { zcmEncoder } from "../../src/simulator/encoders/zcm.ts";

const many = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const numbers = (count) => many(count, (i) => i + 0.5);
const members = (count, make) => Object.fromEntries(many(count, (i) => [`m${i}`, make(i)]));
const record = (count) => members(count, (i) => i + 0.5);
const doubles = (count) => encodePayload("double[]", numbers(count));
const declared = (count) => many(count, (i) => `double m${i};`).join("\n");

function zcm(dialect, count) {
  const schema = `struct a_t { ${declared(count)} }`;
  return { type: `${dialect}:a_t`, schema, payload: zcmEncoder(dialect, schema, "a_t")(record(count)) };
}

/** For each format, a channel whose payload has `count` members or elements. */
export const FORMATS = {
  "`double[]`": (count) => ({ type: "double[]", payload: doubles(count) }),
  "`string[]`": (count) => ({ type: "string[]", payload: encodePayload("string[]", numbers(count).map(String)) }),
  "WPILib struct": (count) => ({ type: "struct:A", schema: declared(count), payload: doubles(count) }),
  Protobuf: (count) => ({
    type: "proto:p.A",
    schema: descriptorOfDoubles("a.proto", "p", "A", Object.keys(record(count))),
    payload: messageOfDoubles(numbers(count)),
  }),
  JSON: (count) => ({ type: "json", payload: utf8(JSON.stringify(record(count))) }),
  MessagePack: (count) => ({ type: "msgpack", payload: encode(record(count)) }),
  // Its count of targets is one byte, and each has dozens of members.
  PhotonVision: (count) => ({
    type: PHOTON_RESULT_TYPE,
    payload: photonResult(
      1,
      2,
      many(Math.ceil(count / 50), (id) => ({ id, yaw: 1, distance: 2 })),
    ),
  }),
  ZCM: (count) => zcm("zcm", count),
  LCM: (count) => zcm("lcm", count),
  Spinel: (count) => ({
    type: `spinel:${"L".repeat(count)}`,
    payload: packSpinel("L".repeat(count), many(count, Number)),
  }),
  pvAccess: (count) => ({
    type: "pva",
    payload: pvaValue({ id: "", structure: members(count, () => "double") }, record(count)),
  }),
  "pvAccess monitor": (count) => {
    const shape = { id: "", structure: members(count, () => "double") };
    return { type: "pva:monitor", first: pvaDescription(shape), payload: pvaUpdate(shape, record(count)) };
  },
  MySQL: (count) => {
    const schema = `message A { ${declared(count)} }`;
    return { type: "mysql:A", schema, payload: mysqlEncoder(schema, "A")(record(count)) };
  },
};

/** With a copy of the schema each time, so that nothing parsed earlier is found again. */
export function open({ type, schema, first }) {
  const given = schema ? [{ name: "A", bytes: Uint8Array.from(Buffer.from(schema)), origin: "published" }] : [];
  const schemas = (language) => (type.startsWith(`${language}:`) ? given : []);
  const decoder = builtInDecoders
    .find(({ accepts }) => accepts(type))
    .open({ type, options: {}, schemas, view: "payload" });
  if (first) decoder.decode(first);
  return decoder;
}

function opening(bytes) {
  const store = {
    size: bytes.length,
    read: (into, at) => into.set(bytes.subarray(at, at + into.length)) ?? true,
    close() {},
  };
  return async () => {
    const recording = new LogRecording("log", store, false);
    await recording.catchUp();
    await recording.signals((await recording.catalog.expand("**")).slice(0, 10));
    recording.close();
  };
}

function wpilog(channels, samples) {
  const writer = new WpilogWriter();
  const ids = many(channels, (i) => writer.start(`/Table${i % 50}/Value${i}`, "double"));
  for (let i = 0; i < samples; i++) for (const id of ids) writer.appendDouble(id, i * 20_000, i);
  return writer.take();
}

function eventLog(count) {
  const event = (i) =>
    new ByteWriter(false)
      .integer(0xeda1da01, 4)
      .integer(i, 8)
      .integer(i, 8)
      .integer(1, 4)
      .integer(8, 4)
      .bytes(utf8("A"))
      .integer(i, 8)
      .finish();
  return Buffer.concat(many(count, event));
}

function receiving(count) {
  const announces = JSON.stringify(
    many(count, (id) => ({ method: "announce", params: { id, name: `/T${id}`, type: "double" } })),
  );
  const values = Buffer.concat(many(count, (id) => encodeValue(id, 1e6, 1, id)));
  return () => {
    const recorder = new TopicRecorder(new Timeline());
    const topics = new TopicTable({ announced: (topic) => recorder.open(topic) });
    for (const message of parseControlMessages(announces)) topics.apply(message);
    const reader = new ValueReader();
    reader.load(values);
    while (reader.next()) topics.deliver(reader, 0);
  };
}

const parsing = (parse, text) => () => parse(text);

/** `[what, its usual count, prepare]`. */
export const INPUTS = [
  ["samples in a .wpilog", 1e6, (count) => opening(wpilog(100, count / 100))],
  ["channels in a .wpilog", 2000, (count) => opening(wpilog(count, 5))],
  ["events in a ZCM log", 20_000, (count) => opening(eventLog(count))],
  ["NetworkTables topics", 2000, receiving],
  ["terms in a formula", 15, (count) => parsing(parseFormula, `=${many(count, (i) => `{/v${i}} * 2`).join(" + ")}`)],
  [
    "rules in a file",
    30,
    (count) =>
      parsing(parseTeamRules, JSON.stringify({ rules: many(count, (i) => ({ name: `r${i}`, when: "={/v} > 1" })) })),
  ],
  [
    "panels in a workspace",
    20,
    (count) => {
      const panels = many(count, (i) => ({ id: `plot-${i}`, type: "plot" }));
      const text = JSON.stringify({ version: 1, panels, layout: { tabs: panels.map(({ id }) => id) } });
      return () => reconciled(parseWorkspace(text));
    },
  ],
];
