import type { TimeRange } from "./sources.ts";

export type SignalKind = "number" | "integer" | "boolean" | "text" | "bytes";

/** Enum names, by the value in decimal. */
export type Labels = Readonly<Record<string, string>>;

/** A member's path is its channel's name, then member names and list indexes, joined by `/`. */
export type MemberShape = { type: string; labels?: Labels } & (
  | { kind: SignalKind }
  | { kind: "record"; members: [name: string, shape: MemberShape][] }
  | { kind: "list"; element: MemberShape; length: number }
);

export interface ChannelSummary {
  /** Exactly as recorded. Two channels share a name when it was restarted with another type. */
  name: string;
  type: string;
  /** The type that it is read as, when that is not `type`. */
  decodedAs?: string;
  count: number;
  metadata: string;
  /** An index into the answer's `shapes`. */
  shape: number;
  /** Worth knowing, such as that a built-in schema stands in. */
  note?: string;
  /** Why the channel, or some of its samples, cannot be decoded. */
  problem?: string;
}

export interface SignalFacts {
  kind: SignalKind;
  type: string;
  labels?: Labels;
  unit?: string;
}

/** What a plot can show of a signal: the first, lowest, highest and last sample of each pixel, in time order. */
export interface TraceData extends SignalFacts {
  /** Also holds the last sample before the range and the first after it. */
  times: Float64Array;
  /** Each holds until the next. NaN is no value: a NaN sample, a gap in the link, an array that shrank. */
  values: Float64Array;
  /** For text and bytes, `values` are indexes into this. */
  texts?: string[];
  /** Samples in the whole signal. */
  count: number;
}

export interface Unavailable {
  error: string;
  /** The source has no such path, at least for now. */
  absent: boolean;
}

export interface HeldValue {
  /** Exact: all digits of a 64-bit integer, an enum's name, or a short summary of a record or list. */
  text: string;
  /** For numbers, booleans and enums. */
  number?: number;
  /** When it was sampled. */
  timeUs: number;
}

/** A decoded value. An integer beyond ±2^53 is a decimal string. */
export type Structure = boolean | number | string | Uint8Array | null | Structure[] | { [member: string]: Structure };

export interface HeldStructure {
  /** As the source spells it. */
  path: string;
  /** As its schema spells it, or "folder". A folder is a record of the channels below it, by the rest of their names. */
  type: string;
  timeUs: number;
  value: Structure;
}

/**
 * Paths here are found whatever prefix the source gives them (`NT:`, `/AdvantageKit`, a leading slash),
 * and may be formulas. Ask for all that a frame needs in one request: they share one pass over the log.
 */
export interface SignalRequests {
  channels(params: { source: number }): { channels: ChannelSummary[]; shapes: MemberShape[] };
  /** The leaves that a path or glob stands for, in tree order: a struct gives its members. */
  expand(params: { source: number; pattern: string; limit: number }): string[];
  traces(params: { source: number; paths: string[]; range: TimeRange; pixels: number }): (TraceData | Unavailable)[];
  /** The value that each path holds at a time, or its latest without one. Records and lists work too. */
  values(params: { source: number; paths: string[]; timeUs?: number }): (HeldValue | null)[];
  /**
   * The same as whole values, for panels that draw them. A path may also be a folder, but no formula. A channel may have
   * a folder's name: the folder is then that name and a `/`.
   */
  structures(params: { source: number; paths: string[]; timeUs?: number }): (HeldStructure | Unavailable | null)[];
}
