// What every decoder refuses. Each is far above real use, and keeps a small input from costing unbounded work.

/** Levels of records and lists inside each other, in a schema or a payload. */
export const MAX_DEPTH = 256;

/** Members and elements that one payload may expand to. */
export const MAX_VALUES = 4_000_000;

export const MAX_SCHEMA_BYTES = 1 << 20;

/** One pvAccess message of a stream, with all its segments. */
export const MAX_PVA_MESSAGE_BYTES = 16 << 20;

/** One HDLC frame, as it is on the wire. Those of OpenThread take a few KiB at most. */
export const MAX_HDLC_FRAME_BYTES = 64 << 10;
