import type { Value } from "../../decoders/contract.ts";
import { Declarations } from "../../decoders/reading/declarations.ts";
import type { RecordValue } from "../../decoders/values.ts";
import { TypeHasher } from "../../decoders/zcm/hash.ts";
import { type Dialect, type MemberDeclaration, parseTypes } from "../../decoders/zcm/schema.ts";
import { ByteWriter, utf8 } from "./byte-writer.ts";

/** Encodes values of the type `name` as the default build of zcm-gen, or lcm-gen, would. */
export function zcmEncoder(dialect: Dialect, text: string, name: string, little = false): (value: Value) => Uint8Array {
  const types = new Declarations([{ name, bytes: utf8(text), origin: "file" }], (schema) =>
    parseTypes(schema, dialect),
  );
  const hasher = new TypeHasher(types, { hashTypeName: dialect === "zcm", hashMemberNames: dialect === "lcm" });
  const hash = new ByteWriter(false).integer(hasher.hash(types.require(name)), 8).finish();

  function writeMember(writer: ByteWriter, member: MemberDeclaration, value: Value | undefined): void {
    const { type, width, primitive } = member;
    if (Array.isArray(value)) for (const element of value) writeMember(writer, member, element);
    else if (width) writer.bits(value, Math.abs(width));
    else if (!primitive) writeStruct(writer, type, value as RecordValue);
    else if (type === "string") writer.integer(utf8(value).length + 1, 4).bytes([...utf8(value), 0]);
    else if (type === "float" || type === "double") writer.float(value, type === "float" ? 4 : 8);
    else writer.integer(value, Number(/\d+/.exec(type)?.[0] ?? 8) / 8);
  }

  function writeStruct(writer: ByteWriter, type: string, record: RecordValue): ByteWriter {
    for (const member of types.require(type).members) {
      writeMember(member.width ? writer : writer.bytes([]), member, record[member.name]);
    }
    return writer.bytes([]);
  }

  return (value) => writeStruct(new ByteWriter(little).bytes(hash), name, value as RecordValue).finish();
}
