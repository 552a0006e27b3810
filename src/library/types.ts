// The library's types. They ship as they are, so they name nothing of the engine's, nor of Node's.
import type { Decoder, LeafKind, Value } from "../decoders/contract.ts";

export interface DecodeOptions {
  /** Schema files, or folders of them. A published schema wins over these. */
  schemas?: readonly string[];
  /** Decoders of your own, which come before the built-in ones. */
  decoders?: readonly Decoder[];
  /** Decoders' options, by key. */
  options?: Readonly<Record<string, string>>;
  /** The type to read a channel as, by the channel's name or a glob. */
  types?: Readonly<Record<string, string>>;
}

export interface LogOptions extends DecodeOptions {
  /** Logs of the same session, which are joined on this one's clock. `offsetUs` is added to one's times, or else is found. */
  with?: readonly (string | URL | { path: string | URL; offsetUs?: number })[];
}

export interface ConnectOptions extends DecodeOptions {
  /** A new .wpilog to keep the recording in. Without it, the recording is temporary. */
  file?: string;
  /** Gives up when the robot has not answered in this time. By default it waits for ever. */
  timeoutMs?: number;
}

export interface Channel {
  name: string;
  type: string;
  metadata: string;
  count: number;
  /** The lowest and highest timestamp. A channel without samples has neither. */
  firstUs?: number;
  lastUs?: number;
}

/** One leaf over time, in time order, with ties in file order. The arrays are the caller's own. */
export interface Signal {
  path: string;
  kind: LeafKind;
  /** As the schema spells it. */
  type: string;
  unit?: string;
  /** Enum names, by the value in decimal. */
  labels?: Readonly<Record<string, string>>;
  timesUs: Float64Array;
  /** Booleans are 0 and 1, integers beyond ±2^53 are rounded, and text and bytes are NaN. */
  values: Float64Array;
  /** Exact: an integer beyond ±2^53 is a `bigint`, and bytes are hex. Throws for an index that there is not. */
  valueAt(index: number): boolean | number | bigint | string;
  /** The value at a time. There is none before the first sample, nor where the signal was not recorded or was absent. */
  heldAt(timeUs: number): boolean | number | bigint | string | undefined;
}

export interface Source {
  /** One for each name and type. */
  readonly channels: Channel[];
  /** What is wrong with the source, and with the samples that have been read so far. */
  readonly warnings: string[];
  /** The paths of the signals that a path or glob stands for; by default, of all. */
  paths(pattern?: string): Promise<string[]>;
  /** The signal of a path or formula. Rejects, with the nearest paths, if there is none. */
  signal(path: string): Promise<Signal>;
  /** The signals of paths, globs and formulas, read in one pass. Rejects if one of them matches nothing. */
  signals(...patterns: string[]): Promise<Signal[]>;
  close(): Promise<void>;
}

export interface Log extends Source {
  /** The logs of the option `with`. `how` says in words how the offset was found, and how well it fits. */
  readonly joined: { path: string; offsetUs: number; how: string }[];
}

export interface Sample {
  path: string;
  timeUs: number;
  /** Whole. Records have no prototype. */
  value: Value;
}

/** A source that is still growing. Its channels are its topics, with `NT:` before their names, which a path may omit. */
export interface Robot extends Source {
  /** False while the link is down and being made again. */
  readonly isConnected: boolean;
  /**
   * Every sample of these paths and globs since connecting, in order of arrival, and then each new one, until `close`.
   * They are read from the recording, so a slow loop loses none. Without a pattern, those of every topic.
   */
  samples(...patterns: string[]): AsyncIterableIterator<Sample>;
}
