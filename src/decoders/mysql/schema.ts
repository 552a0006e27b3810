// The wire holds no types, so they come from a small language of Pitscope's own.
import type { Schema } from "../contract.ts";
import type { SchemaError } from "../errors.ts";
import { MAX_DEPTH } from "../limits.ts";
import { SchemaScanner } from "../reading/schema-scanner.ts";

export type TypeExpression =
  | { kind: "name"; name: string; at: number }
  | { kind: "enum"; labels: Record<string, string>; largest: bigint }
  | { kind: "vector" | "set"; element: TypeExpression }
  | { kind: "array"; element: TypeExpression; length: number }
  | { kind: "map"; key: TypeExpression; value: TypeExpression };

export interface MessageDeclaration {
  name: string;
  /** A field's id is its index. */
  fields: { name: string; type: TypeExpression }[];
  source: string;
  error(reason: string, at: number): SchemaError;
}

const UNSIGNED = /^(\d{1,20}|0x[\da-f]{1,16})$/i;
const RESERVED = /^(u?int(8|16|24|32|48|64)?|bool|float|double|string|enum|vector|set|array|map)$/;

function parseEnum(scanner: SchemaScanner): TypeExpression {
  const labels: Record<string, string> = {};
  const names = new Set<string>();
  let largest = 0n;
  scanner.expect("{");
  do {
    const name = scanner.newName("an enum value's name", names);
    scanner.expect("=");
    const value = BigInt(scanner.match(UNSIGNED, "an integer of 0 or more"));
    labels[String(value)] ??= name;
    if (value > largest) largest = value;
  } while (scanner.accept(",") && scanner.token !== "}");
  scanner.expect("}");
  return { kind: "enum", labels, largest };
}

function parseType(scanner: SchemaScanner, depth: number): TypeExpression {
  const at = scanner.at;
  if (depth >= MAX_DEPTH) throw scanner.error(`types are nested more than ${MAX_DEPTH} levels deep`);
  const kind = scanner.identifier("a type");
  if (kind === "enum") return parseEnum(scanner);
  if (kind !== "vector" && kind !== "set" && kind !== "array" && kind !== "map")
    return { kind: "name", name: kind, at };

  scanner.expect("<");
  const element = parseType(scanner, depth + 1);
  let container: TypeExpression;
  if (kind === "vector" || kind === "set") container = { kind, element };
  else {
    scanner.expect(",");
    container =
      kind === "map"
        ? { kind, key: element, value: parseType(scanner, depth + 1) }
        : { kind, element, length: Number(scanner.match(/^[1-9]\d{0,14}$/, "a length of 1 or more")) };
  }
  scanner.expect(">");
  return container;
}

export function parseMessages(schema: Schema): MessageDeclaration[] {
  const scanner = new SchemaScanner(schema);
  const messages: MessageDeclaration[] = [];
  const messageNames = new Set<string>();
  while (scanner.token) {
    const start = scanner.at;
    scanner.expect("message");
    if (RESERVED.test(scanner.token)) throw scanner.error(`"${scanner.token}" is a built-in type`);
    const name = scanner.newName("a message's name", messageNames);
    scanner.expect("{");
    const fields: MessageDeclaration["fields"] = [];
    const fieldNames = new Set<string>();
    while (scanner.token !== "}") {
      const type = parseType(scanner, 0);
      fields.push({ name: scanner.newName("a field's name", fieldNames), type });
      scanner.expect(";");
    }
    const source = scanner.text.slice(start, scanner.at + 1);
    scanner.next();
    scanner.accept(";");
    messages.push({ name, fields, source, error: (reason, at) => scanner.error(reason, at) });
  }
  return messages;
}
