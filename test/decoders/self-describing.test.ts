import { ExtData, encode } from "@msgpack/msgpack";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { bytesOf, damaged, damages, expectCleanOutcome, openChannel, printed, SEEDED, traceOf } from "./channel.ts";

const [json, msgpack] = [openChannel("json"), openChannel("msgpack")];
const text = (source) => Buffer.from(source);

it.each([
  ["JSON", json, (value) => text(JSON.stringify(value, null, 1))],
  ["MessagePack", msgpack, encode],
])("%s values round-trip, and damaged ones fail cleanly", (_, decoder, write) => {
  const numbers = (value) =>
    JSON.stringify(value, (_, member) => (typeof member === "bigint" ? Number(member) : member));
  const property = fc.property(fc.jsonValue({ stringUnit: "grapheme" }), damages, (value, damage) => {
    const payload = write(value);
    expect(numbers(decoder.decode(payload))).toBe(numbers(value));
    expectCleanOutcome(decoder, payload);
    expectCleanOutcome(decoder, damaged(payload, damage));
  });
  fc.assert(property, { ...SEEDED, numRuns: 500 });
});

describe("JSON", () => {
  it("keeps every digit of a 64-bit integer", () => {
    expect(json.decode(text("[9007199254740993, -9223372036854775808, 0.12345678901234567]"))).toEqual([
      9007199254740993n,
      -(2n ** 63n),
      0.12345678901234566,
    ]);
  });

  it("takes the NaN and Infinity that Python writes", () => {
    expect(printed(json.decode(text('{"a": NaN, "b": -Infinity}')))).toEqual({ a: "NaN", b: "-Infinity" });
  });

  it("names the member where it breaks", () => {
    expect(() => json.decode(text('{"pose": [1, oops]}'))).toThrow(
      '"oops" is not a JSON value (at byte 13, in pose/1)',
    );
  });

  it("takes an empty payload on a channel for no value", () => {
    expect(openChannel("json", { view: "signals" }).decode(text(""))).toBeNull();
    expect(() => json.decode(text(""))).toThrow("expected a value");
  });

  it("has a limit on nesting", () => {
    expect(() => json.decode(text("[".repeat(5000) + "]".repeat(5000)))).toThrow("nested more than");
  });

  it("counts spans in bytes", () => {
    expect(traceOf(json, text('{"é": 12}')).members.é).toMatchObject({ start: 7, end: 9 });
  });
});

describe("MessagePack", () => {
  it("reads 64-bit integers, bytes, timestamps and other extensions", () => {
    const dates = [new Date(5000), new Date(1700000000123), new Date(-1500)];
    const value = [2n ** 64n - 1n, -(2n ** 63n), Uint8Array.of(1, 255), new ExtData(7, Uint8Array.of(9)), ...dates];
    expect(printed(msgpack.decode(encode(value, { useBigInt64: true })))).toEqual([
      "18446744073709551615",
      "-9223372036854775808",
      "01ff",
      { type: 7, data: "09" },
      { seconds: 5, nanoseconds: 0 },
      { seconds: 1700000000, nanoseconds: 123000000 },
      { seconds: -2, nanoseconds: 500000000 },
    ]);
  });

  it("reads the long forms of strings, arrays and maps", () => {
    const counted = (length) => Array.from({ length }, (_, index) => index);
    const value = [300, 70_000].flatMap((length) => ["x".repeat(length), counted(length), { ...counted(length) }]);
    expect(JSON.stringify(msgpack.decode(encode(value)))).toBe(JSON.stringify(value));
  });

  it("names members by keys of any type", () => {
    expect(Object.keys(msgpack.decode(bytesOf("83 0701 c302 a95f5f70726f746f5f5f03")))).toEqual([
      "7",
      "true",
      "__proto__",
    ]);
  });

  it("compares a length with the bytes left", () => {
    expect(() => msgpack.decode(bytesOf("dd ffffffff 01"))).toThrow("for 4294967295 elements, with 1 left");
  });
});
