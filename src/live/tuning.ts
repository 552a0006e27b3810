import type { Connection } from "../networktables/connection.ts";
import type { Scalar } from "../networktables/protocol.ts";
import type { Topic } from "../networktables/topic-table.ts";
import { tunableOf } from "../networktables/tunables.ts";
import { type Heard, readValue, writeValue } from "../networktables/write-value.ts";
import type { Tuned } from "./messages.ts";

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

function stringsIn(payload: Uint8Array): string[] {
  const bytes = Buffer.from(payload);
  const strings: string[] = [];
  for (let at = 4; at < bytes.length; at += 4 + bytes.readUInt32LE(at)) {
    strings.push(bytes.toString("utf8", at + 4, at + 4 + bytes.readUInt32LE(at)));
  }
  return strings;
}

/** Sets a topic from what the user typed, and tells what the robot shows of it. */
export async function tune({ endpoint, topics }: Connection, name: string, text: string): Promise<Tuned> {
  const { shown, written, options } = tunableOf(topics, name);
  const value = parseValue(shown, text);
  if (options) {
    // A chooser repeats any name that it is sent, and then runs its default.
    const offered = stringsIn((await readValue(endpoint, options)) ?? new Uint8Array());
    if (!offered.includes(text)) throw new Error(`${name} has no option "${text}". It has: ${offered.join(", ")}`);
  }
  const wanted = String(shown.type === "float" ? shortestFloat(Number(value)) : value);
  const answers = written !== shown.name;
  // A plain tunable of 2027 publishes what it takes too, but ntcore drops that as a repeat of the client's value.
  const isTaken = ({ payload, isOurs }: Heard): boolean =>
    (answers || shown.properties.mutable === true) && !isOurs && formatValue(shown.type, payload) === wanted;
  // Retained, as Glass does it, so that other dashboards show the choice after this connection has gone.
  const properties = options ? { retained: true } : {};
  const heard = await writeValue(endpoint, { name: written, properties, value }, shown, answers ? isTaken : () => true);
  if (!heard) return { outcome: "sent" };
  const held = formatValue(shown.type, heard.payload);
  return { outcome: isTaken(heard) ? "taken" : held === wanted ? "sent" : "differs", held };
}
