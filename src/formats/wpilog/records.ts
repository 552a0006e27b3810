// Reading single records. The loops over whole blocks are in reader.ts.
import { CONTROL_FINISH, CONTROL_METADATA, CONTROL_START } from "./format.ts";

export interface RecordHeader {
  id: number;
  timeUs: number;
  timeWidth: number;
  /** Of the payload. */
  start: number;
  size: number;
}

export type Control =
  | { kind: "start"; id: number; name: string; type: string; metadata: string }
  | { kind: "finish"; id: number }
  | { kind: "metadata"; id: number; metadata: string };

const utf8 = new TextDecoder("utf-8", { ignoreBOM: true });

export function readUnsigned(bytes: Uint8Array, at: number, width: number): number {
  let value = 0;
  for (let i = width - 1; i >= 0; i--) value = value * 256 + bytes[at + i];
  return value;
}

/** An 8-byte timestamp is signed. Beyond ±2^53 µs (285 years) the result is the nearest double. */
export function readTime(view: DataView, at: number, width: number): number {
  // Widths grow as a log goes on, and a branch that is first taken late has the hot loops compiled again.
  // So the narrow ones share a read, which may start in the three bytes or more that a header has before its time.
  const top = view.getUint32(at + width - 4, true);
  if (width <= 4) return top >>> (32 - 8 * width);
  const high = width === 8 ? top | 0 : top >>> (64 - 8 * width);
  return high * 2 ** 32 + view.getUint32(at, true);
}

/** Nothing when the bytes end inside the header. */
export function readHeader(bytes: Uint8Array, view: DataView, at: number): RecordHeader | undefined {
  const widths = bytes[at];
  const idWidth = (widths & 3) + 1;
  const sizeWidth = ((widths >> 2) & 3) + 1;
  const timeWidth = ((widths >> 4) & 7) + 1;
  const start = at + 1 + idWidth + sizeWidth + timeWidth;
  if (start > bytes.length) return undefined;
  return {
    id: readUnsigned(bytes, at + 1, idWidth),
    size: readUnsigned(bytes, at + 1 + idWidth, sizeWidth),
    timeUs: readTime(view, start - timeWidth, timeWidth),
    timeWidth,
    start,
  };
}

function readTexts(payload: Uint8Array, count: number): string[] | undefined {
  const texts: string[] = [];
  for (let at = 5; texts.length < count; ) {
    const end = at + 4 + readUnsigned(payload, at, 4);
    if (!(end <= payload.length)) return undefined;
    texts.push(utf8.decode(payload.subarray(at + 4, end)));
    at = end;
  }
  return texts;
}

/** Nothing for a payload that is no control record. */
export function parseControl(payload: Uint8Array): Control | undefined {
  const id = readUnsigned(payload, 1, 4);
  if (!(id > 0)) return undefined;
  if (payload[0] === CONTROL_FINISH) return { kind: "finish", id };
  if (payload[0] === CONTROL_METADATA) {
    const texts = readTexts(payload, 1);
    return texts && { kind: "metadata", id, metadata: texts[0] };
  }
  const texts = payload[0] === CONTROL_START ? readTexts(payload, 3) : undefined;
  return texts && { kind: "start", id, name: texts[0], type: texts[1], metadata: texts[2] };
}
