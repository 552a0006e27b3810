import fc from "fast-check";
import { expect, it } from "vitest";
import { PHOTON_RESULT_TYPE, photonResult } from "../../src/simulator/encoders/photon.ts";
import { few } from "./arbitraries.ts";
import { bytesOf, damaged, damages, expectCleanOutcome, openChannel, printed, SEEDED } from "./channel.ts";

const open = (schema, more) => openChannel("photonstruct:A:1f", { schemas: { "A:1f.photonstruct": schema, ...more } });

it("round-trips results, and fails cleanly on damage", () => {
  const decoder = openChannel(PHOTON_RESULT_TYPE);
  const tags = few(fc.record({ id: fc.integer(), yaw: fc.double(), distance: fc.double() }));
  const property = fc.property(fc.maxSafeInteger(), tags, damages, (sequence, seen, damage) => {
    const payload = photonResult(sequence, 5, seen);
    const { metadata, targets } = decoder.decode(payload);
    expect(metadata.sequenceID).toBe(sequence);
    expect(targets.map(({ fiducialId, yaw }) => [fiducialId, yaw])).toEqual(seen.map(({ id, yaw }) => [id, yaw]));
    expectCleanOutcome(decoder, damaged(payload, damage));
  });
  fc.assert(property, SEEDED);
});

it.each(["int16 ids[?]; optional B:2e b; optional Flags f;", "int16[?] ids; B:2e? b; Flags? f"])(
  "reads the schema %s",
  (schema) => {
    const decoder = open(schema, { "B:2e.photonstruct": "bool on", "Flags.struct": "uint8 low:4; uint8 high:4" });
    expect(printed(decoder.decode(bytesOf("02 0100 feff 00 01 21")))).toEqual({
      ids: [1, -2],
      b: null,
      f: { low: 1, high: 2 },
    });
  },
);

it.each([
  ["int16 a;\nB:2e b", "A:1f, line 2, column 1: there is no schema for photonstruct:B:2e"],
  ["A:1f again[?]", "holds itself"],
  ["int16 a[3]", 'expected "?"'],
])("refuses the schema %s", (schema, message) => {
  expect(() => open(schema)).toThrow(message);
});
