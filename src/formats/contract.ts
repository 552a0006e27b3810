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

export interface LogContext {
  sink: IndexSink;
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

export type RecordVisitor = (channel: number, timeUs: number, start: number, size: number) => void;

/** Visits, in file order, the chosen channels' records in bytes that were `used`. Chunks end where a record does. */
export type Selector = (chunk: Chunk, visit: RecordVisitor) => void;

export interface LogReader {
  /** Called for consecutive chunks from position 0, each starting where the last call ended. Throws for a bad header. */
  index(chunk: Chunk): IndexProgress;
  select(channels: readonly number[]): Selector;
  /** What the log's header says about its writer. */
  readonly headerText?: string;
}

export interface FileFormat {
  /** For people: "WPILib data log". */
  name: string;
  /** In lower case, without the dot. */
  extensions: readonly string[];
  /** For files that their logger names without an extension. */
  namePattern?: RegExp;
  /** `head` is the first 64 KB, or all there is. */
  matches(head: Uint8Array): boolean;
  open(context: LogContext): LogReader;
}

/** Larger records are passed over with a warning, so that memory does not follow the file. */
export const MAX_RECORD_BYTES = 64 << 20;
