import { expect, it } from "vitest";
import { ByteBuffer } from "../../src/platform/byte-buffer.ts";

it("copies bytes exactly, of any length, also where they spell a NaN", () => {
  const words = ["010000000000f07f", "ffffffffffffffff", "0000000000000080", "0100000000000000", "182d4454fb210940"];
  const source = Uint8Array.from(Buffer.from(words.toReversed().join("").repeat(12), "hex"));
  const view = new DataView(source.buffer);
  for (let start = 0; start < 40; start++) {
    for (let size = 0; size <= 400; size++) {
      const buffer = new ByteBuffer();
      buffer.byte(7);
      buffer.copy(view, start, size);
      expect(buffer.contents.equals(Buffer.of(7, ...source.subarray(start, start + size)))).toBe(true);
    }
  }
});
