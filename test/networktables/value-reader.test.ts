import { encode } from "@msgpack/msgpack";
import fc from "fast-check";
import { expect, test } from "vitest";
import { encodePayload } from "../../src/formats/wpilog/payloads.ts";
import { encodeValue, typeNumberOf } from "../../src/networktables/protocol.ts";
import { ValueReader } from "../../src/networktables/value-reader.ts";

const int64 = fc.oneof(
  fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n }),
  fc.integer(),
  fc.integer({ min: -200, max: 300 }),
);
const SCALARS = {
  boolean: fc.boolean(),
  double: fc.double(),
  int: int64,
  float: fc.float(),
  string: fc.string({ unit: "binary", maxLength: 300 }),
};
const typedValue = fc.oneof(
  ...Object.entries(SCALARS).flatMap(([type, value]) => [
    fc.tuple(fc.constant(type), value),
    fc.tuple(fc.constant(`${type}[]`), fc.array(value, { maxLength: 40, size: "max" })),
  ]),
  fc.tuple(fc.constant("struct:Thing"), fc.uint8Array({ maxLength: 300, size: "max" })),
);

function readerOf(...parts) {
  const reader = new ValueReader();
  reader.load(Buffer.concat(parts));
  return reader;
}

test("every value of a message becomes the payload that a .wpilog holds for it", () => {
  const sample = fc.tuple(fc.nat(), fc.integer({ min: -1e15, max: 2e15 }), typedValue);
  fc.assert(
    fc.property(fc.array(sample), (samples) => {
      const reader = readerOf(
        ...samples.map(([id, timeUs, [type, value]]) => encodeValue(id, timeUs, typeNumberOf(type), value)),
      );
      for (const [id, timeUs, [type, value]] of samples) {
        expect(reader.next()).toBe(true);
        expect([reader.id, reader.timeUs, reader.typeNumber]).toEqual([id, timeUs, typeNumberOf(type)]);
        const expected = encodePayload(type.replace("int", "int64"), value);
        expect(Buffer.from(reader.take(reader.typeNumber))).toEqual(Buffer.from(expected));
      }
      expect(reader.next()).toBe(false);
    }),
  );
});

test("a value of any other shape is passed over, and the next is read", () => {
  fc.assert(
    fc.property(fc.anything({ withDate: true, withTypedArray: true }), (anything) => {
      const reader = readerOf(encode([1, 2, 17, { anything }]), encode([7, 8, 1, 3]));
      reader.next();
      expect(reader.take(17)).toBeUndefined();
      reader.next();
      expect([reader.id, Buffer.from(reader.take(1)).readDoubleLE()]).toEqual([7, 3]);
    }),
  );
});

test("a message cut at any byte is refused", () => {
  const message = encodeValue(300, 2 ** 40, 20, ["ab", "c".repeat(40)]);
  for (let length = 1; length < message.length; length++) {
    const reader = readerOf(message.subarray(0, length));
    expect(() => reader.next() && reader.take(20)).toThrow();
  }
});

test("an array that claims four billion elements is refused before room is made for it", () => {
  const reader = readerOf(Buffer.from("94010211ddffffffff00", "hex"));
  reader.next();
  expect(() => reader.take(17)).toThrow("ends inside a value");
});

test("a timestamp beyond 2^53 stays exact", () => {
  const reader = readerOf(encode([1, 2n ** 62n + 1n, 0, true], { useBigInt64: true }));
  reader.next();
  expect(reader.exactTimeUs).toBe(2n ** 62n + 1n);
});
