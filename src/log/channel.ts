/** What indexing finds out about a channel. It is saved as a list, which takes a fraction of an object's memory. */
const FOUND = [
  "metadata",
  "count",
  "firstUs",
  "lastUs",
  "exactFirstUs",
  "exactLastUs",
  "isOrdered",
  "smallestPayload",
  "largestPayload",
  "sizeStep",
  "firstPosition",
  "lastBlock",
  "derivesBelow",
] as const;

export type SavedChannel = [name: string, type: string, derivedFrom: number | undefined, found: unknown[]];

/** All records of one name and type, however often the entry was restarted. The index keeps its counts. */
export class Channel {
  readonly number: number;
  readonly name: string;
  readonly type: string;
  metadata = "";
  count = 0;
  /** The lowest and highest timestamp. */
  firstUs = Infinity;
  lastUs = -Infinity;
  /** The same two, where a double cannot hold them. */
  exactFirstUs?: bigint;
  exactLastUs?: bigint;
  /** No record is stamped earlier than one before it. */
  isOrdered = true;
  smallestPayload = Infinity;
  largestPayload = 0;
  /** Every payload's size is a multiple of this. */
  sizeStep = 0;
  lastSize = -1;
  /** Where the first payload lies, and the number of the last block with one. */
  firstPosition = -1;
  lastBlock = -1;
  /** Set for the few channels that the index itself must read: schemas, and a recording's link events. */
  onPayload?: (payload: Uint8Array, position: number, timeUs: number) => void;
  /** Its records lie inside this other channel's payloads. */
  derivedFrom?: Channel;
  /** Derived channels whose names start with this need its records. */
  derivesBelow?: string;
  /** Its records are copied aside as they are indexed. */
  isKept = false;

  constructor(number: number, name: string, type: string) {
    this.number = number;
    this.name = name;
    this.type = type;
  }

  get isBookkeeping(): boolean {
    return this.onPayload !== undefined;
  }

  save(): SavedChannel {
    return [this.name, this.type, this.derivedFrom?.number, FOUND.map((key) => this[key])];
  }

  restore([, , source, found]: SavedChannel, channels: readonly Channel[]): void {
    for (const [i, key] of FOUND.entries()) (this as Record<typeof key, unknown>)[key] = found[i];
    this.derivedFrom = source === undefined ? undefined : channels[source];
    this.isKept = false;
  }

  noteSize(size: number): void {
    this.lastSize = size;
    if (size < this.smallestPayload) this.smallestPayload = size;
    if (size > this.largestPayload) this.largestPayload = size;
    for (let other = size; other > 0; ) {
      const rest = this.sizeStep % other;
      this.sizeStep = other;
      other = rest;
    }
  }
}
