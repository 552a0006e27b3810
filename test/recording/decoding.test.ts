import { describe, expect, it } from "vitest";
import { signalOf } from "../../src/analysis/query.ts";
import { globMatcher } from "../../src/platform/glob.ts";
import { recordingWarnings } from "../../src/recording/decoding/decode-problems.ts";
import { DEFAULT_DECODING } from "../../src/recording/decoding/decode-settings.ts";
import { growingLog, samplesOf, valuesOf } from "../support/recordings.ts";

const doubles = (...values) => new Uint8Array(Float64Array.from(values).buffer);
const bytes = (...values) => Uint8Array.from(values);
const decodingOf = (recording, name) => recording.decoding(recording.named(name)[0]);
const pathsOf = async (recording, pattern) => (await recording.catalog.expand(pattern)).map(({ path }) => path);

describe("struct channels", () => {
  it("open into an array of structs inside a struct", async () => {
    const { recording, put, schema, flush } = growingLog();
    schema("Drive", "Translation2d modules[4]");
    schema("Translation2d", "double x;double y");
    put("/k", "struct:Drive", 1, doubles(0, 1, 2, 3, 4, 5, 6, 7));
    await flush();
    expect(await valuesOf(recording, "/k/modules/3/y")).toEqual([7]);
    expect((await signalOf(recording, "/k/modules/3/y")).facts.unit).toBe("m");
    expect(decodingOf(recording, "/k").note).toBeUndefined();
  });

  it("say that `int` is unknown and suggest `int32`, and keep their bytes", async () => {
    const { recording, put, schema, flush } = growingLog();
    schema("Bad", "int a;double b");
    put("/bad", "struct:Bad", 1, bytes(1, 2));
    put("/good", "double", 1, 5);
    await flush();
    expect(decodingOf(recording, "/bad").problem).toBe(
      'struct Bad, line 1, column 1: the type "int" is unknown; did you mean "int32"?',
    );
    expect(await valuesOf(recording, "/bad")).toEqual(["0102"]);
    expect(await valuesOf(recording, "/good")).toEqual([5]);
  });

  it("decode earlier samples once three nested schemas have arrived, outermost first", async () => {
    const { recording, put, schema, flush } = growingLog();
    put("/a", "struct:A", 1, bytes(9));
    for (const [name, text] of Object.entries({ A: "B b", B: "C c", C: "int8 v" })) {
      await flush();
      expect(decodingOf(recording, "/a").problem).toContain(`no schema for struct "${name}"`);
      schema(name, text);
    }
    put("/a", "struct:A", 2, bytes(10));
    await flush();
    expect(await valuesOf(recording, "/a/b/c/v")).toEqual([9, 10]);
    expect(decodingOf(recording, "/a").problem).toBeUndefined();
  });

  it("decode each sample by the schema before it, and a new run's by that run's first", async () => {
    const { recording, put, schema, link, flush } = growingLog();
    schema("T", "uint8 a;uint8 b");
    put("/t", "struct:T", 1, bytes(1, 2));
    schema("T", "uint8 b;uint8 a");
    put("/t", "struct:T", 2, bytes(3, 4));
    link(3, { event: "connected", restarted: true });
    put("/t", "struct:T", 4, bytes(5, 6, 7));
    await flush();
    expect(await valuesOf(recording, "/t/a")).toEqual([1, 4, 6]);
    schema("T", "uint8 c;uint8 b;uint8 a");
    await flush();
    expect(await valuesOf(recording, "/t/a")).toEqual([1, 4, 7]);
    expect(await samplesOf(recording, "/t/c")).toEqual([[4, 5]]);
  });

  it("prefer a published schema to the user's file, and that to the built-in one, which says so", async () => {
    const { recording, put, schema, flush } = growingLog();
    put("/r", "struct:Rotation2d", 1, doubles(1));
    await flush();
    expect(await pathsOf(recording, "/r")).toEqual(["/r/value"]);
    expect(decodingOf(recording, "/r").note).toContain("built-in");
    const file = { language: "struct", name: "Rotation2d", bytes: Buffer.from("double file"), origin: "file" };
    recording.settings = { ...DEFAULT_DECODING, schemas: [file] };
    expect(await pathsOf(recording, "/r")).toEqual(["/r/file"]);
    schema("Rotation2d", "double published");
    await flush();
    expect(await pathsOf(recording, "/r")).toEqual(["/r/published"]);
  });

  it("take the built-in schema that fits: sized names, and 2024's shorter feedforward", async () => {
    const { recording, put, flush } = growingLog();
    put("/m", "struct:Matrix__2_1", 1, doubles(1, 2));
    put("/old", "struct:ArmFeedforward", 1, doubles(1, 2, 3, 4));
    put("/new", "struct:ArmFeedforward", 1, doubles(1, 2, 3, 4, 5));
    await flush();
    expect(await valuesOf(recording, "/m/data/1")).toEqual([2]);
    expect(await valuesOf(recording, "/old/ka")).toEqual([4]);
    expect(await valuesOf(recording, "/new/dt")).toEqual([5]);
  });

  it("lose only the sample with a bad payload, and say which", async () => {
    const { recording, put, flush } = growingLog();
    for (const [i, size] of [16, 20, 32].entries()) put("/p", "struct:Translation2d[]", i + 1, new Uint8Array(size));
    await flush();
    await recording.findBadPayloads();
    expect(recordingWarnings(recording, recording.channels)[0]).toMatch(
      /"\/p": one sample .* at 2 s \(offset \d+\): .*20 bytes/,
    );
    expect(await samplesOf(recording, "/p/0/x")).toEqual([
      [1, 0],
      [3, 0],
    ]);
  });
});

describe("paths", () => {
  it("mean the channel where a member of another is spelled the same", async () => {
    const { recording, put, flush } = growingLog();
    put("/r/value", "double", 1, 2);
    put("/r", "struct:Rotation2d", 1, doubles(1));
    await flush();
    expect(await valuesOf(recording, "/r/value")).toEqual([2]);
    expect((await recording.catalog.expand("**")).map(({ parts }) => parts[0].channel.name)).toEqual(["/r/value"]);
  });

  it("reach members that only decoding reveals, whatever their names", async () => {
    const { recording, put, flush } = growingLog();
    put("/j", "json", 1, '{"a/b":1,"__proto__":2,"pair":[1.5,"ok"],"v":3}');
    put("/j", "json", 2, '{"v":{"deep":4}}');
    await flush();
    expect(await pathsOf(recording, "/j/**")).toEqual([
      "/j/a/b",
      "/j/__proto__",
      "/j/pair/0",
      "/j/pair/1",
      "/j/v",
      "/j/v/deep",
    ]);
    expect(
      await Promise.all(["/j/a/b", "/j/pair/0", "/j/v", "/j/v/deep"].map((path) => valuesOf(recording, path))),
    ).toEqual([[1], [1.5], [3], [4]]);
  });

  it.each([
    ["/a/*", "/a/b", true],
    ["/a/*", "/a/b/c", false],
    ["/a/**", "/a/b/c", true],
    ["/a/**/c", "/a/c", true],
    ["/a/**/c", "/a/xc", false],
    ["**/c", "NT:/a/b/c", true],
    ["/a[0].*?", "/a[0].b?", true],
    ["/a.b", "/axb", false],
    [`${"**a".repeat(40)}b`, "a".repeat(200), false],
  ])("glob %s on %s is %s", (pattern, path, matches) => {
    expect(globMatcher(pattern)(path)).toBe(matches);
  });
});

describe("a live signal", () => {
  it("is extended in place, takes late samples in order, and ends where its array shrank", async () => {
    const { recording, put, flush } = growingLog();
    put("/v", "double[]", 2, [0, 20]);
    await flush();
    const signal = await signalOf(recording, "/v/1");
    put("/v", "double[]", 1, [0, 10]);
    put("/v", "double[]", 3, [0]);
    await flush();
    expect(await signalOf(recording, "/v/1")).toBe(signal);
    expect(await valuesOf(recording, "/v/1")).toEqual([10, 20]);
    expect([2.5e6, 3e6].map((timeUs) => signal.indexAt(timeUs))).toEqual([1, -1]);
  });
});
