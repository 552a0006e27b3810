export const MAGIC = "WPILOG";
export const VERSION = 0x0100;

/** One byte of widths, then an id and a size of up to 4 bytes each, and a timestamp of up to 8. */
export const LONGEST_RECORD_HEADER = 17;

export const CONTROL_START = 0;
export const CONTROL_FINISH = 1;
export const CONTROL_METADATA = 2;
