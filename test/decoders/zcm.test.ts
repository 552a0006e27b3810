import { describe, expect, it } from "vitest";
import { MAX_DEPTH } from "../../src/decoders/limits.ts";
import { zcmEncoder } from "../../src/simulator/encoders/zcm.ts";
import { bytesOf, openChannel, printed, traceOf } from "./channel.ts";

const open = (schema, type = "zcm:a_t", options = {}) => openChannel(type, { schemas: { "a.zcm": schema }, options });
const encode = (schema, value, name = "a_t") => zcmEncoder("zcm", schema, name)(value);

describe("the hash", () => {
  const schema = "struct a_t { int32_t n; }";
  const hashes = { default: "a436c873ea3cb8af", memberNames: "d325b9c044c4a01c", neither: "d2dce8af3618c81c" };

  it.each(Object.entries(hashes))("finds the type of a bare channel in the %s configuration", (_, hash) => {
    const decoder = open(schema, "zcm");
    expect(printed(decoder.decode(bytesOf(`${hash} 00000007`)))).toEqual({ n: 7 });
    expect(decoder.identify(bytesOf(hash))).toBe("zcm:a_t");
  });

  it.each(["zcm", "zcm:a_t"])("may be backwards in a little-endian payload of %s, and only there", (type) => {
    const backwards = bytesOf("afb83cea73c836a4 07000000");
    const decoder = open(schema, type, { byteOrder: "little" });
    expect(printed(decoder.decode(backwards))).toEqual({ n: 7 });
    expect(printed(decoder.decode(bytesOf(`${hashes.default} 07000000`)))).toEqual({ n: 7 });
    expect(() => open(schema, type).decode(backwards)).toThrow("it fits the option byteOrder=little");
  });

  it("is tried in no other configuration than the one given", () => {
    const decoder = open(schema, "zcm", { hashTypeName: true, hashMemberNames: false });
    expect(() => decoder.decode(bytesOf(`${hashes.memberNames} 00000007`))).toThrow("no type has the hash d325b9c0");
  });

  it("names the options that would make a refused payload fit", () => {
    expect(() => open(schema).decode(bytesOf(`${hashes.memberNames} 00000007`))).toThrow(
      "it fits a_t with the options hashTypeName=false and hashMemberNames=true",
    );
  });

  it("takes no time for a type that holds another 2^60 times", () => {
    const levels = Array.from({ length: 60 }, (_, level) => `struct t${level} { t${level + 1} a, b; }`);
    const doubling = `${levels.join("\n")} struct t60 {} struct a_t { int8_t n; t0 all[n]; }`;
    const payload = encode(doubling, { n: 0, all: [] });
    expect(printed(open(doubling).decode(payload))).toEqual({ n: 0, all: [] });
    payload[8] = 1;
    expect(() => open(doubling).decode(payload)).toThrow("expands to more than");
  });

  it("gives up on types that all hold each other", () => {
    const members = Array.from({ length: 14 }, (_, index) => `t${index} m${index}[n];`).join(" ");
    const tangle = Array.from({ length: 14 }, (_, index) => `struct t${index} { int8_t n; ${members} }`).join("\n");
    expect(() => open(tangle, "zcm:t0")).toThrow("too many cycles");
  });
});

describe("a schema", () => {
  it.each([
    ["struct a_t {\n  int n;\n}", "line 2, column 3: int needs a size"],
    ["struct a_t { a_t again[2]; }", "line 1, column 14: a_t holds itself"],
    ["struct a_t { b_t b; } struct b_t { a_t a; }", "holds itself"],
    ["struct a_t { float:3 f; }", "float cannot be a bit-field"],
    ["struct a_t { int8_t:0 f; }", "a width of 1 to 7, or -1 to -8 with a sign, not 0"],
    ["struct a_t { int8_t v[0]; }", "must be above 0"],
    ["struct a_t { const int8_t N = 200; }", "200 does not fit in int8_t"],
    ["struct a_t { const byte N = 2; int8_t v[N]; }", 'the size "N" is not'],
    ["struct a_t { int8_t n[2]; int8_t v[n]; }", 'the size "n" is not'],
    ["struct a_t { const int8_t x = 1; float x; }", '"x" is declared twice'],
    ["struct a_t { /* int8_t v; }", "column 14: this comment is never closed"],
  ])("is refused with its place and cause: %s", (schema, message) => {
    expect(() => open(schema)).toThrow(message);
  });

  it("cannot have bit-fields when little-endian, or in LCM", () => {
    const schema = "struct a_t { byte:3 b; }";
    expect(() => open(schema, "zcm:a_t", { byteOrder: "little" })).toThrow("cannot be little-endian");
    expect(() => openChannel("lcm:a_t", { schemas: { "a.lcm": schema } })).toThrow("LCM has no bit-fields");
  });

  it("costs only its own types when it is broken", () => {
    const good = "struct a_t{ byte __proto__; };";
    const schemas = { "broken.zcm": "struct b_t {", "good.zcm": good };
    const payload = encode(good, JSON.parse('{"__proto__": 9}'));
    for (const type of ["zcm", "zcm:a_t"]) {
      expect(Object.entries(openChannel(type, { schemas }).decode(payload))).toEqual([["__proto__", 9]]);
    }
    expect(() => openChannel("zcm:b_t", { schemas })).toThrow("broken, line 1, column 13");
  });

  it("is scanned in one pass, even with a number of a million digits", () => {
    expect(() => open(`struct a_t { byte v[${"1".repeat(1e6)}]; }`)).toThrow("expected an array's size");
  });

  it("suggests the package that a type's name left out", () => {
    expect(() => open("package bot; struct a_t {}")).toThrow("no schema declares a_t, but there is bot.a_t");
  });
});

describe("a payload", () => {
  it("cannot make millions of values out of no bytes", () => {
    const schema = "struct a_t { int32_t rows, columns; byte cells[rows][columns]; }";
    const payload = encode(schema, { rows: 2 ** 31 - 1, columns: 0, cells: [] });
    expect(() => open(schema).decode(payload)).toThrow(/expands to more than \d+ values \(at byte 16, in cells\)/);
  });

  it("cannot nest without end", () => {
    const schema = "struct a_t { int8_t n; a_t next[n]; }";
    const payload = Buffer.concat([encode(schema, { n: 1, next: [] }), Buffer.alloc(100_000, 1)]);
    expect(() => open(schema).decode(payload)).toThrow(`nested more than ${MAX_DEPTH} levels`);
  });

  it("shows the bits of each bit-field, and how far a cut one got", () => {
    const schema = "struct a_t { byte:3 a; int16_t:-10 b; int8_t:2 c; double d[2]; }";
    const payload = encode(schema, { a: 5, b: -2, c: 1, d: [1, 2] });
    const { members, error } = traceOf(open(schema), payload.subarray(0, 20));
    expect(members.a).toEqual({ type: "byte:3", value: 5, start: 8, end: 9, masks: [0xe0] });
    expect(members.b).toEqual({ type: "int16_t:-10", value: -2, start: 8, end: 10, masks: [0x1f, 0xf8] });
    expect(members.c).toMatchObject({ start: 9, end: 10, masks: [0x06] });
    expect(error.message).toBe("needs at least 16 bytes for 2 elements, with 10 left (at byte 10, in d)");
  });
});
