import type { PayloadReader } from "../reading/payload-reader.ts";
import { narrowInteger } from "../values.ts";

/** The trailing ones of the first byte count the bytes that follow it. */
export function readUnsigned(reader: PayloadReader): number | bigint {
  const first = reader.byte();
  if ((first & 1) === 0) return first >> 1;
  const more = 31 - Math.clz32(~first & (first + 1));
  const start = reader.take(more);
  const { bytes } = reader;
  let rest = 0;
  for (let at = start + more - 1; at >= start; at--) rest = rest * 256 + bytes[at];
  const value = more >= 7 ? rest : rest * (128 >> more) + (first >> (more + 1));
  if (value <= Number.MAX_SAFE_INTEGER) return value;
  let exact = 0n;
  for (let at = start + more - 1; at >= start; at--) exact = (exact << 8n) | BigInt(bytes[at]);
  return narrowInteger(exact);
}

/** Three or six bytes, little-endian. */
export function readOddWidth(reader: PayloadReader, size: number, signed: boolean): number {
  const start = reader.take(size);
  let at = reader.at - 1;
  let value = signed ? reader.view.getInt8(at) : reader.bytes[at];
  while (--at >= start) value = value * 256 + reader.bytes[at];
  return value;
}
