/** A file that has grown still has all that was read of it. */
export type FileChange = "grown" | "rewritten";

/** The bytes of a log, whether it is a finished file or still growing. */
export interface ByteStore {
  /** Only ever grows. A live store always ends on a whole record. */
  readonly size: number;
  /** Tells a file's content from any other. A live store has none. */
  readonly key?: string;
  /** What `prepare` found wrong with the file. */
  readonly warnings?: readonly { kind: string; message: string }[];
  /** Work that must be done before the first read, such as transcoding. Progress is from 0 to 1. */
  prepare?(onProgress?: (fraction: number) => void): Promise<void>;
  /** Fills `into` from `position`. False when those bytes are gone, as after a spell with a full disk. */
  read(into: Uint8Array, position: number): boolean;
  /** How the file on disk now differs from what was opened. */
  change?(): FileChange | undefined;
  close(): void;
}
