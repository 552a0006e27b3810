import type { PayloadReader } from "../reading/payload-reader.ts";
import { leafType, readScalar, type Scalar, scalarType, type WireType } from "../reading/wire-type.ts";
import { toHex } from "../values.ts";

const LARGEST_PACKED = 2_097_151;
/** Longer forms than needed are accepted, up to this. */
const MOST_PACKED_BYTES = 5;

export function readPacked(reader: PayloadReader): number {
  const start = reader.at;
  let value = 0;
  for (let scale = 1; reader.at - start < MOST_PACKED_BYTES; scale *= 128) {
    const byte = reader.byte();
    value += (byte & 0x7f) * scale;
    if (byte >= 0x80) continue;
    if (value > LARGEST_PACKED) throw reader.error(`the packed integer ${value} is above ${LARGEST_PACKED}`, start);
    return value;
  }
  throw reader.error(`a packed integer is longer than ${MOST_PACKED_BYTES} bytes`, start);
}

function readBoolean(reader: PayloadReader): boolean {
  const byte = reader.byte();
  if (byte > 1) throw reader.error(`a boolean is 0 or 1, not ${byte}`, reader.at - 1);
  return byte === 1;
}

/** As strict as OpenThread, which checks lead and continuation bytes and nothing more. */
function readUtf8(reader: PayloadReader): string {
  const { bytes } = reader;
  const nul = bytes.indexOf(0, reader.at);
  if (nul < 0 || nul >= reader.end) throw reader.error("the string has no closing NUL");
  for (let at = reader.at; at < nul; ) {
    const leadingOnes = Math.clz32(~(bytes[at] << 24));
    let valid = leadingOnes !== 1 && leadingOnes <= 4;
    for (let extra = 1; extra < leadingOnes; extra++) valid &&= (bytes[at + extra] & 0xc0) === 0x80;
    if (!valid) throw reader.error("the string is not UTF-8", at);
    at += leadingOnes || 1;
  }
  const text = reader.text(nul - reader.at);
  reader.take(1);
  return text;
}

/** RFC 5952: the longest run of two or more zero groups becomes "::", the first on a tie. */
function readIpv6(reader: PayloadReader): string {
  const start = reader.take(16);
  const groups: string[] = [];
  let [zeros, longest, longestEnd] = [0, 1, 0];
  for (let index = 0; index < 8; index++) {
    const group = reader.view.getUint16(start + index * 2);
    groups.push(group.toString(16));
    zeros = group === 0 ? zeros + 1 : 0;
    if (zeros > longest) [longest, longestEnd] = [zeros, index + 1];
  }
  if (longest === 1) return groups.join(":");
  return `${groups.slice(0, longestEnd - longest).join(":")}::${groups.slice(longestEnd).join(":")}`;
}

const euiType = (type: string, size: number): WireType =>
  leafType(type, size, (reader) => toHex(reader.blob(size)).replace(/..(?!$)/g, "$&:"));

const SCALARS: Record<string, Scalar | undefined> = {
  C: "uint8",
  c: "int8",
  S: "uint16",
  s: "int16",
  L: "uint32",
  l: "int32",
  X: "uint64",
  x: "int64",
};

/** The type of one character of a signature. */
export function primitiveType(code: string): WireType | undefined {
  const scalar = SCALARS[code];
  if (scalar) return scalarType(`${code} (${scalar})`, scalar);
  switch (code) {
    case "b":
      return leafType("b (bool)", 1, readBoolean);
    case "i":
      return leafType("i (packed uint)", 1, readPacked);
    case "6":
      return leafType("6 (IPv6)", 16, readIpv6);
    case "E":
      return euiType("E (EUI-64)", 8);
    case "e":
      return euiType("e (EUI-48)", 6);
    case "U":
      return leafType("U (text)", 1, readUtf8);
    case "d":
      return leafType("d (data)", 2, (reader) => reader.blob(readScalar.uint16(reader)));
    case "D":
      return leafType("D (data)", 0, (reader) => reader.blob(reader.left));
    default:
      return undefined;
  }
}
