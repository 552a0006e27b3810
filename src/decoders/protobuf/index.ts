import type { ChannelContext, ChannelDecoder, Decoder, SchemaLookup } from "../contract.ts";
import { SchemaError } from "../errors.ts";
import { Declarations, parsedOnce } from "../reading/declarations.ts";
import { wholePayload } from "../reading/whole-payload.ts";
import { type Declared, type FieldDescriptor, IMPLICIT_PRESENCE, parseDescriptors } from "./descriptors.ts";
import { type ProtoField, ProtoMessage, typeOfField } from "./message.ts";
import { SCALARS, TYPE } from "./wire.ts";

const PREFIX = "proto:";
/** The type of the channels that carry schemas. Their hundreds of members are nobody's telemetry. */
const DESCRIPTOR_TYPE = "proto:FileDescriptorProto";
const REPEATED_LABEL = 3;

type MessageDeclared = Extract<Declared, { fields: unknown }>;

const parse = parsedOnce(parseDescriptors);
const typesOf = (schemas: SchemaLookup): Declarations<Declared> => new Declarations(schemas("proto"), parse);

/** A name without a leading dot is looked for in each enclosing scope. */
function resolve(types: Declarations<Declared>, typeName: string, scope: string): Declared {
  if (typeName.startsWith(".")) return types.require(typeName.slice(1));
  for (const parts = scope.split("."); parts.length > 0; parts.pop()) {
    const found = types.get([...parts, typeName].join("."));
    if (found) return found;
  }
  return types.require(typeName);
}

function outlineOf({ type, fields }: ProtoMessage): string {
  const lines = [...fields].map(([number, field]) => `  ${typeOfField(field)} ${field.name} = ${number};\n`);
  return `message ${type} {\n${lines.join("")}}`;
}

function open({ type, schemas }: ChannelContext): ChannelDecoder {
  const types = typesOf(schemas);
  const compiled = new Map<MessageDeclared, ProtoMessage>();

  function messageFor(declared: MessageDeclared): ProtoMessage {
    const message = compiled.get(declared) ?? new ProtoMessage(declared.name);
    message.isMapEntry = declared.isMapEntry;
    compiled.set(declared, message);
    return message;
  }

  function contentOf(field: FieldDescriptor, owner: string): Pick<ProtoField, "type" | "content" | "labels"> {
    const named = field.typeName ? resolve(types, field.typeName, owner) : undefined;
    if (named && "fields" in named) return { type: named.name, content: messageFor(named) };
    const content = SCALARS[named ? TYPE.int32 : (field.type ?? 0)];
    if (!content) throw new SchemaError(`the field ${field.name} of ${owner} has no known type`);
    return { type: named?.name ?? content.name, content, labels: named?.labels };
  }

  const declaredRoot = types.require(type.slice(PREFIX.length));
  if (!("fields" in declaredRoot)) throw new SchemaError(`${declaredRoot.name} is an enum, not a message`);
  const root = messageFor(declaredRoot);
  // The loop also visits the messages that it adds.
  for (const [declared, message] of compiled) {
    const oneofs = new Map<number | undefined, string[]>();
    for (const field of declared.fields) {
      const { name = "", number = 0, oneofIndex } = field;
      const presence = field.options?.features?.presence;
      const implicit = presence === undefined ? declared.implicitPresence : presence === IMPLICIT_PRESENCE;
      const oneof = oneofIndex === undefined ? undefined : (oneofs.get(oneofIndex) ?? []);
      oneof?.push(name);
      if (oneof) oneofs.set(oneofIndex, oneof);
      const repeated = field.label === REPEATED_LABEL;
      message.fields.set(number, {
        name,
        ...contentOf(field, declared.name),
        repeated,
        hasPresence: !implicit || !!oneof,
        oneof,
      });
    }
    refuseContradictions(message);
  }
  const outlines = [...compiled.values()].filter(({ isMapEntry }) => !isMapEntry).map(outlineOf);
  return wholePayload(root, true, outlines.join("\n\n"));
}

/** What protoc never writes, and the reader relies on not meeting. */
function refuseContradictions({ type, fields, isMapEntry }: ProtoMessage): void {
  const all = [...fields.values()];
  if (new Set(all.map(({ name }) => name)).size < all.length)
    throw new SchemaError(`${type} has two fields of one name`);
  if (all.some(({ repeated, oneof }) => repeated && oneof))
    throw new SchemaError(`${type} has a repeated field in a oneof`);
  const key = fields.get(1);
  const hasPlainKey = key?.name === "key" && !key.repeated && !(key.content instanceof ProtoMessage);
  if (isMapEntry && !hasPlainKey) throw new SchemaError(`the map entry ${type} has no plain key`);
}

export const protobufDecoder: Decoder = {
  name: "protobuf",
  accepts: (type) => type.startsWith(PREFIX) && type !== DESCRIPTOR_TYPE,
  open,
  languages: [{ name: "proto", extension: ".desc", binary: true }],
  suggestTypes: (schemas) =>
    typesOf(schemas)
      .suggestions((declared) => "fields" in declared && !declared.isMapEntry)
      .map((name) => PREFIX + name),
};
