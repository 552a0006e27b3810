// Telling whole records from what only looks like one, in a log that lost power while it was written.
import { parseControl, type RecordHeader, readHeader } from "./records.ts";

/** The type of the entry that is open under an id, if one is. */
export type TypeOfEntry = (id: number) => string | undefined;

export type DamageCause = "zeros" | "garbage" | "cut";

const FIXED_SIZES = new Map([
  ["boolean", 1],
  ["float", 4],
  ["double", 8],
  ["int64", 8],
]);

const TEXT_TYPES = new Set(["string", "json", "structschema"]);

/** Random bytes pass for one record often, and for this many in a row never. */
const CONVINCING_RUN = 8;
const LARGEST_BELIEVABLE = 4 << 20;

const isZeros = (bytes: Uint8Array, at: number): boolean => (bytes[at] | bytes[at + 1] | bytes[at + 2]) === 0;

/** How many believable records follow each other, and whether what ends them is no evidence against them. */
function recordsFrom(bytes: Uint8Array, view: DataView, from: number, typeOf: TypeOfEntry): [number, boolean] {
  let started: Map<number, string> | undefined;
  for (let count = 0, at = from; ; count++) {
    if (count === CONVINCING_RUN || isZeros(bytes, at)) return [count, count > 0];
    const header = bytes[at] < 0x80 ? readHeader(bytes, view, at) : undefined;
    if (!header) return [count, false];
    at = header.start + header.size;
    if (header.id === 0) {
      const control = parseControl(bytes.subarray(header.start, at));
      if (!control) return [count, false];
      if (control.kind === "start") started = (started ?? new Map()).set(control.id, control.type);
    } else {
      const type = started?.get(header.id) ?? typeOf(header.id);
      if (type === undefined || (FIXED_SIZES.get(type) ?? header.size) !== header.size) return [count, false];
    }
    if (at > bytes.length) return [count, header.size <= LARGEST_BELIEVABLE];
  }
}

/** The first offset from which records make sense again, or -1. */
export function findRecords(bytes: Uint8Array, from: number, typeOf: TypeOfEntry, cause: DamageCause): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const zerosEnd = cause === "zeros" ? bytes.findIndex((byte) => byte !== 0) : -1;
  for (let at = from; at < bytes.length; at++) {
    if (isZeros(bytes, at)) continue;
    const [count, endsInnocently] = recordsFrom(bytes, view, at, typeOf);
    // What is left of a cut record could pass for a few small ones, while zero fill often ends where a record starts.
    const enough = cause === "cut" ? CONVINCING_RUN : at <= zerosEnd ? 0 : 3;
    if (endsInnocently && count >= enough) return at;
  }
  return -1;
}

/** For a record whose last bytes are zeros that run on into zero fill: is it certain that the fill replaced them? */
export function isOverwrittenByFill(
  header: RecordHeader,
  payload: Uint8Array,
  type: string | undefined,
  headerReachesFill: boolean,
  previousTimeUs: number,
): boolean {
  if (header.id === 0) {
    const control = parseControl(payload);
    if (control?.kind === "start")
      return control.type === "" || /\0$/.test(control.type) || /\0$/.test(control.metadata);
    return !control || (control.kind === "metadata" && control.metadata.endsWith("\0"));
  }
  // A timestamp that lost its high bytes falls back in time.
  if (headerReachesFill && (header.timeUs < previousTimeUs || header.timeUs === 0)) return true;
  return type === undefined || (TEXT_TYPES.has(type) && payload.length > 0);
}
