import { expect, it } from "vitest";
import { mysqlDecoder } from "../../src/decoders/mysql/index.ts";
import { mysqlEncoder } from "../../src/simulator/encoders/mysql.ts";
import { bytesOf, openChannel, printed, traceOf } from "./channel.ts";

const open = (schema) => openChannel("mysql:M", { schemas: { "m.mysql": schema } });
const PAIR = "message M { uint a; uint b; }";

it.each([
  ["message M {\n  Point p;\n}", "m, line 2, column 3: no schema declares Point"],
  ["message M { uint a; int a; }", '"a" is declared twice'],
  ["message M { array<uint,0> a; }", "expected a length of 1 or more"],
  ["message M { map<uint> a; }", 'column 21: expected ",", found ">"'],
  ["message M { enum{A=-1} a; }", "expected an integer of 0 or more"],
  [`message M { ${"vector<".repeat(5000)} }`, "nested more than"],
])("refuses a schema with its place and cause (%#)", (schema, message) => {
  expect(() => open(schema)).toThrow(message);
});

it.each([
  ["02 20 00 0002", "the size is 16, with 5 bytes left (at byte 1)"],
  ["02 00 00", "less than the header"],
  ["02 0e 00 0202 0004", "field 0 comes after field 1 (at byte 5)"],
])("refuses the payload %s", (hex, message) => {
  expect(() => open(PAIR).decode(bytesOf(hex))).toThrow(message);
});

it("refuses an unknown field that may not be ignored at any depth", () => {
  const decoder = open("message M { vector<P> all; } message P { uint a; }");
  expect(() => decoder.decode(bytesOf("02 0e 00 0002 0404"))).toThrow(
    "field 1 may not be ignored, but P has only 1 field (at byte 6, in all/0)",
  );
});

it("reads an understated size when the last field is absent", () => {
  const payload = bytesOf(`02 0102 00 00 f6 ${"78".repeat(123)}`);
  expect(printed(open("message M { string text; uint tail; }").decode(payload))).toEqual({ text: "x".repeat(123) });
});

it("suggests a type that leads to the error of a broken schema", () => {
  const [type] = mysqlDecoder.suggestTypes(() => [{ name: "m", bytes: Buffer.from("message M {"), origin: "file" }]);
  expect(() => openChannel(type, { schemas: { "m.mysql": "message M {" } })).toThrow("m, line 1, column 12");
});

it("reads a message that holds itself", () => {
  const schema = "message M { int n; M next; }";
  const value = { n: 1, next: { n: -2, next: {} } };
  expect(printed(open(schema).decode(mysqlEncoder(schema, "M")(value)))).toEqual(value);
});

it("tells where each field lies, and names enum values", () => {
  const decoder = open("message M { uint a; vector<enum{OFF=0,ON=1}> relays; }");
  const { members } = traceOf(decoder, bytesOf("02 18 00 00fbff07 02040200 04"));
  expect(members.a).toEqual({ type: "uint", value: 65535, start: 4, end: 7 });
  expect(members.relays).toMatchObject({ start: 8, end: 11 });
  expect(members["(newer fields)"]).toMatchObject({ start: 11, end: 12 });
  expect(decoder.describe(["relays", "0"]).labels).toEqual({ 0: "OFF", 1: "ON" });
});
