// PhotonVision's `photonstruct`: WPILib's struct language with optional members and arrays of variable length.
import table from "../../../schemas/photonvision.json" with { type: "json" };
import type { ChannelContext, ChannelDecoder, Decoder, Schema, SchemaLookup } from "../contract.ts";
import { SchemaError } from "../errors.ts";
import { MAX_DEPTH } from "../limits.ts";
import { SchemaScanner } from "../reading/schema-scanner.ts";
import { wholePayload } from "../reading/whole-payload.ts";
import { countedList, isScalar, type Member, recordType, scalarType, type WireType } from "../reading/wire-type.ts";
import { wpilibStructs } from "./wpilib-structs.ts";

const LANGUAGE = "photonstruct";
const PREFIX = `${LANGUAGE}:`;

/** A name ends in the hash of its schema, so a built-in one is never a guess. PhotonLib for Python publishes none. */
function schemasByName(schemas: SchemaLookup): Map<string, Schema> {
  const builtIn = Object.entries(table.schemas).map(
    ([name, text]): Schema => ({ name, bytes: new TextEncoder().encode(text), origin: "file" }),
  );
  return new Map([...builtIn, ...schemas(LANGUAGE)].map((schema) => [schema.name, schema]));
}

const optionalType = (wire: WireType): WireType => ({
  ...wire,
  leastBytes: 1,
  read: (reader) => (reader.byte() === 0 ? reader.leaf(wire.type, null, reader.at - 1) : wire.read(reader)),
});

function acceptArraySuffix(scanner: SchemaScanner): boolean {
  if (!scanner.accept("[")) return false;
  scanner.expect("?");
  scanner.expect("]");
  return true;
}

function open(channel: ChannelContext): ChannelDecoder {
  const schemas = schemasByName(channel.schemas);
  const wpilibStruct = wpilibStructs(channel.schemas);
  const compiled = new Map<string, WireType>();
  const sources: string[] = [];

  function compile(name: string, chain: string[], refuse: (reason: string) => SchemaError): WireType {
    const known = compiled.get(name);
    if (known) return known;
    const schema = schemas.get(name);
    if (!schema) throw refuse(`there is no schema for ${PREFIX}${name}`);
    if (chain.includes(name)) throw refuse(`${name} holds itself`);
    if (chain.length >= MAX_DEPTH) throw refuse(`types are nested more than ${MAX_DEPTH} levels deep`);
    const scanner = new SchemaScanner(schema);
    sources.push(`${name}\n  ${scanner.text.replace(/;\s*(?=\S)/g, ";\n  ")}`);
    const members: Member[] = [];
    const names = new Set<string>();
    while (scanner.token) {
      if (!scanner.accept(";")) members.push(parseMember(scanner, names, [...chain, name]));
    }
    const wire = recordType(name.split(":")[0], members);
    compiled.set(name, wire);
    return wire;
  }

  /** `optional T a` and `T a[?]`; early versions wrote `T? a` and `T[?] a`. */
  function parseMember(scanner: SchemaScanner, names: Set<string>, chain: string[]): Member {
    let optional = scanner.accept("optional");
    const at = scanner.at;
    const refuse = (reason: string): SchemaError => scanner.error(reason, at);
    const type = scanner.identifier("a type");
    let wire: WireType;
    if (scanner.accept(":")) wire = compile(`${type}:${scanner.match(/^\w+$/, "a hash")}`, chain, refuse);
    else wire = isScalar(type) ? scalarType(type, type) : wpilibStruct(type, refuse);
    optional = scanner.accept("?") || optional;
    let isArray = acceptArraySuffix(scanner);
    const name = scanner.newName("a member's name", names);
    isArray ||= acceptArraySuffix(scanner);
    if (scanner.token) scanner.expect(";");
    if (optional && isArray) throw refuse("a member cannot be both optional and an array");
    if (isArray) return { name, wire: countedList(`${wire.type}[?]`, wire, (reader) => reader.byte()) };
    return { name, wire: optional ? optionalType(wire) : wire };
  }

  const root = compile(channel.type.slice(PREFIX.length), [], (reason) => new SchemaError(reason));
  return wholePayload(root, true, sources.join("\n\n"));
}

export const photonDecoder: Decoder = {
  name: LANGUAGE,
  accepts: (type) => type.startsWith(PREFIX),
  open,
  languages: [{ name: LANGUAGE }, { name: "struct" }],
  suggestTypes: (schemas) => [...schemasByName(schemas).keys()].map((name) => PREFIX + name),
};
