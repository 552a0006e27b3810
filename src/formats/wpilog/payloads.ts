const utf8 = new TextEncoder();

type Put = (view: DataView, at: number, value: unknown) => void;

const putBoolean: Put = (view, at, value) => view.setUint8(at, value ? 1 : 0);
const putInt64: Put = (view, at, value) => view.setBigInt64(at, BigInt(value as number | bigint), true);
const putFloat: Put = (view, at, value) => view.setFloat32(at, Number(value), true);
const putDouble: Put = (view, at, value) => view.setFloat64(at, Number(value), true);

const PACKED = new Map<string, [size: number, put: Put]>([
  ["boolean", [1, putBoolean]],
  ["int64", [8, putInt64]],
  ["float", [4, putFloat]],
  ["double", [8, putDouble]],
]);

function encodeTexts(texts: readonly unknown[]): Uint8Array {
  const encoded = texts.map((text) => utf8.encode(String(text)));
  const bytes = new Uint8Array(encoded.reduce((sum, text) => sum + 4 + text.length, 4));
  const view = new DataView(bytes.buffer);
  view.setUint32(0, encoded.length, true);
  let at = 4;
  for (const text of encoded) {
    view.setUint32(at, text.length, true);
    bytes.set(text, at + 4);
    at += 4 + text.length;
  }
  return bytes;
}

type Scalar = boolean | number | bigint | string;

/** The payload of a value of one of the format's standard types. Bytes stay as they are, whatever the type. */
export function encodePayload(type: string, value: Scalar | readonly Scalar[] | Uint8Array): Uint8Array {
  if (value instanceof Uint8Array) return value;
  if (typeof value === "string") return utf8.encode(value);
  const items = typeof value === "object" ? value : [value];
  if (type === "string[]") return encodeTexts(items);
  const packed = PACKED.get(type.replace(/\[\]$/, ""));
  if (!packed) throw new Error(`a value of type ${type} must be given as bytes`);
  const [size, put] = packed;
  const view = new DataView(new ArrayBuffer(size * items.length));
  for (let i = 0; i < items.length; i++) put(view, i * size, items[i]);
  return new Uint8Array(view.buffer);
}
