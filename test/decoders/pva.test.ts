import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { pvaDescription, pvaUpdate } from "../../src/simulator/encoders/pva.ts";
import { bytesOf, openChannel, printed, SEEDED, traceOf } from "./channel.ts";

const SHAPE = { structure: { a: "int", inner: { structure: { b: "int", c: "string" } }, list: { array: "ubyte" } } };
const update = (changes) => pvaUpdate(SHAPE, changes);

function monitor(view = "signals") {
  const decoder = openChannel("pva:monitor", { view });
  decoder.decode(pvaDescription(SHAPE));
  return decoder;
}

describe("a monitor", () => {
  it("leaves out of its signals what has not been sent", () => {
    expect(printed(monitor().decode(update({ inner: { b: 4 } })))).toEqual({ inner: { b: 4 } });
  });

  it("knows nothing after a gap until it is sent again", () => {
    const decoder = monitor();
    decoder.decode(update({ a: 1, inner: { b: 2, c: "x" } }));
    decoder.state.interrupt();
    expect(printed(decoder.decode(update({ a: 5 })))).toEqual({ a: 5 });
  });

  it("forgets the fields that a broken update was to change, and only those", () => {
    const decoder = monitor();
    decoder.decode(update({ a: 1, inner: { b: 2, c: "x" } }));
    expect(() => decoder.decode(update({ a: 9, inner: { b: 9 } }).subarray(0, 8))).toThrow("in inner/b");
    expect(printed(decoder.decode(update({})))).toEqual({ inner: { c: "x" } });
  });

  it("says so when it was joined after its description", () => {
    expect(() => openChannel("pva:monitor").decode(update({ a: 1 }))).toThrow("has not been described yet");
  });

  it("starts over when the structure is described again", () => {
    const decoder = monitor();
    decoder.decode(update({ a: 1 }));
    const other = { structure: { z: "double" } };
    expect(decoder.decode(pvaDescription(other))).toBeNull();
    expect(printed(decoder.decode(pvaUpdate(other, { z: 0.5 })))).toEqual({ z: 0.5 });
  });

  it("does not take an update with a BitSet of 128 bytes for a description", () => {
    const wide = { structure: Object.fromEntries(Array.from({ length: 1020 }, (_, index) => [`f${index}`, "byte"])) };
    const decoder = openChannel("pva:monitor", { view: "signals" });
    decoder.decode(pvaDescription(wide));
    expect(pvaUpdate(wide, { f1019: 7 })[0]).toBe(0x80);
    expect(printed(decoder.decode(pvaUpdate(wide, { f1019: 7 })))).toEqual({ f1019: 7 });
  });

  it("gives from any checkpoint what it gives from the start", () => {
    const some = { requiredKeys: [] };
    const changes = fc.record(
      { a: fc.integer(), inner: fc.record({ b: fc.integer(), c: fc.string() }, some), list: fc.array(fc.nat(255)) },
      some,
    );
    const property = fc.property(fc.array(changes, { minLength: 1 }), fc.nat(), (all, jump) => {
      const decoder = monitor("payload");
      let merged = { a: 0, inner: { b: 0, c: "" }, list: [] };
      const steps = all.map((change) => {
        merged = { ...merged, ...change, inner: { ...merged.inner, ...change.inner } };
        return { saved: decoder.state.save(), value: decoder.decode(update(change)), merged };
      });
      for (const step of steps) expect(printed(step.value)).toEqual(printed(step.merged));
      const at = jump % all.length;
      const other = openChannel("pva:monitor");
      other.state.restore(steps[at].saved);
      expect(printed(other.decode(update(all[at])))).toEqual(printed(steps[at].merged));
    });
    fc.assert(property, SEEDED);
  });

  it("traces the fields sent with their bytes, and the held ones without", () => {
    const decoder = monitor();
    decoder.decode(update({ a: 1 }));
    const { members } = traceOf(decoder, update({ inner: { b: 2 } }));
    expect(members["inner/b"]).toEqual({ type: "int", value: 2, start: 2, end: 6 });
    expect(members.a).toEqual({ type: "int", value: 1, start: 2, end: 2 });
  });
});

describe("the id cache", () => {
  it("of a restored decoder serves its variant unions, apart from the original's", () => {
    const [first, second] = [openChannel("pva"), openChannel("pva")];
    first.decode(bytesOf("fd0100 82 fd0200 20 05"));
    second.state.restore(first.state.save());
    first.decode(bytesOf("fd0200 60 00"));
    expect(second.decode(bytesOf("fe0100 fe0200 07"))).toBe(7);
  });

  it("drops an id whose new description is broken", () => {
    const decoder = openChannel("pva");
    decoder.decode(bytesOf("fd0100 20 05"));
    expect(() => decoder.decode(bytesOf("fd0100 80 00"))).toThrow("at byte 5");
    expect(() => decoder.decode(bytesOf("fe0100 05"))).toThrow("id 1 has not been described");
  });

  it("cannot double a type until it fills the memory", () => {
    const doubled = (inner) => `fd0100 80 00 02 0161 ${inner} 0162 fe0100`;
    const payload = Array.from({ length: 40 }).reduce(doubled, "fd0100 80 00 00");
    expect(() => openChannel("pva").decode(bytesOf(payload))).toThrow("the type expands to more than");
  });
});

it.each([
  ["82".repeat(100_000), "nested more than"],
  ["88".repeat(100_000), "nested more than"],
  ["3b feffffff7f", "expands to more than"],
  ["80 00 02 016120 016120 0102", 'the member "a" is described twice'],
  ["83 02 03616263", "above its bound of 2"],
  ["86 02 00", "0x86 is not a type code"],
  ["fc 0100 00000000 20 01", "0xfc is not a type code"],
  ["90 02 80 00 00 00", "0x90 is not a type code"],
  ["88 20 00", "an array of structures has elements of another type"],
])("refuses a bad description or value (%#)", (hex, message) => {
  expect(() => openChannel("pva").decode(bytesOf(hex))).toThrow(message);
});

it("points at the bit that each number of a big-endian BitSet stands for", () => {
  const { members } = traceOf(
    openChannel("pva:bitset", { options: { byteOrder: "big" } }),
    bytesOf("09 0100000000000000 04"),
  );
  expect(members["0"]).toMatchObject({ value: 56, start: 1, masks: [1] });
  expect(members["1"]).toMatchObject({ value: 66, start: 9, masks: [4] });
});

it("refuses a byte order that it does not know", () => {
  expect(() => openChannel("pva", { options: { byteOrder: "middle" } })).toThrow(
    'byteOrder is big or little, not "middle"',
  );
});
