import type { Chunk, LogContext } from "../contract.ts";

const HASH_BYTES = 8;
/** The open types that an event's payload may turn out to have. */
const FAMILIES = ["zcm", "lcm"];
const UNKNOWN_TYPE = "raw";

interface NamedChannel {
  nameBytes: Uint8Array;
  name: string;
  /** A hash counts from where it was first known, since schemas can be added while a log is being indexed. */
  typed: { high: number; low: number; from: number; channel: number }[];
  raw?: number;
  /** The last hash that no type had. Without schemas, every event of the channel has it. */
  unknown?: bigint;
}

/** An event holds no type, so its channel is its name together with the type that its leading hash belongs to. */
export class ChannelTable {
  readonly #log: LogContext;
  /** By a hash of the name's bytes, which saves decoding a string for each event. */
  byName = new Map<number, NamedChannel[]>();

  constructor(log: LogContext) {
    this.#log = log;
  }

  /** For the event whose name is from `nameAt` to `start`, where `size` bytes of data follow. Adds what is new. */
  assign(chunk: Chunk, nameAt: number, start: number, size: number): number {
    const named = this.#named(chunk.bytes, nameAt, start);
    const known = typedChannel(named, chunk, start, size);
    if (known !== undefined) return known;

    const { sink, identify } = this.#log;
    const hash = size < HASH_BYTES ? undefined : chunk.view.getBigUint64(start);
    for (const family of hash === undefined || hash === named.unknown ? [] : FAMILIES) {
      const type = identify(family, chunk.bytes.subarray(start, start + size));
      if (type === undefined) continue;
      const channel = sink.channel(named.name, type);
      const [high, low] = [chunk.view.getInt32(start), chunk.view.getInt32(start + 4)];
      named.typed.push({ high, low, from: chunk.position + start, channel });
      return channel;
    }
    named.unknown = hash;
    named.raw ??= sink.channel(named.name, UNKNOWN_TYPE);
    return named.raw;
  }

  /** What `assign` answered for this event. */
  find(chunk: Chunk, nameAt: number, start: number, size: number): number {
    const named = this.#named(chunk.bytes, nameAt, start);
    return typedChannel(named, chunk, start, size) ?? named.raw ?? -1;
  }

  #named(bytes: Uint8Array, from: number, to: number): NamedChannel {
    let key = 0;
    for (let at = from; at < to; at++) key = (Math.imul(key, 31) + bytes[at]) & 0x3fffffff;
    const alike = this.byName.get(key) ?? [];
    for (const named of alike) if (isSpelled(named.nameBytes, bytes, from, to)) return named;

    const nameBytes = new Uint8Array(bytes.subarray(from, to));
    const named = { nameBytes, name: new TextDecoder().decode(nameBytes), typed: [] };
    alike.push(named);
    this.byName.set(key, alike);
    return named;
  }
}

function isSpelled(name: Uint8Array, bytes: Uint8Array, from: number, to: number): boolean {
  if (name.length !== to - from) return false;
  for (let index = 0; index < name.length; index++) if (name[index] !== bytes[from + index]) return false;
  return true;
}

function typedChannel(named: NamedChannel, { view, position }: Chunk, start: number, size: number): number | undefined {
  if (size < HASH_BYTES) return undefined;
  for (const { high, low, from, channel } of named.typed) {
    if (high === view.getInt32(start) && low === view.getInt32(start + 4) && position + start >= from) return channel;
  }
  return undefined;
}
