// Descriptors are protobuf messages themselves, so they are read with the part of descriptor.proto that matters here.
import type { Schema } from "../contract.ts";
import { messageOf, SchemaError } from "../errors.ts";
import { MAX_SCHEMA_BYTES } from "../limits.ts";
import { PayloadReader } from "../reading/payload-reader.ts";
import { ProtoMessage } from "./message.ts";
import { type ProtoScalar, SCALARS, TYPE } from "./wire.ts";

type Options = { features?: { presence?: number }; mapEntry?: boolean };

export interface FieldDescriptor {
  name?: string;
  number?: number;
  label?: number;
  type?: number;
  typeName?: string;
  oneofIndex?: number;
  options?: Options;
}

interface EnumDescriptor {
  name?: string;
  values: { name?: string; number?: number }[];
}

interface Scope {
  messages: MessageDescriptor[];
  enums: EnumDescriptor[];
  options?: Options;
}

interface MessageDescriptor extends Scope {
  name?: string;
  fields: FieldDescriptor[];
}

interface FileDescriptor extends Scope {
  package?: string;
  syntax?: string;
}

/** Each field is `name:number:type`, with `[]` after a repeated one. */
const DESCRIPTOR_PROTO = {
  Set: "files:1:File[]",
  File: "package:2:string messages:4:Message[] enums:5:Enum[] options:8:FileOptions syntax:12:string",
  Message: "name:1:string fields:2:Field[] messages:3:Message[] enums:4:Enum[] options:7:MessageOptions",
  Field:
    "name:1:string number:3:int32 label:4:int32 type:5:int32 typeName:6:string options:8:FieldOptions oneofIndex:9:int32",
  Enum: "name:1:string values:2:EnumValue[]",
  EnumValue: "name:1:string number:2:int32",
  FileOptions: "features:50:Features",
  MessageOptions: "mapEntry:7:bool",
  FieldOptions: "features:21:Features",
  Features: "presence:1:int32",
};

function descriptorType(root: keyof typeof DESCRIPTOR_PROTO): ProtoMessage {
  const messages = new Map(Object.keys(DESCRIPTOR_PROTO).map((name) => [name, new ProtoMessage(name)]));
  for (const [owner, fields] of Object.entries(DESCRIPTOR_PROTO)) {
    for (const [, name, number, type, list] of fields.matchAll(/(\w+):(\d+):(\w+)(\[])?/g)) {
      const content = messages.get(type) ?? (SCALARS[TYPE[type as keyof typeof TYPE]] as ProtoScalar);
      messages.get(owner)?.fields.set(Number(number), { name, type, content, repeated: !!list, hasPresence: true });
    }
  }
  return messages.get(root) as ProtoMessage;
}

export type Declared = { name: string } & (
  | { labels: Record<string, string> }
  | { fields: FieldDescriptor[]; isMapEntry: boolean; implicitPresence: boolean }
);

export const IMPLICIT_PRESENCE = 2;

function declarationsIn(scope: Scope, prefix: string, implicitPresence: boolean): Declared[] {
  const enums = scope.enums.map(({ name, values }) => ({
    name: prefix + name,
    labels: Object.fromEntries(values.toReversed().map((value) => [value.number ?? 0, value.name ?? ""])),
  }));
  const messages = scope.messages.flatMap((message): Declared[] => [
    { name: prefix + message.name, fields: message.fields, isMapEntry: !!message.options?.mapEntry, implicitPresence },
    ...declarationsIn(message, `${prefix}${message.name}.`, implicitPresence),
  ]);
  return [...enums, ...messages];
}

function readFiles({ name, bytes, origin }: Schema): FileDescriptor[] {
  if (bytes.length > MAX_SCHEMA_BYTES) throw new SchemaError(`${name} is longer than ${MAX_SCHEMA_BYTES} bytes`);
  try {
    // A robot publishes each file's descriptor by itself, and protoc writes a set of them.
    const read: unknown = descriptorType(origin === "file" ? "Set" : "File").read(new PayloadReader(bytes, true));
    return origin === "file" ? (read as { files: FileDescriptor[] }).files : [read as FileDescriptor];
  } catch (error) {
    throw new SchemaError(`${name} is not a protobuf descriptor: ${messageOf(error)}`);
  }
}

export const parseDescriptors = (schema: Schema): Declared[] =>
  readFiles(schema).flatMap((file) => {
    const implicitPresence = file.syntax === "proto3" || file.options?.features?.presence === IMPLICIT_PRESENCE;
    return declarationsIn(file, file.package ? `${file.package}.` : "", implicitPresence);
  });
