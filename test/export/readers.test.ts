// Other people's readers confirm the files, value for value.
import { readFileSync } from "node:fs";
import zstd from "@foxglove/wasm-zstd";
import { McapIndexedReader } from "@mcap/core";
import { expect, test } from "vitest";
import { encodePayload } from "../../src/formats/wpilog/payloads.ts";
import { WpilogWriter } from "../../src/formats/wpilog/writer.ts";
import { describeWithPython } from "../support/python.ts";
import { openBytes } from "../support/recordings.ts";
import { scratchFile } from "../support/scratch.ts";
import { csvOf, exported, linesOf, readByPeers, schema } from "./exports.ts";

const LONG = Array.from({ length: 2500 }, (_, i) => i / 7);
/** The path, the channel's type, Parquet's type, and the values, one a second. */
const SIGNALS = [
  [
    "/d",
    "double",
    "DOUBLE",
    [1.5, 1.5, Number.NaN, Infinity, -Infinity, -0, 5e-324, 1.7976931348623157e308, 0.1 + 0.2],
  ],
  ["/f", "float", "FLOAT", [Math.fround(0.1), Number.NaN]],
  ["/i", "int64", "BIGINT", [0n, -1n, 2n ** 53n + 1n, -(2n ** 63n), 2n ** 63n - 1n, -(2n ** 40n) - 5n]],
  ["/b", "boolean", "BOOLEAN", [true, false, false, true, true, true, true, true, false, true]],
  ['/Größe, "名前"', "string", "VARCHAR", ['a,"b"\r\nc', "", "🤖", "🤖", "x".repeat(200_000)]],
  ["/r", "raw", "BLOB", [Buffer.of(0, 255), Buffer.of()]],
];
const SAMPLES = [
  ...SIGNALS.flatMap(([path, type, , values]) => values.map((value, i) => [path, type, i + 1, value])),
  ["/long", "double[]", 1, LONG],
];
const spelled = (value) =>
  Buffer.isBuffer(value) ? value.toString("hex") : Object.is(value, -0) ? "-0" : String(value);
function asJson(value) {
  if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  return Buffer.isBuffer(value) || (typeof value === "number" && !Number.isFinite(value)) ? spelled(value) : value;
}
const IN_TIME_ORDER = SAMPLES.toSorted((a, b) => a[2] - b[2]);
const pathOf = async (samples, request) => (await exported(samples, request)).path;

test("JSON Lines has every value, spelled as the command spells it", async () => {
  expect(await linesOf(SAMPLES)).toEqual(
    IN_TIME_ORDER.map(([path, , time, value]) => ({ time, path, value: asJson(value) })),
  );
});

test("an MCAP file of many chunks is whole by its own indexes and checksums", async () => {
  const samples = Array.from({ length: 3000 }, (_, i) => [`/t${i % 3}`, "string", i, String(i).padEnd(4000)]);
  const bytes = readFileSync(await pathOf(samples, { format: "mcap" }));
  const read = async (at, size) => bytes.subarray(Number(at), Number(at + size));
  await zstd.isLoaded;
  const decompressHandlers = { zstd: (data, size) => zstd.decompress(data, Number(size)) };
  const reader = await McapIndexedReader.Initialize({
    readable: { size: async () => BigInt(bytes.length), read },
    decompressHandlers,
  });
  const found = [];
  for await (const { data } of reader.readMessages({
    topics: ["/t1"],
    startTime: 1000n * 10n ** 9n,
    validateCrcs: true,
  }))
    found.push(Number(JSON.parse(Buffer.from(data)).value));
  expect(reader.chunkIndexes).toHaveLength(3);
  expect(bytes.length).toBeLessThan(3000 * 400);
  expect(found).toEqual(Array.from({ length: 667 }, (_, i) => 1000 + 3 * i));
});

test("a long text export, whose numbers another thread spells, has each in its place", async () => {
  const listOf = (n) =>
    Array.from({ length: 400 + (n % 3) }, (_, i) => (n % 50 === 7 && i === 9 ? Number.NaN : Math.sin(n + i)));
  const samples = Array.from({ length: 2000 }, (_, n) => ["/list", "double[]", n, listOf(n)]);
  const cells = (n) => [n, ...listOf(n), ...Array(2 - (n % 3)).fill("")].join();
  const [, ...rows] = await csvOf(samples);
  expect(rows).toHaveLength(2000);
  expect(rows.findIndex((line, n) => line !== cells(n))).toBe(-1);
  const lines = await csvOf(samples, { format: "jsonl" });
  expect(lines).toHaveLength(2000);
  expect(
    lines.findIndex((line, n) => line !== JSON.stringify({ time: n, path: "/list", value: listOf(n).map(asJson) })),
  ).toBe(-1);
});

describeWithPython("other readers", () => {
  test("Python's csv and DuckDB read both layouts", async () => {
    const requests = ["csv", "parquet"].flatMap((format) => ["wide", "long"].map((layout) => ({ format, layout })));
    const [wide, long, table, longTable] = readByPeers(
      ...(await Promise.all(requests.map((one) => pathOf(SAMPLES, one)))),
    );
    const header = ["time", ...SIGNALS.map(([path]) => path), ...LONG.map((_, i) => `/long/${i}`)];
    const rows = Array.from({ length: 10 }, (_, i) => [
      i + 1,
      ...SIGNALS.map(([, , , values]) => values[i] ?? null),
      ...LONG.map((value) => (i === 0 ? value : null)),
    ]);
    expect(wide).toEqual([header, ...rows.map((row) => row.map((value) => spelled(value ?? "")))]);
    expect(table).toEqual({
      columns: header,
      types: ["DOUBLE", ...SIGNALS.map((one) => one[2]), ...LONG.map(() => "DOUBLE")],
      rows,
    });

    const cells = rows.flatMap(([time, ...row]) =>
      row.flatMap((value, i) => (value === null ? [] : [[time, header[i + 1], value]])),
    );
    expect(long).toEqual([["time", "path", "value"], ...cells.map((cell) => cell.map(spelled))]);
    expect(longTable.columns).toEqual(["time", "path", "value", "integer", "text", "bytes"]);
    expect(longTable.rows).toEqual(
      cells.map(([time, path, value]) => [
        time,
        path,
        typeof value === "string" || typeof value === "object" ? null : Number(value),
        ...["bigint", "string", "object"].map((type) => (typeof value === type ? value : null)),
      ]),
    );
  });

  test("a Parquet column's type holds all its values, and an empty table is still a table", async () => {
    const samples = [
      schema("U", "uint64 u;enum{on=1} int8 e"),
      ["/s", "struct:U", 1, Uint8Array.of(...new Uint8Array(8).fill(255), 1)],
      ["/j", "json", 1, '{"whole":1,"huge":1e300,"mixed":9007199254740993,"either":true}'],
      ["/j", "json", 2, '{"whole":2,"huge":1,"mixed":0.5,"either":"no"}'],
      ["Time", "float", 1, 0.5],
      ["Time", "double", 2, 0.1],
    ];
    const request = { format: "parquet", signals: ["/s", "/j", "Time"], enumNames: true };
    const [table, empty] = readByPeers(
      await pathOf(samples, request),
      await pathOf(samples, { ...request, fromUs: 9e6 }),
    );
    expect(table).toEqual({
      columns: ["time", "/s/u", "/s/e", "/j/whole", "/j/huge", "/j/mixed", "/j/either", "Time_2"],
      types: ["DOUBLE", "UBIGINT", "VARCHAR", "BIGINT", "DOUBLE", "VARCHAR", "VARCHAR", "DOUBLE"],
      rows: [
        [1, 2n ** 64n - 1n, "on", 1n, 1e300, "9007199254740993", "true", 0.5],
        [2, null, null, 2n, 1, "0.5", "no", 0.1],
      ],
    });
    expect(empty).toEqual({ ...table, rows: [] });
  });

  test("DuckDB reads a table of many row groups", async () => {
    const samples = [0, 1, 2].map((n) => [
      `/${"abc"[n]}`,
      ["double", "string", "boolean"][n],
      1 + n * 3,
      [4, "x", true][n],
    ]);
    const path = await pathOf(samples, { format: "parquet", fromUs: 0, periodUs: 5 });
    const [counts, groups] = readByPeers(
      "--sql",
      `SELECT count(*), sum("/a"), count("/b"), count("/c"), count(*) FILTER (time >= 6.5) FROM '${path}'`,
      `SELECT num_row_groups FROM parquet_file_metadata('${path}')`,
    );
    expect(counts.rows).toEqual([[1_400_001n, 4_800_004, 600_001n, 1n, 100_001n]]);
    expect(groups.rows[0][0]).toBeGreaterThan(1n);
  });

  test("mcap reads objects whose schemas are of the kind that Foxglove plots", async () => {
    const samples = [
      ...SAMPLES,
      ["/grid", "json", 20, '{"cells":[[1,2],[3]]}'],
      ["/d", "string", 21, "another type"],
      ["/grid", "json", -4, '{"cells":[]}'],
    ];
    const { path, warnings } = await exported(samples, { format: "mcap" });
    const [messages] = readByPeers(path);
    expect(messages.map(({ topic, timeNs, data }) => [topic, timeNs / 1e9, JSON.parse(data)])).toEqual([
      ["/grid", 0, { cells: [], pitscope_time_us: -4e6 }],
      ...IN_TIME_ORDER.map(([topic, , time, value]) => [topic, time, { value: asJson(value) }]),
      ["/grid", 20, { cells: [{ value: [1, 2] }, { value: [3] }] }],
      ["/d_2", 21, { value: "another type" }],
    ]);
    const object = (properties) => ({ type: "object", properties });
    const array = (items) => ({ type: "array", items });
    const schemaOf = (topic) => JSON.parse(messages.find((message) => message.topic === topic).schema);
    expect(schemaOf("/long")).toEqual(object({ value: array({ type: "number" }) }));
    expect(schemaOf("/grid")).toEqual(object({ cells: array(object({ value: array({ type: "integer" }) })) }));
    const loose = {
      ...object({}),
      allOf: [{ properties: { value: { type: ["number", "string", "boolean", "null"] } } }],
    };
    expect([schemaOf("/d"), schemaOf("/i")]).toEqual([loose, loose]);
    expect(warnings.at(-1)).toContain("cannot hold 1 of the timestamps");
  });

  test("WPILib's reader finds the same records, timestamps and metadata in a trimmed log", async () => {
    const writer = new WpilogWriter("AdvantageKit");
    const put = (id, timeUs, value) => writer.append(id, timeUs, encodePayload("double", value));
    const [volts, other] = [writer.start("voltage", "double", "Volt"), writer.start("other", "double")];
    for (const timeUs of [3e6, -5, 2e6, 2e6, 2n ** 60n + 1n])
      for (const id of [volts, other]) put(id, timeUs, Number.NaN);
    writer.setMetadata(volts, "Millivolt");
    put(volts, 2.5e6, 1);
    writer.finish(volts);
    put(writer.start("reused", "double", "", 0, volts), 2e6, 2);
    writer.finish(volts);
    put(writer.start("voltage", "double", "Again", 0, volts), 2e6, 3);
    const bytes = writer.take();
    const recording = await openBytes(bytes);
    const whole = await pathOf(recording, { format: "wpilog" });
    expect(readFileSync(whole).equals(bytes)).toBe(true);

    const part = await pathOf(recording, { format: "wpilog", signals: ["voltage"], fromUs: 2e6 });
    const [source, copy] = readByPeers(scratchFile("source.wpilog", bytes), part);
    expect(copy).toEqual(source.filter(([name, , , timeUs]) => name === "voltage" && timeUs >= 2e6));
    expect(copy.map((record) => record[2]).join()).toBe("Volt,Volt,Volt,Volt,Millivolt,Again");
  });
});
