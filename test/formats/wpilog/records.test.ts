import fc from "fast-check";
import { expect, it } from "vitest";
import { readHeader } from "../../../src/formats/wpilog/records.ts";

it("reads a timestamp of each width from the shortest header, whatever lies around it", () => {
  const time = fc.uint8Array({ minLength: 1, maxLength: 8 });
  fc.assert(
    fc.property(time, fc.nat(255), fc.nat(255), (stamp, id, size) => {
      const bytes = Uint8Array.of((stamp.length - 1) << 4, id, size, ...stamp);
      const unsigned = stamp.reduceRight((sum, byte) => (sum << 8n) | BigInt(byte), 0n);
      // Only a timestamp of eight bytes has a sign.
      const expected = Number(unsigned >= 1n << 63n ? unsigned - (1n << 64n) : unsigned);
      expect(readHeader(bytes, new DataView(bytes.buffer), 0)).toMatchObject({ id, size, timeUs: expected });
    }),
    { numRuns: 2000, seed: 1 },
  );
});
