// The two members that are more than a plain number: bit-fields and text.
import type { Leaf } from "../contract.ts";
import type { Packed } from "../packed.ts";
import type { Primitive } from "../primitives.ts";
import { decodeText, narrowInteger } from "../values.ts";

function bitReader(base: Primitive, size: number, shift: number, width: number): (view: DataView, at: number) => Leaf {
  if (base.kind === "boolean") return (view, at) => (view.getUint8(at) & (1 << shift)) !== 0;
  // Up to 6 bytes are exact in a double.
  if (size <= 6) {
    const [unit, range] = [2 ** shift, 2 ** width];
    return (view, at) => {
      let bits = 0;
      for (let i = size - 1; i >= 0; i--) bits = bits * 256 + view.getUint8(at + i);
      const value = Math.floor(bits / unit) % range;
      return base.signed && value >= range / 2 ? value - range : value;
    };
  }
  return (view, at) => {
    let bits = 0n;
    for (let i = size - 1; i >= 0; i--) bits = (bits << 8n) | BigInt(view.getUint8(at + i));
    bits >>= BigInt(shift);
    return narrowInteger(base.signed ? BigInt.asIntN(width, bits) : BigInt.asUintN(width, bits));
  };
}

/** `shift` counts from the lowest bit of the first byte that the field touches. Signed fields extend their sign. */
export function bitField(type: string, base: Primitive, shift: number, width: number): Packed {
  const size = Math.ceil((shift + width) / 8);
  const bits = ((1n << BigInt(width)) - 1n) << BigInt(shift);
  const masks = Array.from({ length: size }, (_, i) => Number((bits >> BigInt(8 * i)) & 0xffn));
  return {
    kind: base.kind,
    type: `${type}:${width}`,
    size,
    values: 1,
    masks,
    read: bitReader(base, size, shift, width),
  };
}

/** Where the text ends, once padding and a character cut off by the array's end are left out. */
function textEnd(bytes: Uint8Array): number {
  let end = bytes.length;
  while (end > 0 && bytes[end - 1] === 0) end--;
  let lead = end - 1;
  while (lead > 0 && end - lead < 4 && (bytes[lead] & 0xc0) === 0x80) lead--;
  const announced = bytes[lead] >= 0xc0 ? Math.clz32(~bytes[lead] << 24) : 1;
  return lead + announced > end ? lead : end;
}

export function charArray(length: number | undefined): Packed {
  const size = length ?? 1;
  return {
    kind: "text",
    type: length === undefined ? "char" : `char[${length}]`,
    size,
    values: 1,
    read(view, at) {
      const bytes = new Uint8Array(view.buffer, view.byteOffset + at, size);
      return decodeText(bytes.subarray(0, textEnd(bytes)));
    },
  };
}
