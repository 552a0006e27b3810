import type { Value } from "../../decoders/contract.ts";
import { type Field, parseSignature } from "../../decoders/spinel/signature.ts";
import { ByteWriter, utf8 } from "./byte-writer.ts";

const VALUE_IS = 6;

function ipv6Bytes(text: string): number[] {
  const [head, tail = []] = text.split("::").map((half) => (half ? half.split(":") : []));
  const groups = [...head, ...new Array<string>(8 - head.length - tail.length).fill("0"), ...tail];
  return groups.map((group) => Number.parseInt(group, 16)).flatMap((group) => [group >> 8, group & 0xff]);
}

function writeField(writer: ByteWriter, { type, fields, item, leastBytes }: Field, value: Value): void {
  const [code] = type;
  if (item) {
    for (const one of value as Value[]) writer.bytes(pack(item, item.length === 1 ? [one] : (one as Value[])));
  } else if (fields || code === "d") {
    const content = fields ? pack(fields, value as Value[]) : (value as Uint8Array);
    writer.integer(content.length, 2).bytes(content);
  } else if (code === "D") writer.bytes(value as Uint8Array);
  else if (code === "U") writer.bytes([...utf8(value), 0]);
  else if (code === "i") writer.base128(value as number);
  else if (code === "6") writer.bytes(ipv6Bytes(value as string));
  else if (code === "E" || code === "e") writer.bytes((value as string).split(":").map((pair) => Number(`0x${pair}`)));
  else writer.integer(value, leastBytes);
}

function pack(fields: Field[], values: Value[]): Uint8Array {
  const writer = new ByteWriter(true);
  for (const [index, field] of fields.entries()) writeField(writer, field, values[index]);
  return writer.finish();
}

export const packSpinel = (signature: string, values: Value[]): Uint8Array => pack(parseSignature(signature), values);

/** An unsolicited frame that gives a property's value. */
export const spinelValueIs = (property: number, signature: string, values: Value[]): Uint8Array =>
  packSpinel(`Cii${signature}`, [0x80, VALUE_IS, property, ...values]);
