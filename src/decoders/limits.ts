// What every decoder refuses. Each is far above real use, and keeps a small input from costing unbounded work.

/** Levels of records and lists inside each other, in a schema or a payload. */
export const MAX_DEPTH = 256;

/** Members and elements that one payload may expand to. */
export const MAX_VALUES = 4_000_000;

export const MAX_SCHEMA_BYTES = 1 << 20;
