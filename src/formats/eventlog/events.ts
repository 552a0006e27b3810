// A ZCM or LCM event log has no header, only events. Each is big-endian: the magic number, an int64 count, an int64 time
// in microseconds, the int32 lengths of the channel's name and of the data, the name, and the data.

export const MAGIC = 0xeda1da01;
export const MAGIC_BYTES = 4;
export const TIME_AT = 12;
export const HEADER_BYTES = 28;
const LONGEST_NAME = 999;

export const nameLengthAt = (view: DataView, at: number): number => view.getInt32(at + 20);
export const dataLengthAt = (view: DataView, at: number): number => view.getInt32(at + 24);
export const timeAt = (view: DataView, at: number): number =>
  view.getInt32(at + TIME_AT) * 2 ** 32 + view.getUint32(at + TIME_AT + 4);

/** The length of the event whose whole header is at `at`, or 0 when that is no header. */
export function eventLengthAt(view: DataView, at: number): number {
  const nameLength = nameLengthAt(view, at);
  const dataLength = dataLengthAt(view, at);
  const isValid = view.getUint32(at) === MAGIC && nameLength > 0 && nameLength <= LONGEST_NAME && dataLength >= 0;
  return isValid ? HEADER_BYTES + nameLength + dataLength : 0;
}

/** Where the next magic number is, or -1. */
export function findMagic(bytes: Uint8Array, view: DataView, from: number): number {
  for (let at = bytes.indexOf(MAGIC >>> 24, from); at >= 0; at = bytes.indexOf(MAGIC >>> 24, at + 1)) {
    if (at + MAGIC_BYTES <= bytes.length && view.getUint32(at) === MAGIC) return at;
  }
  return -1;
}
