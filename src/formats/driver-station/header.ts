// A .dslog and a .dsevents start alike: a version and a time, big-endian.
export const HEADER_BYTES = 20;
export const VERSION = 4;

const SECONDS_FROM_1904_TO_1970 = 2_082_844_800;
const YEAR_2100_US = Date.UTC(2100, 0) * 1000;

/** Reads LabVIEW's time, whole seconds since 1904 and a 64-bit fraction, as Unix microseconds. */
export function readUnixUs(view: DataView, at: number): number {
  const seconds = view.getInt32(at) * 2 ** 32 + view.getUint32(at + 4) - SECONDS_FROM_1904_TO_1970;
  return seconds * 1e6 + Math.min(999_999, Math.round((view.getUint32(at + 8) / 2 ** 32) * 1e6));
}

export const isBelievable = (unixUs: number): boolean => unixUs > 0 && unixUs < YEAR_2100_US;

/** With the value `changes`, signals other than voltage and trip time have a sample only when they change. */
export const SAMPLES_OPTION = "dslog.samples";
