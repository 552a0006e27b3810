import { expect, test } from "vitest";
import { signalOf } from "../../src/analysis/query.ts";
import { DEFAULT_DECODING } from "../../src/recording/decoding/decode-settings.ts";
import { LogRecording } from "../../src/recording/log-recording.ts";
import { restartsOf } from "../../src/recording/recording.ts";
import { coprocessorSchemas, coprocessorTopics } from "../../src/simulator/coprocessor-channels.ts";
import { ByteWriter, utf8 } from "../../src/simulator/encoders/byte-writer.ts";
import { descriptorOfDoubles, messageOfDoubles } from "../../src/simulator/encoders/protobuf.ts";
import { pvaDescription, pvaUpdate } from "../../src/simulator/encoders/pva.ts";
import { zcmEncoder } from "../../src/simulator/encoders/zcm.ts";
import { parseLog } from "../support/live.ts";
import { growingLog, memoryStore, openBytes, samplesOf } from "../support/recordings.ts";
import { bytesOf, csvOf, linesOf, schema, trimmed } from "./exports.ts";

const EVERY_FORMAT = [
  ...coprocessorSchemas.map(({ name, type, payload }) => [name, type, 0, payload]),
  ...Array.from({ length: 40 }, (_, tick) =>
    coprocessorTopics.map(({ name, type, payloadAt }) => [name, type, 1 + tick / 10, payloadAt(tick / 10, tick)]),
  ).flat(),
];

test("every decoder's members are exported as they are plotted, and held as they are shown", async () => {
  const recording = await openBytes(bytesOf(EVERY_FORMAT));
  const request = { signals: ["/Coprocessor/**"], layout: "long", verbatim: true };
  const rows = (await csvOf(recording, request)).map((line) => line.split(","));
  const held = (await csvOf(recording, { ...request, fromUs: 4e6, toUs: 4e6, periodUs: 1 })).map((line) =>
    line.split(","),
  );
  const own = (all, path) =>
    all.filter((row) => row[1] === path).map((row) => [Number(row[0]), row[2].replace('""', "")]);
  const paths = (await recording.catalog.expand("/Coprocessor/**")).map(({ path }) => path);
  expect(coprocessorTopics.filter(({ name }) => !paths.some((path) => path.startsWith(`${name}/`)))).toEqual([]);
  for (const path of paths) {
    const signal = await signalOf(recording, path);
    const text = (value) => (Object.is(value, -0) ? "-0" : String(value));
    expect(own(rows, path), path).toEqual(
      (await samplesOf(recording, path)).map(([time, value]) => [time, text(value)]),
    );
    expect(own(held, path), path).toEqual(
      signal.indexAt(4e6) < 0 ? [] : [[4, text(signal.valueAt(signal.indexAt(4e6)))]],
    );
  }
});

test.each(coprocessorTopics.map(({ name }) => name))("a trimmed log of %s decodes as its source does", async (name) => {
  const request = { signals: [name], fromUs: 3e6, toUs: 4e6 };
  const wanted = await linesOf(EVERY_FORMAT, request);
  expect(wanted).toHaveLength(11);
  expect(await linesOf(await openBytes(await trimmed(EVERY_FORMAT, request)), request)).toEqual(wanted);
});

const MONITOR = { structure: { once: "double", count: "double" } };
const monitor = (timeOf, count = 1000) => [
  ["/m", "pva:monitor", 0, pvaDescription(MONITOR)],
  ["/m", "pva:monitor", 0.5, pvaUpdate(MONITOR, { once: 7 })],
  ...Array.from({ length: count }, (_, i) => [
    ["/m", "pva:monitor", timeOf(i), pvaUpdate(MONITOR, i === 600 ? { once: 8, count: i } : { count: i })],
    ["/filler", "raw", 1, new Uint8Array(3000)],
  ]).flat(),
];

test("a channel with state is decoded in file order, whatever its timestamps", async () => {
  const timeOf = (i) => 1 + ((i * 377) % 1000);
  const wanted = Array.from({ length: 1000 }, (_, i) => ({
    time: timeOf(i),
    path: "/m",
    value: { once: i < 600 ? 7 : 8, count: i },
  }));
  const lines = await linesOf(monitor(timeOf), { signals: ["/m"], fromUs: 1e6 });
  expect(lines).toEqual(wanted.sort((a, b) => a.time - b.time));
});

test("a trimmed log keeps a monitor's earlier payloads, and none that are later", async () => {
  const request = { signals: ["/m/once"], fromUs: 10e6, toUs: 11e6 };
  const bytes = await trimmed(
    monitor((i) => 1 + i, 20),
    request,
  );
  expect(parseLog(bytes).records.at(-1).timeUs).toBe(11e6);
  expect(await csvOf(await openBytes(bytes), request)).toEqual(["time,/m/once", "10,7", "11,7"]);
});

test("a trimmed log has the schemas that its structs need, and on request the values that hold at its start", async () => {
  const samples = [
    schema("Outer", "Inner a[2]"),
    schema("Unused", "int8 u"),
    ["/once", "string", 1, "set once"],
    ...[1, 2, 3].map((n) => ["/s", "struct:Outer[]", n, Uint8Array.of(n, n)]),
    schema("Inner", "int8 v"),
  ];
  const request = { signals: ["/s/0/a/1/v", "/once", "={/s/0/a/0/v} * 2"], fromUs: 2e6, toUs: 2e6 };
  const names = async (more) =>
    parseLog(await trimmed(samples, { ...request, ...more })).records.map(({ name }) => name);
  const rest = ["/s", "/.schema/struct:Inner", "Formula:{/s/0/a/0/v} * 2"];
  expect(await names({})).toEqual(["/.schema/struct:Outer", ...rest]);
  expect(await names({ hold: true })).toEqual(["/.schema/struct:Outer", "/once", ...rest]);
});

test("a recording's runs keep their own schemas, in every format", async () => {
  const { recording, put, link, flush, ...log } = growingLog();
  link(1, { event: "connected" });
  log.schema("S", "int8 old");
  put("NT:/s", "struct:S", 2, Uint8Array.of(1));
  link(3, { event: "lost" });
  link(4, { event: "connected", restarted: true });
  put("NT:/s", "struct:S", 5, Uint8Array.of(2));
  log.schema("S", "int8 fresh");
  await flush();
  const request = { signals: ["NT:/s"] };
  expect(await csvOf(recording, request)).toEqual(["time,NT:/s/old,NT:/s/fresh", "2,1,", "5,,2"]);
  const copy = await openBytes(await trimmed(recording, { ...request, fromUs: 4.5e6 }));
  expect(await linesOf(copy, request)).toEqual([{ time: 5, path: "NT:/s", value: { fresh: 2 } }]);
  expect(restartsOf(copy.link)).toEqual([4e6]);
});

async function openWith(bytes, language, file) {
  const settings = { ...DEFAULT_DECODING, schemas: [{ language, name: "mine", bytes: file, origin: "file" }] };
  const recording = new LogRecording("test", memoryStore(bytes), false, settings);
  await recording.catchUp();
  return recording;
}

test("a ZCM event log becomes a .wpilog that needs no schema file", async () => {
  const text = "struct a_t { int32_t n; }";
  const events = [1, 2, 3].flatMap((n) => {
    const head = new ByteWriter(false)
      .integer(0xeda1da01, 4)
      .integer(n, 8)
      .integer(1.7e15 + n, 8);
    return [head.integer(1, 4).integer(12, 4).bytes(utf8("A")).finish(), zcmEncoder("zcm", text, "a_t")({ n })];
  });
  const source = await openWith(Buffer.concat(events), "zcm", utf8(text));
  const copy = await openBytes(await trimmed(source, { fromUs: 1.7e15 + 2 }));
  expect(await csvOf(copy, { signals: ["A"] })).toEqual(["time,A/n", "1700000000.000002,2", "1700000000.000003,3"]);
});

test("a protobuf descriptor set goes into a trimmed log as its files", async () => {
  const file = descriptorOfDoubles("f.proto", "p", "M", ["x"]);
  const bytes = bytesOf([["/p", "proto:p.M", 1, messageOfDoubles([2.5])]]);
  const copy = await openBytes(await trimmed(await openWith(bytes, "proto", Uint8Array.of(10, file.length, ...file))));
  expect(await csvOf(copy, { signals: ["/p"] })).toEqual(["time,/p/x", "1,2.5"]);
});

test("JSON Lines keeps whole what a path names, empty lists included, and gives nothing twice", async () => {
  const samples = [
    schema("P", "int8 x;int8 y[2]"),
    ...[[1, 2, 3, 4, 5, 6], [7, 8, 9], []].map((bytes, i) => ["/p", "struct:P[]", i + 1, Uint8Array.from(bytes)]),
  ];
  const values = async (...signals) => (await linesOf(samples, { signals })).map(({ value }) => value);
  const whole = [
    [
      { x: 1, y: [2, 3] },
      { x: 4, y: [5, 6] },
    ],
    [{ x: 7, y: [8, 9] }],
    [],
  ];
  expect(await values("/p")).toEqual(whole);
  expect(await values("/p/0/x", "/p*", "/p")).toEqual(whole);
  expect(await values("/p/1/y")).toEqual([[5, 6]]);
  expect(await values("/p/*/x")).toEqual([1, 4, 7]);
});
