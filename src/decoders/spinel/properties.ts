import table from "../../../schemas/spinel-properties.json" with { type: "json" };
import type { Schema } from "../contract.ts";
import { SchemaError } from "../errors.ts";
import { decodeText } from "../values.ts";
import { parseSignature } from "./signature.ts";

export interface Property {
  id: number;
  name: string;
  /** Missing where the format is not known, or the property has no value. */
  signature?: string;
  /** For the commands whose value is another: `set`, or an item after `remove` and `removed`. */
  set?: string;
  remove?: string;
  /** The co-processor takes forms that no signature can say. A value that does not fit is shown as its bytes. */
  orBytes?: boolean;
  labels?: Record<string, string | undefined>;
}

/** A `.spinel` schema has a line `ID NAME SIGNATURE` for each property, and `//` comments. */
function parseProperties({ name: file, bytes }: Schema): Property[] {
  const text = decodeText(bytes);
  const properties: Property[] = [];
  for (const { 0: line, index } of text.matchAll(/[^\r\n]+/g)) {
    const words = line.split("//")[0].trim().split(/\s+/);
    const [id, name, signature] = words;
    if (id === "") continue;
    if (words.length !== 3 || !/^(\d+|0x[\da-f]+)$/i.test(id) || !/^\w+$/.test(name)) {
      throw SchemaError.at(file, text, index, "expected a property's id, name and signature");
    }
    parseSignature(signature, `${file}, the signature of ${name}`);
    properties.push({ id: Number(id), name, signature });
  }
  return properties;
}

/** OpenThread's properties, and over them those of the schemas. */
export function propertiesById(schemas: readonly Schema[]): Map<number, Property> {
  const all: Property[] = [...table.properties, ...schemas.toReversed().flatMap(parseProperties)];
  return new Map(all.map((property) => [property.id, property]));
}
