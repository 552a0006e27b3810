import type { PayloadReader } from "../reading/payload-reader.ts";
import { leafType, readScalar, recordType, type WireType } from "../reading/wire-type.ts";

export const NULL_CODE = 0xff;
const LONG_SIZE = 0xfe;

/** Nothing for the null size. */
export function readNullableSize(reader: PayloadReader): number | undefined {
  const first = reader.byte();
  if (first < LONG_SIZE) return first;
  if (first === NULL_CODE) return undefined;
  const size = readScalar.int32(reader);
  if (size < 0) throw reader.error(`has a negative size, ${size}`, reader.at - 5);
  return size;
}

/** Senders write a null string or array for an empty one. */
export function readSize(reader: PayloadReader, bound = Number.POSITIVE_INFINITY): number {
  const start = reader.at;
  const size = readNullableSize(reader) ?? 0;
  if (size > bound) throw reader.error(`has a size of ${size}, above its bound of ${bound}`, start);
  return size;
}

export const readString = (reader: PayloadReader): string => reader.text(readSize(reader));

/** The set bits, ascending. Whole groups of 8 bytes are words in the channel's byte order; the rest come lowest first. */
export function readBitSet(reader: PayloadReader): number[] {
  const size = readSize(reader);
  const start = reader.take(size);
  const swapped = reader.little ? 0 : size - (size % 8);
  const bits: number[] = [];
  for (let index = 0; index < size; index++) {
    for (let byte = reader.bytes[start + (index < swapped ? index ^ 7 : index)]; byte !== 0; byte &= byte - 1) {
      reader.expect(1);
      bits.push(index * 8 + 31 - Math.clz32(byte & -byte));
    }
  }
  return bits;
}

/** Where one bit of the BitSet that ends at the cursor lies. */
function traceBit(reader: PayloadReader, size: number, bit: number): void {
  const index = bit >> 3;
  const start = reader.at - size + (!reader.little && index < size - (size % 8) ? index ^ 7 : index);
  reader.trace?.leaf(reader.memberName, "bit", bit, { start, end: start + 1, masks: [1 << (bit & 7)] });
}

export function bitSetType(): WireType {
  return {
    type: "BitSet",
    leastBytes: 1,
    read(reader) {
      const start = reader.at;
      reader.enter("BitSet");
      const bits = readBitSet(reader);
      const size = reader.at - start - (reader.bytes[start] === LONG_SIZE ? 5 : 1);
      for (const [index, bit] of reader.trace ? bits.entries() : []) {
        reader.member(index);
        traceBit(reader, size, bit);
      }
      reader.leave();
      return bits;
    },
  };
}

const STATUS_LABELS = { 0: "OK", 1: "WARNING", 2: "ERROR", 3: "FATAL" };

export function statusType(): WireType {
  const code = leafType("byte", 1, (reader) => {
    const byte = reader.byte();
    if (byte > 3 && byte !== NULL_CODE) throw reader.error(`a status is 0 to 3, not ${byte}`, reader.at - 1);
    return byte === NULL_CODE ? 0 : byte;
  });
  const withText = (text: WireType): WireType =>
    recordType("Status", [
      { name: "type", wire: { ...code, labels: STATUS_LABELS } },
      { name: "message", wire: text },
      { name: "callTree", wire: text },
    ]);
  const full = withText(leafType("string", 0, readString));
  // A lone FF is OK with no strings after it.
  const lone = withText(leafType("string", 0, () => ""));
  return { ...full, read: (reader) => (reader.bytes[reader.at] === NULL_CODE ? lone : full).read(reader) };
}
