import type { Declarations } from "../reading/declarations.ts";
import { countedList, fixedList, isScalar, leafType, scalarType, type WireType } from "../reading/wire-type.ts";
import { unzigzag } from "../reading/zigzag.ts";
import { readOddWidth, readUnsigned } from "./integers.ts";
import { MessageType } from "./message.ts";
import type { MessageDeclaration, TypeExpression } from "./schema.ts";

function primitiveType(name: string): WireType | undefined {
  if (name === "uint") return leafType(name, 1, readUnsigned);
  if (name === "int") return leafType(name, 1, (reader) => unzigzag(readUnsigned(reader)));
  if (name === "string") return leafType(name, 1, (reader) => reader.text(readUnsigned(reader)));
  if (name === "float") return scalarType(name, "float32");
  if (name === "double") return scalarType(name, "float64");
  if (isScalar(name) && !name.startsWith("float")) return scalarType(name, name);
  if (!/^u?int(24|48)$/.test(name)) return undefined;
  const [size, signed] = [Number(name.slice(-2)) / 8, name.startsWith("i")];
  return leafType(name, size, (reader) => readOddWidth(reader, size, signed));
}

function enumType(labels: Record<string, string>, largest: bigint): WireType {
  const wire = leafType("enum", 1, (reader) => {
    const start = reader.at;
    const value = readUnsigned(reader);
    if (value > largest) throw reader.error(`${value} is above the enum's largest value, ${largest}`, start);
    return value;
  });
  return { ...wire, labels };
}

function pairType(key: WireType, value: WireType): WireType {
  const type = `${key.type},${value.type}`;
  return {
    type,
    leastBytes: key.leastBytes + value.leastBytes,
    child: (name) => (name === "0" ? key : value),
    read(reader) {
      reader.enter(type);
      reader.expect(2);
      reader.member(0);
      const first = key.read(reader);
      reader.member(1);
      const second = value.read(reader);
      reader.leave();
      return reader.tuple([first, second]);
    },
  };
}

export function compileMessage(
  name: string,
  messages: Declarations<MessageDeclaration>,
): { root: MessageType; source: string } {
  const root = new MessageType(name);
  const compiled = new Map([[messages.require(name), root]]);

  function compile(type: TypeExpression, owner: MessageDeclaration): WireType {
    switch (type.kind) {
      case "enum":
        return enumType(type.labels, type.largest);
      case "map": {
        const pair = pairType(compile(type.key, owner), compile(type.value, owner));
        return countedList(`map<${pair.type}>`, pair, readUnsigned);
      }
      case "array": {
        const element = compile(type.element, owner);
        return fixedList(`array<${element.type},${type.length}>`, element, type.length);
      }
      case "name":
        return primitiveType(type.name) ?? nestedMessage(type.name, owner, type.at);
      default: {
        const element = compile(type.element, owner);
        return countedList(`${type.kind}<${element.type}>`, element, readUnsigned);
      }
    }
  }

  function nestedMessage(nestedName: string, owner: MessageDeclaration, at: number): MessageType {
    const declared = messages.get(nestedName);
    if (!declared) throw owner.error(messages.whyMissing(nestedName), at);
    const message = compiled.get(declared) ?? new MessageType(nestedName);
    compiled.set(declared, message);
    return message;
  }

  // The loop also visits the messages that it adds.
  for (const [declared, message] of compiled) {
    for (const field of declared.fields) message.fields.push({ name: field.name, wire: compile(field.type, declared) });
  }
  return { root, source: [...compiled.keys()].map(({ source }) => source).join("\n\n") };
}
