import type { Value } from "../../decoders/contract.ts";
import { parseMessages, type TypeExpression } from "../../decoders/mysql/schema.ts";
import { Declarations } from "../../decoders/reading/declarations.ts";
import type { RecordValue } from "../../decoders/values.ts";
import { ByteWriter, utf8 } from "./byte-writer.ts";

const FORMAT_VERSION = 1;

function unsigned(value: number | bigint): Uint8Array {
  const whole = BigInt(value);
  const size = Math.ceil(whole.toString(2).length / 7);
  const writer = new ByteWriter(true);
  if (size > 8) return writer.bytes([0xff]).integer(whole, 8).finish();
  return writer.integer((whole << BigInt(size)) | ((1n << BigInt(size - 1)) - 1n), size).finish();
}

/** Encodes values of the message `name`, with true sizes and every field ignorable. */
export function mysqlEncoder(text: string, name: string): (value: Value) => Uint8Array {
  const messages = new Declarations([{ name, bytes: utf8(text), origin: "file" }], parseMessages);

  /** `lead` is the version or field id, which a message's size counts. */
  function message(type: string, record: RecordValue, lead: Uint8Array): Uint8Array {
    const body = new ByteWriter(true).bytes(unsigned(0));
    for (const [id, field] of messages.require(type).fields.entries()) {
      const value = record[field.name];
      if (value !== undefined) write(body, field.type, value, unsigned(id));
    }
    const others = lead.length + body.length;
    let size = others + 1;
    while (others + unsigned(size).length !== size) size++;
    return new ByteWriter(true).bytes(lead).bytes(unsigned(size)).bytes(body.finish()).finish();
  }

  function write(writer: ByteWriter, type: TypeExpression, value: Value, id: Uint8Array = new Uint8Array()): void {
    if (type.kind === "name" && messages.get(type.name)) {
      writer.bytes(message(type.name, value as RecordValue, id));
      return;
    }
    writer.bytes(id);
    if (type.kind === "name" || type.kind === "enum") {
      writePrimitive(writer, type.kind === "name" ? type.name : "uint", value);
      return;
    }
    const items = value as Value[][];
    if (type.kind !== "array") writer.bytes(unsigned(items.length));
    for (const item of items) {
      if (type.kind === "map") write(writer, type.key, item[0]);
      write(writer, type.kind === "map" ? type.value : type.element, type.kind === "map" ? item[1] : item);
    }
  }

  return (value) => message(name, value as RecordValue, unsigned(FORMAT_VERSION));
}

function writePrimitive(writer: ByteWriter, type: string, value: Value): void {
  if (type === "uint") writer.bytes(unsigned(value as number));
  else if (type === "int") {
    const doubled = BigInt(value as number) * 2n;
    writer.bytes(unsigned(doubled < 0n ? -doubled - 1n : doubled));
  } else if (type === "string") writer.bytes(unsigned(utf8(value).length)).bytes(utf8(value));
  else if (type === "float" || type === "double") writer.float(value, type === "float" ? 4 : 8);
  else writer.integer(value, Number(/\d+/.exec(type)?.[0] ?? 8) / 8);
}
