/** The bytes of a log, whether it is a finished file or still growing. */
export interface ByteStore {
  /** Only ever grows. A live store always ends on a whole record. */
  readonly size: number;
  /** Fills `into` from `position`. False when those bytes are gone, as after a spell with a full disk. */
  read(into: Uint8Array, position: number): boolean;
  close(): void;
}
