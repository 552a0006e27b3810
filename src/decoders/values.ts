import type { Value } from "./contract.ts";

export type RecordValue = { [member: string]: Value | undefined };

const LARGEST_EXACT = 2n ** 53n;

/** A `number` where that is exact, as the contract asks. */
export const narrowInteger = (value: bigint): number | bigint =>
  value >= -LARGEST_EXACT && value <= LARGEST_EXACT ? Number(value) : value;

/** Reads 8 bytes as an integer, without making a `bigint` unless it needs one. */
export function readInteger64(view: DataView, at: number, signed: boolean, little: boolean): number | bigint {
  const highAt = little ? at + 4 : at;
  const high = signed ? view.getInt32(highAt, little) : view.getUint32(highAt, little);
  if (high < 0x200000 && high >= -0x200000) return high * 2 ** 32 + view.getUint32(little ? at : at + 4, little);
  return narrowInteger(signed ? view.getBigInt64(at, little) : view.getBigUint64(at, little));
}

/** An object with no prototype, so that a member called `__proto__` is just a member. */
export const newRecord = (): RecordValue => Object.create(null);

export const isRecord = (value: Value | undefined): value is RecordValue =>
  typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof Uint8Array);

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);

const utf8 = new TextDecoder("utf-8", { ignoreBOM: true });

/** Invalid bytes become U+FFFD. */
export const decodeText = (bytes: Uint8Array): string => utf8.decode(bytes);

const HEX_PAIRS = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, "0"));

export function toHex(bytes: Uint8Array): string {
  let hex = "";
  for (const byte of bytes) hex += HEX_PAIRS[byte];
  return hex;
}

/** JSON as the command prints it: big integers and non-finite numbers are strings, and bytes are hex. */
export function toJson(value: unknown): string {
  return JSON.stringify(value, function (this: Record<string, unknown>, key: string, member: unknown) {
    // A Buffer has been through its toJSON by now, so look at the original.
    const original = this[key];
    if (original instanceof Uint8Array) return toHex(original);
    if (typeof member === "bigint") return Number.isSafeInteger(Number(member)) ? Number(member) : String(member);
    return typeof member === "number" && !Number.isFinite(member) ? String(member) : member;
  });
}

/** The index that a step of a path stands for, or NaN. */
export const listIndex = (step: string): number => (/^(0|[1-9]\d*)$/.test(step) ? Number(step) : Number.NaN);
