// Protobuf-ES writes the descriptors and the messages.
import { create, createFileRegistry, toBinary } from "@bufbuild/protobuf";
import {
  FileDescriptorProtoSchema,
  FileDescriptorSetSchema,
  FieldDescriptorProto_Type as Type,
} from "@bufbuild/protobuf/wkt";
import fc from "fast-check";
import { expect, it } from "vitest";
import { blobs, few, integers, texts } from "./arbitraries.ts";
import {
  bytesOf,
  damaged,
  damages,
  expectCleanOpen,
  expectCleanOutcome,
  openChannel,
  printed,
  SEEDED,
  traceOf,
} from "./channel.ts";

const wide = (signed) => integers(64, signed);
const SCALARS = {
  DOUBLE: fc.double({ noNaN: true }),
  FLOAT: fc.float({ noNaN: true }),
  INT32: integers(32, true),
  SINT32: integers(32, true),
  SFIXED32: integers(32, true),
  UINT32: integers(32, false),
  FIXED32: integers(32, false),
  INT64: wide(true),
  SINT64: wide(true),
  SFIXED64: wide(true),
  UINT64: wide(false),
  FIXED64: wide(false),
  BOOL: fc.boolean(),
  STRING: texts,
  BYTES: blobs,
};
const REPEATED = { label: 3 };
const field = (name, number, type, more) => ({ name, jsonName: name, number, type: Type[type], label: 1, ...more });
const scalarFields = Object.keys(SCALARS).flatMap((type, index) => [
  field(type, 100 + index, type),
  field(`${type}s`, 3000 + index, type, REPEATED),
]);

const file = create(FileDescriptorProtoSchema, {
  name: "t.proto",
  package: "t",
  syntax: "proto3",
  enumType: [
    {
      name: "Mode",
      value: [
        { name: "OFF", number: 0 },
        { name: "REVERSE", number: -1 },
      ],
    },
  ],
  messageType: [
    { name: "Scalars", field: scalarFields },
    {
      name: "Node",
      oneofDecl: [{ name: "choice" }],
      nestedType: [
        { name: "Entry", options: { mapEntry: true }, field: [field("key", 1, "STRING"), field("value", 2, "INT32")] },
      ],
      field: [
        field("mode", 1, "ENUM", { typeName: ".t.Mode" }),
        field("next", 2, "MESSAGE", { typeName: ".t.Node" }),
        field("counts", 3, "MESSAGE", { typeName: ".t.Node.Entry", ...REPEATED }),
        field("number", 4, "INT32", { oneofIndex: 0 }),
        field("text", 5, "STRING", { oneofIndex: 0 }),
        field("ids", 6, "INT32", REPEATED),
      ],
    },
  ],
});
const set = create(FileDescriptorSetSchema, { file: [file] });
const descriptor = toBinary(FileDescriptorProtoSchema, file);
const open = (name, bytes = descriptor) =>
  openChannel(`proto:t.${name}`, { schemas: { "t.proto": bytes }, origin: "published" });
const node = (hex) => printed(open("Node").decode(bytesOf(hex)));
const EMPTY = { mode: 0, counts: {}, ids: [] };

it("reads every scalar type, alone and repeated, and fails cleanly on damage", () => {
  const schema = createFileRegistry(set).getMessage("t.Scalars");
  const members = Object.entries(SCALARS).flatMap(([type, values]) => [
    [type, values],
    [`${type}s`, few(values)],
  ]);
  const decoder = open("Scalars");
  const property = fc.property(fc.record(Object.fromEntries(members)), damages, (value, damage) => {
    const payload = toBinary(schema, create(schema, value));
    expect(printed(decoder.decode(payload))).toEqual(printed(value));
    expectCleanOutcome(decoder, damaged(payload, damage));
  });
  fc.assert(property, SEEDED);
});

it("gives zero for a plain field that is not on the wire, and leaves out one with presence", () => {
  expect(node("")).toEqual(EMPTY);
  expect(node("1200 2000")).toEqual({ ...EMPTY, next: EMPTY, number: 0 });
});

it("reads maps, negative enums, and lists both packed and not", () => {
  expect(node("08ffffffffffffffffff01 1a05 0a0161 1007 1a00 3001 32020203")).toEqual({
    mode: -1,
    counts: { a: 7, "": 0 },
    ids: [1, 2, 3],
  });
  expect(open("Node").describe(["next", "mode"])).toMatchObject({
    type: "t.Mode",
    labels: { 0: "OFF", "-1": "REVERSE" },
  });
});

it("merges a message that comes twice, and keeps the last field of a oneof", () => {
  expect(node("1202 3001 1202 3002 2005 2a0178")).toEqual({ ...EMPTY, next: { ...EMPTY, ids: [1, 2] }, text: "x" });
});

it("skips unknown fields and groups, and reads a message sent as a group", () => {
  expect(node("4801 53 0801 54 13 3009 14")).toEqual({ ...EMPTY, next: { ...EMPTY, ids: [9] } });
});

it("traces a field from its tag on, and says where a cut one is", () => {
  const { members, error } = traceOf(open("Node"), bytesOf("3202 0102 1203 2a0578"));
  expect(members.ids).toMatchObject({ type: "repeated int32", start: 0, end: 4 });
  expect(members["ids/1"]).toMatchObject({ value: 2, start: 3, end: 4 });
  expect(error.message).toBe("needs 5 bytes, with 1 left (at byte 8, in next/text)");
});

it("has a limit on nesting, even of groups that it skips", () => {
  expect(() => node("13".repeat(100_000))).toThrow("nested more than");
  expect(() => node("53".repeat(100_000))).toThrow("nested more than");
});

it("reads a descriptor set from a file", () => {
  const decoder = openChannel("proto:t.Node", { schemas: { "all.proto": toBinary(FileDescriptorSetSchema, set) } });
  expect(decoder.schemaText).toContain("map<string, int32> counts = 3;");
});

it("refuses a damaged descriptor cleanly", () => {
  const payload = bytesOf("0801 1202 3001 1a05 0a0161 1007 2005 2a0178");
  const property = fc.property(damages, (damage) =>
    expectCleanOpen(() => open("Node", damaged(descriptor, damage)), payload),
  );
  fc.assert(property, { ...SEEDED, numRuns: 500 });
});
