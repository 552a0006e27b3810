import { ByteWriter, utf8 } from "./byte-writer.ts";

const DOUBLE_TYPE = 1;

function delimited(number: number, ...parts: Uint8Array[]): Uint8Array {
  const content = parts.flatMap((part) => [...part]);
  return new ByteWriter(true)
    .base128(number * 8 + 2)
    .base128(content.length)
    .bytes(content)
    .finish();
}

const varint = (number: number, value: number): Uint8Array =>
  new ByteWriter(true)
    .base128(number * 8)
    .base128(value)
    .finish();

/** The FileDescriptorProto of a file with one message, whose fields are doubles numbered from 1. */
export function descriptorOfDoubles(file: string, packageName: string, message: string, fields: string[]): Uint8Array {
  const described = fields.map((name, index) =>
    delimited(2, delimited(1, utf8(name)), varint(3, index + 1), varint(4, 1), varint(5, DOUBLE_TYPE)),
  );
  return new ByteWriter(true)
    .bytes(delimited(1, utf8(file)))
    .bytes(delimited(2, utf8(packageName)))
    .bytes(delimited(4, delimited(1, utf8(message)), ...described))
    .bytes(delimited(12, utf8("proto3")))
    .finish();
}

export function messageOfDoubles(values: number[]): Uint8Array {
  const writer = new ByteWriter(true);
  for (const [index, value] of values.entries()) if (value !== 0) writer.base128((index + 1) * 8 + 1).float(value, 8);
  return writer.finish();
}
