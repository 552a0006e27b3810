import type { Span } from "../contract.ts";
import type { PayloadReader } from "../reading/payload-reader.ts";
import type { WireType } from "../reading/wire-type.ts";
import { narrowInteger } from "../values.ts";

/** Up to 32 bits, from the top of each byte down. */
function readBits(reader: PayloadReader, count: number): number {
  let value = 0;
  for (let needed = count; needed > 0; ) {
    if (reader.spareBits === 0) {
      reader.take(1);
      reader.spareBits = 8;
    }
    const taken = Math.min(needed, reader.spareBits);
    reader.spareBits -= taken;
    needed -= taken;
    value = value * (1 << taken) + ((reader.bytes[reader.at - 1] >> reader.spareBits) & ((1 << taken) - 1));
  }
  return value;
}

function readBitField(reader: PayloadReader, bits: number, signed: boolean): number | bigint {
  const highBits = bits > 32 ? bits - 32 : bits;
  const unsigned = readBits(reader, highBits);
  const high = signed ? (unsigned << (32 - highBits)) >> (32 - highBits) : unsigned;
  if (bits <= 32) return high;
  const low = readBits(reader, 32);
  return bits <= 53 ? high * 2 ** 32 + low : narrowInteger((BigInt(high) << 32n) + BigInt(low));
}

function spanOfBits(firstBit: number, bits: number): Span {
  const start = Math.floor(firstBit / 8);
  const end = Math.ceil((firstBit + bits) / 8);
  const masks = Array.from({ length: end - start }, () => 0xff);
  masks[0] &= 0xff >> (firstBit % 8);
  masks[masks.length - 1] &= 0xff << (end * 8 - firstBit - bits);
  return { start, end, masks };
}

/** A negative width extends the sign. */
export function bitFieldType(base: string, width: number): WireType {
  const type = `${base}:${width}`;
  const bits = Math.abs(width);
  return {
    type,
    leastBytes: bits / 8,
    read(reader) {
      const firstBit = reader.at * 8 - reader.spareBits;
      const value = readBitField(reader, bits, width < 0);
      reader.trace?.leaf(reader.memberName, type, value, spanOfBits(firstBit, bits));
      return value;
    },
  };
}
