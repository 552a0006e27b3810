// Finds the messages in what a server sent on one TCP connection.
import { PayloadError } from "../errors.ts";
import { MAX_PVA_MESSAGE_BYTES } from "../limits.ts";
import { WaitingBytes } from "../reading/waiting-bytes.ts";

export const HEADER_BYTES = 8;
export const CONTROL = 0x01;
export const BIG_ENDIAN = 0x80;
const MAGIC = 0xca;
const UNUSED_FLAGS = 0x0e;
/** Set in every segment but the last, and in every one but the first. */
const MORE_FOLLOWS = 0x10;
const CONTINUES = 0x20;
const LAST_VERSION = 2;
const LAST_COMMAND = 22;

/** Of the payload after the header at `at`. A control message has none, and uses the field for a value. */
function sizeAt(bytes: Uint8Array, at: number): number {
  const flags = bytes[at + 2];
  if (flags & CONTROL) return 0;
  let size = 0;
  for (let index = 0; index < 4; index++) size = size * 256 + bytes[at + (flags & BIG_ENDIAN ? 4 + index : 7 - index)];
  return size;
}

/** Out of step, any data may hold the magic byte, so only what today's servers send is taken for a header. */
const isLikelyHeader = (bytes: Uint8Array, at: number): boolean =>
  bytes[at + 1] <= LAST_VERSION &&
  (bytes[at + 2] & UNUSED_FLAGS) === 0 &&
  bytes[at + 3] <= LAST_COMMAND &&
  sizeAt(bytes, at) <= MAX_PVA_MESSAGE_BYTES;

interface Position {
  /** The bytes of a header that is not whole yet. */
  header: Uint8Array;
  /** How many bytes of the current segment are still to come. */
  owed: number;
  /** The message goes on in another segment. */
  moreFollows: boolean;
  /** The current message is left out. */
  isDropped: boolean;
  /** Bytes are being skipped until a header comes, which has been said. */
  isSearching: boolean;
  /** Messages may have been missed since the last whole one. */
  hasLost: boolean;
}

export type FramerState = Readonly<Position> & { message: Uint8Array };

const START: Readonly<Position> = {
  header: new Uint8Array(0),
  owed: 0,
  moreFollows: false,
  isDropped: false,
  isSearching: false,
  hasLost: false,
};

/** A message is given with its header. A segmented one has the header of its first segment, then all the payloads. */
export class PvaFramer {
  #now: Position = { ...START };
  #message = new WaitingBytes();
  #found: (Uint8Array | Error)[] = [];
  /** A payload is framed whole before any of it is decoded, so a loss is marked on the message that follows it. */
  readonly #afterLoss = new WeakSet<Uint8Array>();

  followsLoss(message: Uint8Array): boolean {
    return this.#afterLoss.has(message);
  }

  frames(payload: Uint8Array): (Uint8Array | Error)[] {
    const now = this.#now;
    const carried = now.header.length;
    const bytes = carried > 0 ? new WaitingBytes(now.header).take(payload) : payload;
    this.#found = [];
    let at = now.owed > 0 ? this.#takeSegment(bytes, 0, 0) : 0;
    while (bytes.length - at >= HEADER_BYTES) at = this.#readHeader(bytes, at, Math.max(0, at - carried));
    now.header = at < bytes.length ? new Uint8Array(bytes.subarray(at)) : START.header;
    return this.#found;
  }

  /** Returns where to go on. `offset` is the place for errors. */
  #readHeader(bytes: Uint8Array, at: number, offset: number): number {
    const now = this.#now;
    if (bytes[at] !== MAGIC || bytes[at + 1] === 0 || (now.isSearching && !isLikelyHeader(bytes, at))) {
      if (!now.isSearching)
        this.#lose("no pvAccess message starts here, so bytes were left out up to the next", offset);
      now.isSearching = true;
      const magic = bytes.indexOf(MAGIC, at + 1);
      return magic < 0 ? bytes.length : magic;
    }
    now.isSearching = false;
    const flags = bytes[at + 2];
    const end = at + HEADER_BYTES;
    // A control message may stand between the segments of another.
    if (flags & CONTROL) {
      this.#found.push(bytes.subarray(at, end));
      return end;
    }

    const continues = (flags & CONTINUES) !== 0;
    const isExpected = now.moreFollows && (now.isDropped || this.#message.bytes[3] === bytes[at + 3]);
    if (continues && !isExpected) this.#lose("a segmented message was left out: its start is missing", offset);
    if (!continues && now.moreFollows && !now.isDropped) {
      this.#lose("a segmented message was left out: its end is missing", offset);
    }
    if (!continues) now.isDropped = false;

    const size = sizeAt(bytes, at);
    const total = size + Math.max(0, this.#message.length - HEADER_BYTES);
    if (total > MAX_PVA_MESSAGE_BYTES) {
      this.#lose(`a message of ${total} bytes was left out: the limit is ${MAX_PVA_MESSAGE_BYTES}`, offset);
      // The size may be damage, and to skip that much would lose good messages.
      now.isSearching = true;
      return at + 1;
    }
    now.owed = size;
    now.moreFollows = (flags & MORE_FOLLOWS) !== 0;
    return this.#takeSegment(bytes, continues ? end : at, end);
  }

  /** Takes what there is of the segment's payload, which goes on at `at`, with the bytes from `keepFrom`. */
  #takeSegment(bytes: Uint8Array, keepFrom: number, at: number): number {
    const now = this.#now;
    const end = Math.min(bytes.length, at + now.owed);
    now.owed -= end - at;
    if (now.isDropped) return end;
    const part = bytes.subarray(keepFrom, end);
    if (now.owed > 0 || now.moreFollows) {
      this.#message.append(part);
      return end;
    }
    const message = this.#message.take(part);
    if (now.hasLost) this.#afterLoss.add(message);
    now.hasLost = false;
    this.#found.push(message);
    return end;
  }

  #lose(reason: string, offset: number): void {
    this.#found.push(new PayloadError(reason, offset));
    this.#message.take();
    Object.assign(this.#now, { moreFollows: false, isDropped: true, hasLost: true });
  }

  save(): FramerState {
    return { ...this.#now, message: this.#message.bytes };
  }

  restore({ message, ...position }: FramerState): void {
    this.#now = position;
    this.#message = new WaitingBytes(message);
  }

  interrupt(): void {
    this.#now = { ...START };
    this.#message.take();
  }
}
