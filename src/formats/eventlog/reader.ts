import {
  type Chunk,
  type FileFormat,
  type IndexProgress,
  type LogContext,
  type LogReader,
  MAX_RECORD_BYTES,
  type Selector,
} from "../contract.ts";
import { ChannelTable } from "./channel-table.ts";
import {
  dataLengthAt,
  eventLengthAt,
  findMagic,
  HEADER_BYTES,
  MAGIC,
  MAGIC_BYTES,
  nameLengthAt,
  TIME_AT,
  timeAt,
} from "./events.ts";

type Fault = "cut" | "damaged" | "oversized";

class EventLogReader implements LogReader {
  readonly #log: LogContext;
  readonly #channels: ChannelTable;
  /** While the next whole event is being looked for. */
  #damage?: { position: number; fault: Fault };

  constructor(log: LogContext) {
    this.#log = log;
    this.#channels = new ChannelTable(log);
  }

  index(chunk: Chunk): IndexProgress {
    if (this.#damage) return this.#searchPastDamage(chunk);
    for (let at = 0; at < chunk.bytes.length; ) {
      const length = this.#check(chunk, at);
      if (typeof length === "string") {
        this.#damage = { position: chunk.position + at, fault: length };
        return { used: at, needed: HEADER_BYTES };
      }
      if (length < 0) return { used: at, needed: -length };
      this.#record(chunk, at);
      at += length;
    }
    return { used: chunk.bytes.length };
  }

  save(): ChannelTable["byName"] {
    return this.#channels.byName;
  }

  restore(saved: ChannelTable["byName"]): void {
    this.#channels.byName = saved;
  }

  select(channels: readonly number[]): Selector {
    const wanted = new Set(channels);
    return (chunk, visit) => {
      const { bytes, view } = chunk;
      for (let at = 0; at + HEADER_BYTES <= bytes.length; ) {
        const length = eventLengthAt(view, at);
        // Only a file that changed since it was indexed can stop here.
        if (length === 0 || at + length > bytes.length) return;
        const size = dataLengthAt(view, at);
        const start = at + length - size;
        const channel = this.#channels.find(chunk, at + HEADER_BYTES, start, size);
        if (wanted.has(channel)) visit(channel, timeAt(view, at), chunk, start, size);
        at += length;
      }
    };
  }

  /**
   * The event's length if it is whole; minus the bytes that it takes to tell, if the chunk has fewer; or its fault.
   * Like ZCM's own reader, this trusts an event only when a magic number or the end follows it.
   */
  #check({ bytes, view, position }: Chunk, at: number): number | Fault {
    const leftInLog = this.#log.size - position - at;
    if (leftInLog < HEADER_BYTES) return "cut";
    if (at + HEADER_BYTES > bytes.length) return -HEADER_BYTES;
    const length = eventLengthAt(view, at);
    if (length === 0) return "damaged";
    if (length > leftInLog) return "cut";
    if (length > MAX_RECORD_BYTES) return "oversized";
    const isLast = leftInLog - length < MAGIC_BYTES || position + at + length === this.#log.zerosFrom;
    const needed = isLast ? length : length + MAGIC_BYTES;
    if (at + needed > bytes.length) return -needed;
    return isLast || view.getUint32(at + length) === MAGIC ? length : "damaged";
  }

  #record(chunk: Chunk, at: number): void {
    const { view } = chunk;
    const start = at + HEADER_BYTES + nameLengthAt(view, at);
    const size = dataLengthAt(view, at);
    const channel = this.#channels.assign(chunk, at + HEADER_BYTES, start, size);
    if (channel < 0) return;
    const timeUs = timeAt(view, at);
    this.#log.sink.record(channel, timeUs, start, size);
    if (Math.abs(timeUs) >= 2 ** 53) this.#log.sink.exactTime(channel, view.getBigInt64(at + TIME_AT));
  }

  #searchPastDamage(chunk: Chunk): IndexProgress {
    const { bytes, view, position } = chunk;
    for (let at = findMagic(bytes, view, 0); at >= 0; at = findMagic(bytes, view, at + 1)) {
      const length = this.#check(chunk, at);
      if (typeof length === "string") continue;
      // Twice what is needed, so that a run of false headers does not read its bytes again for each.
      if (length < 0) return { used: 0, skipped: at, needed: -2 * length };
      this.#reportDamage(position + at);
      return { used: 0, skipped: at, needed: length + MAGIC_BYTES };
    }
    if (position + bytes.length < this.#log.size) return { used: 0, skipped: bytes.length - (MAGIC_BYTES - 1) };
    this.#reportDamage(this.#log.size);
    return { used: 0, skipped: bytes.length };
  }

  #reportDamage(end: number): void {
    const { sink, size, zerosFrom } = this.#log;
    const { position, fault } = this.#damage ?? { position: end };
    this.#damage = undefined;
    if (position >= zerosFrom) {
      sink.warn("zeros", `The log ends in ${size - position} bytes of zero fill, from offset ${position}`);
    } else if (fault === "cut" && end === size) {
      sink.warn("cut", `The log is cut short: the event at offset ${position} is not whole, and was left out`);
    } else if (fault === "oversized") {
      sink.warn(
        fault,
        `The event at offset ${position} is over the limit of ${MAX_RECORD_BYTES >> 20} MB, and was left out`,
      );
    } else {
      sink.warn("damaged", `The ${end - position} bytes from offset ${position} are damaged, and were left out`);
    }
  }
}

/** A log that was split starts in the middle of an event, so two events in a row further on also count. */
function matches(head: Uint8Array): boolean {
  const view = new DataView(head.buffer, head.byteOffset, head.length);
  for (let at = findMagic(head, view, 0); at >= 0; at = findMagic(head, view, at + 1)) {
    if (at === 0) return true;
    const length = at + HEADER_BYTES <= head.length ? eventLengthAt(view, at) : 0;
    if (length > 0 && at + length + MAGIC_BYTES <= head.length && view.getUint32(at + length) === MAGIC) return true;
  }
  return false;
}

export const eventLogFormat: FileFormat = {
  name: "ZCM or LCM event log",
  extensions: ["zcmlog", "lcmlog"],
  namePattern: /^[lz]cmlog-/,
  matches,
  open: (log) => new EventLogReader(log),
};
