// Inputs just past the limits of docs/limits.md, or far past them. Each is refused in words, by a command whose heap is capped.
import { spawnSync } from "node:child_process";
import { appendFileSync, truncateSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { describe, expect, it } from "vitest";
import { parseWorkspace } from "../../renderer/workspace/document.ts";
import { WpilogWriter } from "../../src/formats/wpilog/writer.ts";
import { logOf } from "../decoders/logs.ts";
import { commandFile } from "../support/command.ts";
import { scratchFile } from "../support/scratch.ts";

const TELLS_PEAK = fileURLToPath(new URL("../bench/peak-memory.cjs", import.meta.url));
const HEAP_MB = 96;
/** Buffers are outside the heap, so the whole process is weighed too. */
const PROCESS_MB = 250;

const capped = (...args) => cappedAt({ heapMb: HEAP_MB, processMb: PROCESS_MB }, ...args);

function cappedAt({ heapMb, processMb }, ...args) {
  const node = [`--max-old-space-size=${heapMb}`, "--require", TELLS_PEAK];
  const result = spawnSync(process.execPath, [...node, commandFile, ...args], {
    encoding: "utf8",
    maxBuffer: 1 << 26,
    timeout: 50_000,
  });
  expect(result.stderr).not.toMatch(/^\s+at |call stack|heap/m);
  expect(Number(/peak kB: (\d+)/.exec(result.stderr)[1]) / 1000).toBeLessThan(processMb);
  return result;
}

const hex = (text, times = 1) => Buffer.from(text.replaceAll(" ", "").repeat(times), "hex");
const text = (...parts) => Buffer.from(parts.join(""));
const chain = (length, link) => Array.from({ length }, (_, i) => link(i));

describe("a channel past a limit says why, and costs no other", () => {
  const struct = (name, schema) => [`/.schema/struct:${name}`, "structschema", [text(schema)]];
  const schema = (language, source) => [`/.schema/${language}:all`, `${language}schema`, [text(source)]];
  const doubling = chain(40, (i) => struct(`S${i}`, i < 39 ? `S${i + 1} a;S${i + 1} b` : "int8 v"));
  const deepZcm = chain(5000, (i) => `struct t${i} { ${i < 4999 ? `t${i + 1}` : "byte"} v; }`).join("\n");

  it.each([
    [
      "nested structs",
      "struct:S0",
      hex("00"),
      /deeper than the limit of 256/,
      chain(300, (i) => struct(`S${i}`, i < 299 ? `S${i + 1} v` : "int8 v")),
    ],
    ["structs that double", "struct:S0", hex("00"), /limit of 4000000 values/, doubling],
    ["a struct's array", "struct:S", hex("00"), /limit of 4000000 values/, [struct("S", "double v[2000000000]")]],
    ["a long schema", "struct:S", hex("00"), /limit of 1048576 bytes/, [struct("S", " ".repeat(2 << 20))]],
    ["a long array", "boolean[]", Buffer.alloc(4_000_001), /limit of 4000000 values/],
    ["a count of strings", "string[]", hex("ffffffff"), /limit of 4000000 values/],
    ["nested JSON", "json", text("[".repeat(1e6)), /nested more than 256/],
    ["nested MessagePack", "msgpack", hex("91", 1e6), /nested more than 256/],
    ["a MessagePack count", "msgpack", hex("dd ffffffff"), /4294967295/],
    ["nested ZCM types", "zcm:t0", hex("00", 9), /nested more than 256/, [schema("zcm", deepZcm)]],
    ["a nested Spinel signature", `spinel:${"t(".repeat(1000)}${")".repeat(1000)}`, hex("00"), /nested more than 256/],
    ["nested pvAccess types", "pva", hex("80 00 01 01 61", 1e5), /nested more than 256/],
    ["a pvAccess count", "pva", hex("4b fe ffffff7e"), /2130706431/],
    [
      "nested MySQL types",
      "mysql:M",
      hex("020600"),
      /nested more than 256/,
      [schema("mysql", `message M { ${"vector<".repeat(1e4)}int${">".repeat(1e4)} v; }`)],
    ],
  ])("%s", (_, type, payload, reason, schemas = []) => {
    const log = logOf(...schemas, ["/big", type, [payload]], ["/fine", "boolean", [hex("01")]]);
    const { stdout, stderr } = capped("stats", log, "--signal", "/**", "--json");
    expect(stderr).toMatch(reason);
    expect(JSON.parse(stdout)).toContainEqual(expect.objectContaining({ path: "/fine", count: 1 }));
  });
});

it("a record of 300 MB is passed over without being read, and the next one is kept", () => {
  const writer = new WpilogWriter();
  const id = writer.start("/x", "raw");
  const start = Buffer.concat([writer.take(), hex("0c 01 00a3e111 05")]);
  const log = scratchFile("huge.wpilog", start);
  truncateSync(log, start.length + 300e6);
  writer.append(id, 6, hex("01"));
  appendFileSync(log, writer.take());
  expect(JSON.parse(capped("list", log, "--json").stdout)).toMatchObject({
    records: 1,
    warnings: [expect.stringContaining("limit of 64 MB")],
  });
});

describe("the command refuses", () => {
  const log = () => logOf(["/x", "boolean", [hex("01")]], [`/${"a".repeat(200)}`, "boolean", [hex("01")]]);
  function hugeFile(name) {
    const path = scratchFile(name, "");
    truncateSync(path, 300e6);
    return path;
  }

  it.each([
    [
      "a huge schema file",
      () => ["decode", "struct:S", "--hex", "00", "--schema", hugeFile("S.struct")],
      /limit of 1048576 bytes/,
    ],
    ["a huge rules file", () => ["check", log(), "--rules", hugeFile("rules.json")], /limit of 1048576 bytes/],
    ["a long formula", () => ["stats", log(), "--signal", `={/x}${"+1".repeat(6000)}`], /limit of 10000 characters/],
    [
      "a nested formula",
      () => ["stats", log(), "--signal", `=${"(".repeat(4000)}{/x}${")".repeat(4000)}`],
      /limit of 200/,
    ],
    ["a glob that could backtrack for ever", () => ["stats", log(), "--signal", `${"**a".repeat(30)}b`], /matches/],
  ])("%s", (_, args, reason) => {
    expect(capped(...args())).toMatchObject({ status: 1, stderr: expect.stringMatching(reason) });
  });
});

it("the page refuses a workspace with too many panels or levels", () => {
  const panels = chain(1001, (i) => ({ id: `plot-${i}`, type: "plot" }));
  expect(() => parseWorkspace(JSON.stringify({ version: 1, panels }))).toThrow("limit of 1000 panels");
  const layout = `${'{"split":"row","children":['.repeat(1e5)}${"]}".repeat(1e5)}`;
  expect(() => parseWorkspace(`{"version":1,"panels":[],"layout":${layout}}`)).toThrow("limit of 256 levels");
});

it("channels past the limit are left out, and the others read", () => {
  const writer = new WpilogWriter();
  for (let n = 0; n < 500_010; n++) writer.append(writer.start(`/c/${n}`, "boolean"), 5e6, hex("01"));
  const log = scratchFile("many.wpilog", writer.take());
  const { stdout, stderr } = cappedAt({ heapMb: 400, processMb: 600 }, "stats", log, "--signal", "/c/499999", "--json");
  expect(JSON.parse(stdout)).toMatchObject([{ count: 1 }]);
  expect(stderr).toMatch(/"\/c\/500000" is over the limit of 500000 channels.*9 more like it/);
});
