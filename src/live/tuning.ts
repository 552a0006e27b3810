import type { Endpoint } from "../networktables/addresses.ts";
import type { Scalar } from "../networktables/protocol.ts";
import type { Topic } from "../networktables/topic-table.ts";
import { writeValue } from "../networktables/write-value.ts";

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** Strict, because a robot acts on it: an empty field is not 0, and `1,5` is neither 1 nor 15. */
function parseValue({ name, type }: Topic, text: string): Scalar {
  const word = text.trim();
  const refuse = (wanted: string): never => {
    throw new Error(`${name} takes ${wanted}, not "${text}"`);
  };
  switch (type) {
    case "string":
      return text;
    case "boolean":
      return /^(true|false)$/i.test(word) ? word.toLowerCase() === "true" : refuse("true or false");
    case "int":
      return /^[+-]?\d+$/.test(word) && BigInt.asIntN(64, BigInt(word)) === BigInt(word)
        ? BigInt(word)
        : refuse("a whole number of at most 64 bits");
    case "double":
    case "float": {
      const value = type === "float" ? Math.fround(Number(word)) : Number(word);
      return DECIMAL.test(word) && Number.isFinite(value) ? value : refuse("a finite number such as 0.25");
    }
    default:
      throw new Error(`${name} is a ${type}: only numbers, booleans and strings can be set`);
  }
}

function shortestFloat(value: number): number {
  for (let digits = 1; digits < 9; digits++) {
    const rounded = Number(value.toPrecision(digits));
    if (Math.fround(rounded) === value) return rounded;
  }
  return value;
}

function formatValue(type: string, payload: Uint8Array): string {
  const bytes = Buffer.from(payload);
  if (type === "boolean") return String(bytes[0] !== 0);
  if (type === "int") return String(bytes.readBigInt64LE());
  if (type === "float") return String(shortestFloat(bytes.readFloatLE()));
  return type === "double" ? String(bytes.readDoubleLE()) : bytes.toString();
}

/** Sets a topic from what the user typed. Gives the value that the server then holds, if it keeps one. */
export async function tune(endpoint: Endpoint, topic: Topic, text: string): Promise<string | undefined> {
  const held = await writeValue(endpoint, topic, parseValue(topic, text));
  return held && formatValue(topic.type, held);
}
