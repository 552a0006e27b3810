import type { SchemaLookup } from "../contract.ts";
import type { SchemaError } from "../errors.ts";
import type { Packed } from "../packed.ts";
import { fixedList, memberNamed, scalarType, type WireType } from "../reading/wire-type.ts";
import { builtInSchema } from "../struct/built-in.ts";
import { StructLayouts } from "../struct/layout.ts";
import { decodeText, newRecord } from "../values.ts";

function wireOf(layout: Packed, known: Map<Packed, WireType>): WireType {
  const wire = known.get(layout) ?? convert(layout, known);
  known.set(layout, wire);
  return wire;
}

function convert(layout: Packed, known: Map<Packed, WireType>): WireType {
  const { type, size, labels, unit } = layout;
  if (layout.kind === "list") return fixedList(type, wireOf(layout.element, known), layout.length);
  if (layout.kind !== "record") {
    const read: WireType["read"] = (reader) => {
      const start = reader.take(size);
      const value = layout.read(reader.view, start);
      reader.trace?.leaf(reader.memberName, type, value, { start, end: reader.at, masks: layout.masks });
      return value;
    };
    return { type, labels, unit, leastBytes: size, read };
  }
  const members = [...layout.members].map(([name, member]) => ({
    ...member,
    name,
    wire: wireOf(member.layout, known),
  }));
  return {
    type,
    leastBytes: size,
    child: (name) => memberNamed(members, name),
    read(reader) {
      const record = newRecord();
      const start = reader.take(size);
      reader.enter(type, start);
      reader.expect(members.length);
      for (const { name, offset, wire } of members) {
        reader.at = start + offset;
        reader.member(name);
        record[name] = wire.read(reader);
      }
      reader.at = start + size;
      reader.leave();
      return record;
    },
  };
}

/** Finds the WPILib types, such as Transform3d, that a Photon type holds. */
export function wpilibStructs(schemas: SchemaLookup): (name: string, refuse: (why: string) => SchemaError) => WireType {
  const layouts = new StructLayouts((name) => {
    const given = schemas("struct").find((schema) => schema.name === name);
    return given ? decodeText(given.bytes) : builtInSchema(name, false);
  });
  const known = new Map<Packed, WireType>();
  return (name, refuse) => {
    if (name === "float" || name === "double") return scalarType(name, name === "float" ? "float32" : "float64");
    return wireOf(layouts.of(name, refuse), known);
  };
}
