// The vocabulary of NetworkTables 4, for both ends of a connection.
import { Encoder } from "@msgpack/msgpack";

export const PROTOCOL_4_1 = "v4.1.networktables.first.wpi.edu";
export const PROTOCOL_4_0 = "networktables.first.wpi.edu";
export const PROTOCOL_CLOCK = "rtt.networktables.first.wpi.edu";

/** The topic id of clock messages. */
export const CLOCK_ID = -1;
/** Timestamp 0 marks a default value, and 1 a value set while offline. Neither is a time. */
export const FIRST_REAL_TIME_US = 2;

export const BOOLEAN = 0;
export const DOUBLE = 1;
export const INT = 2;
export const FLOAT = 3;
export const STRING = 4;
export const BYTES = 5;
/** Added to the number of an element's type. */
export const ARRAY = 16;

const SCALARS = ["boolean", "double", "int", "float", "string"];
const TYPE_NUMBERS = new Map<string, number>([
  ...SCALARS.map((type, number) => [type, number] as const),
  ...SCALARS.map((type, number) => [`${type}[]`, ARRAY + number] as const),
  ["json", STRING],
]);

/** Type strings are an open set: any unknown one is bytes. */
export const typeNumberOf = (type: string): number => TYPE_NUMBERS.get(type) ?? BYTES;

export type Properties = Record<string, unknown>;
export type Scalar = boolean | number | bigint | string;
export type Value = Scalar | readonly Scalar[] | Uint8Array;

export interface SubscribeOptions {
  prefix?: boolean;
  /** Every value, not only the newest of each period. */
  all?: boolean;
  topicsonly?: boolean;
  /** In seconds. */
  periodic?: number;
}

export interface ControlMessage {
  method: string;
  params: Record<string, unknown>;
}

export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** The well-formed entries of a text message. Throws when the text is no JSON array. */
export function parseControlMessages(text: string): ControlMessage[] {
  const entries: unknown = JSON.parse(text);
  if (!Array.isArray(entries)) throw new Error("it is not a JSON array");
  return entries.filter((entry) => isObject(entry) && typeof entry.method === "string" && isObject(entry.params));
}

/** In an update, null deletes a key. */
export const updatedProperties = (properties: Properties, update: Properties): Properties =>
  Object.fromEntries(Object.entries({ ...properties, ...update }).filter(([, value]) => value !== null));

const plain = new Encoder({ useBigInt64: true });
const doubles = new Encoder({ forceIntegerToFloat: true });
const floats = new Encoder({ forceIntegerToFloat: true, forceFloat32: true });

/** With `useBigInt64`, a number beyond 32 bits would be written as a float, which ntcore refuses. */
const asInteger = (value: Scalar): number | bigint =>
  typeof value === "number" && Math.abs(value) < 2 ** 31 ? Math.trunc(value) : BigInt(value);

function encodeBody(typeNumber: number, value: Value): Uint8Array {
  const element = typeNumber % ARRAY;
  if (element === DOUBLE) return doubles.encode(value);
  if (element === FLOAT) return floats.encode(value);
  if (element !== INT) return plain.encode(value);
  return plain.encode(Array.isArray(value) ? value.map(asInteger) : asInteger(value as Scalar));
}

/** One `[id, microseconds, type, value]` of a binary message. */
export function encodeValue(id: number, timeUs: number, typeNumber: number, value: Value): Buffer {
  const head = plain.encode([id, asInteger(Math.round(timeUs)), typeNumber]);
  head[0] += 1; // The array has a fourth element, which another encoder may write.
  return Buffer.concat([head, encodeBody(typeNumber, value)]);
}
