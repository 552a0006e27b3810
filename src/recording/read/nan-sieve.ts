import type { SampleVisitor } from "../../log/indexed-log.ts";

/** All set in the last byte of every double that is not finite. */
const EXPONENT_BITS = 0x7f;
const NOT_SIEVED = -2;
const NONE = -1;

/**
 * Passes over the records of some channels, made of little-endian doubles, in which none can have turned NaN or back.
 * That is nearly all of a log, and a glance at a record costs a fraction of reading its members.
 */
export function nanSieve(sieved: readonly number[], channelCount: number, visit: SampleVisitor): SampleVisitor {
  /** By channel: all doubles within so many bytes were finite when they were last visited. */
  const calmBytes = new Int32Array(channelCount).fill(NOT_SIEVED);
  for (const channel of sieved) calmBytes[channel] = NONE;
  return (channel, timeUs, chunk, start, size) => {
    const calm = calmBytes[channel];
    if (calm !== NOT_SIEVED) {
      const { bytes } = chunk;
      const end = start + size;
      let next = start + 8;
      while (next <= end && (bytes[next - 1] & EXPONENT_BITS) !== EXPONENT_BITS) next += 8;
      if (next > end && size <= calm) return;
      calmBytes[channel] = next > end ? size : NONE;
    }
    visit(channel, timeUs, chunk, start, size);
  };
}
