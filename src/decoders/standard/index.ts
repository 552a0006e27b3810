// The types of .wpilog and NetworkTables that need no schema.
import type { ChannelDecoder, Decoder, Leaf, LeafKind, Trace } from "../contract.ts";
import { PayloadError } from "../errors.ts";
import { MAX_VALUES } from "../limits.ts";
import { type Packed, packedArrayDecoder, packedDecoder } from "../packed.ts";
import { BOOL, DOUBLE, FLOAT, INT64 } from "../primitives.ts";
import { decodeText, viewOf } from "../values.ts";

const NUMBERS = new Map([
  ["boolean", BOOL],
  ["double", DOUBLE],
  ["float", FLOAT],
  ["int64", INT64],
  // NetworkTables' name, which logs before 2023.4.3 use too.
  ["int", INT64],
]);

const TEXT_TYPES = new Set(["string", "structschema", "photonstructschema", "zcmschema", "lcmschema", "mysqlschema"]);

const elementOf = (type: string): string => (type.endsWith("[]") ? type.slice(0, -2) : type);

function wholePayload(type: string, kind: LeafKind, read: (payload: Uint8Array) => Leaf): ChannelDecoder {
  return {
    decode(payload, trace) {
      const value = read(payload);
      trace?.leaf("", type, value, { start: 0, end: payload.length });
      return value;
    },
    shape: () => ({ kind, type }),
  };
}

/** How a channel is read when nothing else can read it. */
export const bytesDecoder = (type: string): ChannelDecoder =>
  wholePayload(type, "bytes", (payload) => new Uint8Array(payload));

function decodeTexts(payload: Uint8Array, trace?: Trace): string[] {
  const view = viewOf(payload);
  if (payload.length < 4) throw new PayloadError("the payload ends inside the count of strings", 0);
  const count = view.getUint32(0, true);
  if (count > MAX_VALUES) throw new PayloadError(`${count} strings are over the limit of ${MAX_VALUES} values`, 0);
  trace?.enter("", "string[]", 0);
  const texts: string[] = [];
  let at = 4;
  while (texts.length < count) {
    const end = at + 4 + (at + 4 <= payload.length ? view.getUint32(at, true) : 0);
    if (end > payload.length) throw new PayloadError("the payload ends inside a string", at, [texts.length]);
    const text = decodeText(payload.subarray(at + 4, end));
    trace?.leaf(String(texts.length), "string", text, { start: at, end });
    texts.push(text);
    at = end;
  }
  trace?.leave(at);
  return texts;
}

export const standardDecoder: Decoder = {
  name: "standard",
  accepts: (type) => NUMBERS.has(elementOf(type)) || TEXT_TYPES.has(type) || type === "string[]" || type === "raw",
  open({ type }) {
    const primitive = NUMBERS.get(elementOf(type));
    if (primitive) {
      const layout: Packed = { ...primitive, type: elementOf(type), values: 1 };
      return type.endsWith("[]") ? packedArrayDecoder(layout) : packedDecoder(layout);
    }
    if (type === "raw") return bytesDecoder(type);
    if (type !== "string[]") return wholePayload(type, "text", decodeText);
    return { decode: decodeTexts, describe: (path) => ({ type: path.length === 0 ? type : "string" }) };
  },
  suggestTypes: () => ["boolean", "int64", "float", "double", "string"].flatMap((t) => [t, `${t}[]`]).concat("raw"),
};
