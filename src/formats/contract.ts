// The contract between the block index and a container format. A reader does no I/O: bytes are pushed into it.

/** Part of a log. It starts where a record does, or where the reader last stopped. */
export interface Chunk {
  bytes: Uint8Array;
  view: DataView;
  /** Of `bytes[0]` in the log. */
  position: number;
}

/** What a reader tells the index. */
export interface IndexSink {
  /** The number of the channel with this name and type, which is new the first time. */
  channel(name: string, type: string): number;
  setMetadata(channel: number, metadata: string): void;
  /** A whole data record, whose payload is at `start` in the chunk. */
  record(channel: number, timeUs: number, start: number, size: number): void;
  /** Follows `record` when the timestamp is beyond ±2^53, and so was rounded. */
  exactTime(channel: number, timeUs: bigint): void;
  /** Nothing is published under the channel's name from here on, so its last value no longer holds. */
  finish(channel: number, timeUs: number): void;
  /** Something is wrong with the log. Warnings of one kind are counted, and the first one's text is kept. */
  warn(kind: string, message: string): void;
}

/** For records that lie inside another channel's payloads, and have times of their own. */
export interface Deriver {
  /** As `IndexSink.channel`. The log does not itself list such a channel: it is derived from the channel `from`. */
  channel(name: string, type: string, from: number): number;
  /** Channels whose names start with `prefix` may come to be derived from the channel `from`, or with its help. */
  expect(prefix: string, from: number): void;
  /** What a recording has added to the robot's clock at a position. */
  clockOffsetAt(position: number): number;
}

export interface LogContext {
  sink: IndexSink;
  /** Without it, packed records are left as they are. */
  deriver?: Deriver;
  /** Of the whole log; infinite while it is live. */
  size: number;
  /** Where the zeros that end the log begin; its size when there are none. */
  zerosFrom: number;
  /** For formats that store no types: what a payload of the open type `type` turns out to be. */
  identify(type: string, payload: Uint8Array): string | undefined;
}

export interface IndexProgress {
  /** The chunk's first bytes that hold only records: what a selector will later be given. */
  used: number;
  /** Bytes after those to pass over, as damage. May reach beyond the chunk. */
  skipped?: number;
  /** How long the next chunk must be. Without it, a call that used and skipped nothing ends the log. */
  needed?: number;
}

/** The payload is `size` bytes at `start` in the chunk, and is only valid during the call. */
export type SampleVisitor = (channel: number, timeUs: number, chunk: Chunk, start: number, size: number) => void;

/** Visits, in file order, the chosen channels' records in bytes that were `used`. Chunks end where a record does. */
export type Selector = (chunk: Chunk, visit: SampleVisitor) => void;

export interface LogReader {
  /** Called for consecutive chunks from position 0, each starting where the last call ended. Throws for a bad header. */
  index(chunk: Chunk): IndexProgress;
  select(channels: readonly number[]): Selector;
  /** All that `select` and `headerText` need once the whole log is indexed, as data that survives `structuredClone`. */
  save(): unknown;
  /** Takes that in place of indexing. */
  restore(saved: unknown): void;
  /** What the log's header says about its writer. */
  readonly headerText?: string;
}

/** How a kind of log is known by its name. */
export interface FileKind {
  /** For people: "WPILib data log". */
  name: string;
  /** In lower case, without the dot. */
  extensions: readonly string[];
  /** For files that their logger names without an extension. */
  namePattern?: RegExp;
}

/** A format that is made of records, and so is read where it lies. */
export interface FileFormat extends FileKind {
  /** `head` is the first 64 KB, or all there is. */
  matches(head: Uint8Array): boolean;
  open(context: LogContext): LogReader;
}

export interface SourceFile {
  readonly path: string;
  readonly size: number;
  /** Fills `into` from `position`. */
  read(into: Uint8Array, position: number): boolean;
}

export interface TranscodeJob {
  /** The file that was named, or all that its format's `filesOf` gave. */
  files: readonly SourceFile[];
  /** Those of the format's options that the user gave. */
  options: Readonly<Record<string, string>>;
  warn: IndexSink["warn"];
  /** From 0 to 1. */
  progress(fraction: number): void;
  /** Aborted when the log is closed before it is ready. */
  signal: AbortSignal;
}

/** Gives a .wpilog in pieces, each a few milliseconds' work. Throws, as "it is …", for a file that cannot be read. */
export type Transcoder = (job: TranscodeJob) => Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

/** A format that is not made of records. It is turned into a .wpilog when it is opened. */
export interface TranscodedFormat extends FileKind {
  /** Raise it when the transcoder's output changes, so that what is cached is built again. */
  version: number;
  /** The keys of the `--option`s that it reads. */
  options?: readonly string[];
  /** Knows a file of any name by its first 64 KB. */
  matches?(head: Uint8Array): boolean;
  /** Files with its extension are often no logs, so in a folder only those that it `matches` count. */
  sharesExtension?: boolean;
  /** False while a program that it needs is missing. */
  isAvailable?(): boolean;
  /** Even a small file is worth caching. */
  isSlow?: boolean;
  /** The files that make one log with this one, itself among them. The first stands for the log. */
  filesOf?(path: string): string[];
  load(): Promise<{ transcode: Transcoder }>;
}

/** Larger records are passed over with a warning, so that memory does not follow the file. */
export const MAX_RECORD_BYTES = 64 << 20;
