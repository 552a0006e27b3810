import {
  type Chunk,
  type FileFormat,
  type IndexProgress,
  type LogContext,
  type LogReader,
  MAX_RECORD_BYTES,
  type Selector,
} from "../contract.ts";
import { type DamageCause, findRecords, isOverwrittenByFill } from "./damage.ts";
import { EntryTable, type SavedEntries } from "./entries.ts";
import { LONGEST_RECORD_HEADER, MAGIC, VERSION } from "./format.ts";
import { parseControl, type RecordHeader, readHeader, readTime } from "./records.ts";
import { selectRecords } from "./select.ts";
import { type SavedUrcl, UrclChannels } from "./urcl.ts";

/** How much of a chunk is searched again with the next one, since a run of records may cross its end. */
const SEARCH_OVERLAP = 1 << 16;

interface Damage {
  position: number;
  cause: DamageCause;
  /** For a record that reaches past the end: how long it claims to be. */
  length?: number;
}

type Saved = [headerText: string | undefined, SavedEntries, SavedUrcl];

class WpilogReader implements LogReader {
  headerText?: string;
  readonly #log: LogContext;
  readonly #entries = new EntryTable();
  readonly #types: string[] = [];
  readonly #names: string[] = [];
  /** How many entries are open under each name. */
  readonly #openEntries = new Map<string, number>();
  readonly #urcl?: UrclChannels;
  #damage?: Damage;
  #lastTimeUs = 0;

  constructor(log: LogContext) {
    this.#log = log;
    this.#urcl = log.deriver && new UrclChannels(log.sink, log.deriver);
  }

  select(channels: readonly number[]): Selector {
    const selectOwn = (own: readonly number[]): Selector => selectRecords(this.#entries, own);
    return this.#urcl?.select(channels, selectOwn) ?? selectOwn(channels);
  }

  save(): Saved {
    return [this.headerText, this.#entries.save(), this.#urcl?.save() ?? []];
  }

  restore([headerText, entries, urcl]: Saved): void {
    this.headerText = headerText;
    this.#entries.restore(entries);
    this.#urcl?.restore(urcl);
  }

  index(chunk: Chunk): IndexProgress {
    if (this.headerText === undefined) return this.#fileHeader(chunk);
    if (this.#damage) return this.#searchPast(this.#damage, chunk);
    const plainEnd = Math.min(chunk.bytes.length, this.#log.zerosFrom - chunk.position);
    for (let at = 0; ; ) {
      at = this.#plainRecords(chunk, at, plainEnd);
      const next = at < chunk.bytes.length ? this.#anyRecord(chunk, at) : { used: at };
      if (typeof next !== "number") return next;
      at = next;
    }
  }

  /** The hot loop: data records of open entries. Stops at anything else. */
  #plainRecords({ bytes, view }: Chunk, from: number, end: number): number {
    const sink = this.#log.sink;
    const channels = this.#entries.current;
    const lastSafe = end - LONGEST_RECORD_HEADER;
    let at = from;
    let timeUs = this.#lastTimeUs;
    while (at < lastSafe) {
      const widths = bytes[at];
      // Bit 7 is spare; bits 1 and 3 mean an id or a size of over 2 bytes.
      if ((widths & 0x8a) !== 0) break;
      let next = at + 2;
      let id = bytes[at + 1];
      if (widths & 1) id |= bytes[next++] << 8;
      let size = bytes[next++];
      if (widths & 4) size |= bytes[next++] << 8;
      const start = next + (widths >> 4) + 1;
      const channel = id < channels.length ? channels[id] : -1;
      if (channel < 0 || start + size > end) break;
      timeUs = readTime(view, next, start - next);
      if (widths >= 0x60 && Math.abs(timeUs) >= 2 ** 53) break;
      sink.record(channel, timeUs, start, size);
      at = start + size;
    }
    this.#lastTimeUs = timeUs;
    return at;
  }

  /** Reads one record of any kind. Returns where the next one starts, or why this chunk ends here. */
  #anyRecord(chunk: Chunk, at: number): number | IndexProgress {
    const { bytes, view, position } = chunk;
    const { sink, size: logSize, zerosFrom } = this.#log;
    const offset = position + at;
    if (offset >= zerosFrom) return this.#zeroFill(at, offset);
    const header = readHeader(bytes, view, at);
    if (!header && position + bytes.length < logSize) return { used: at, needed: LONGEST_RECORD_HEADER };
    if (!header) return this.#stopAt(at, { position: offset, cause: "cut" });

    const end = header.start + header.size;
    if (bytes[at] >= 0x80) return this.#stopAt(at, { position: offset, cause: "garbage" });
    if (header.id === 0 && header.size === 0) return this.#stopAt(at, { position: offset, cause: "zeros" });
    if (position + end > logSize) return this.#stopAt(at, { position: offset, cause: "cut", length: end - at });
    const channel = this.#entries.channelAt(header.id, offset);
    if (header.size > MAX_RECORD_BYTES) {
      if (channel < 0) return this.#stopAt(at, { position: offset, cause: "garbage" });
      const limit = `over the limit of ${MAX_RECORD_BYTES >> 20} MB`;
      sink.warn("oversized", `The record at offset ${offset} has ${header.size} bytes, ${limit}, and was left out`);
      return { used: at, skipped: end - at };
    }
    if (end > bytes.length) return { used: at, needed: end - at };

    const payload = bytes.subarray(header.start, end);
    if (position + end > zerosFrom && position + end < logSize) {
      const headerReachesFill = position + header.start > zerosFrom;
      if (isOverwrittenByFill(header, payload, this.#types[channel], headerReachesFill, this.#lastTimeUs)) {
        sink.warn("cut", `The record at offset ${offset} is cut short by zeros, and was left out`);
        return this.#zeroFill(at, zerosFrom);
      }
      const zeros = position + end - zerosFrom;
      const doubt = header.id === 0 ? "could have lost" : "may be cut: it was kept, but zero fill could be";
      sink.warn("cut", `The record at offset ${offset} ${doubt} its last ${zeros} bytes`);
    }
    if (header.id === 0) this.#control(payload, offset, header.timeUs);
    else if (channel >= 0) this.#data(channel, header, chunk);
    else
      sink.warn(
        "unstarted",
        `The record at offset ${offset} is of entry ${header.id}, which is not started there, and was left out`,
      );
    return end;
  }

  #data(channel: number, { timeUs, timeWidth, start, size }: RecordHeader, chunk: Chunk): void {
    this.#log.sink.record(channel, timeUs, start, size);
    this.#lastTimeUs = timeUs;
    this.#urcl?.index(channel, timeUs, chunk, start, size);
    if (Math.abs(timeUs) < 2 ** 53) return;
    const lastEight = chunk.view.getBigInt64(start - 8, true);
    this.#log.sink.exactTime(channel, timeWidth === 8 ? lastEight : BigInt.asUintN(56, lastEight >> 8n));
  }

  #control(payload: Uint8Array, offset: number, timeUs: number): void {
    const { sink } = this.#log;
    const control = parseControl(payload);
    if (!control) {
      sink.warn("control", `The control record at offset ${offset} is malformed, and was left out`);
    } else if (control.kind === "start") {
      const channel = sink.channel(control.name, control.type);
      this.#types[channel] = control.type;
      this.#names[channel] = control.name;
      this.#rebind(control.id, channel, offset, timeUs);
      sink.setMetadata(channel, control.metadata);
      if (this.#urcl?.watch(channel, control.name, control.type)) this.#entries.hideFromCurrent(control.id);
    } else if (control.kind === "finish") {
      this.#rebind(control.id, -1, offset, timeUs);
    } else {
      const channel = this.#entries.channelAt(control.id, offset);
      if (channel >= 0) sink.setMetadata(channel, control.metadata);
    }
  }

  #rebind(id: number, channel: number, offset: number, timeUs: number): void {
    const before = this.#entries.channelAt(id, offset);
    this.#entries.bind(id, channel, offset);
    if (channel >= 0) this.#countEntries(channel, 1);
    if (before < 0 || this.#countEntries(before, -1) > 0) return;
    this.#log.sink.finish(before, timeUs);
    this.#urcl?.finish(before, timeUs);
  }

  #countEntries(channel: number, change: number): number {
    const count = (this.#openEntries.get(this.#names[channel]) ?? 0) + change;
    this.#openEntries.set(this.#names[channel], count);
    return count;
  }

  #zeroFill(used: number, from: number): IndexProgress {
    const { sink, size } = this.#log;
    sink.warn("zeros", `The log ends in ${size - from} bytes of zero fill, from offset ${from}`);
    return { used, skipped: size };
  }

  #stopAt(used: number, damage: Damage): IndexProgress {
    this.#damage = damage;
    return { used, needed: LONGEST_RECORD_HEADER };
  }

  #searchPast(damage: Damage, { bytes, position }: Chunk): IndexProgress {
    const { sink, size } = this.#log;
    const isLast = position + bytes.length >= size;
    const typeOf = (id: number): string | undefined => this.#types[this.#entries.channelAt(id, position)];
    const found = findRecords(bytes, position === damage.position ? 1 : 0, typeOf, damage.cause);
    if (found < 0 && !isLast) return { used: 0, skipped: Math.max(1, bytes.length - SEARCH_OVERLAP) };

    this.#damage = undefined;
    const end = found < 0 ? size : position + found;
    if (damage.cause === "cut" && found < 0) {
      const part = damage.length ? `has ${end - damage.position} of its ${damage.length} bytes` : "ends in its header";
      sink.warn("cut", `The log is cut short: the record at offset ${damage.position} ${part}, and was left out`);
    } else {
      const what = damage.cause === "zeros" ? "are zero fill or hold no whole record" : "are damaged";
      sink.warn(
        "damaged",
        `The ${end - damage.position} bytes from offset ${damage.position} ${what}, and were left out`,
      );
    }
    return { used: 0, skipped: end - position, needed: LONGEST_RECORD_HEADER };
  }

  #fileHeader({ bytes, view }: Chunk): IndexProgress {
    const { sink, size } = this.#log;
    if (bytes.length < 12) throw new Error(`it is cut short inside its header, at offset ${bytes.length}`);
    const version = view.getUint16(6, true);
    if (version < VERSION) throw new Error(`it is version ${version >> 8}.${version & 255}, and 1.0 is the earliest`);
    if (version >> 8 > 1) sink.warn("version", `The header says version ${version >> 8}; it was read as version 1`);
    const end = 12 + view.getUint32(8, true);
    if (end > size) sink.warn("cut", `The log is cut short inside its header's text, at offset ${size}`);
    this.headerText = new TextDecoder().decode(bytes.subarray(12, end));
    return { used: 0, skipped: end };
  }
}

export const wpilogFormat: FileFormat = {
  name: "WPILib data log",
  extensions: ["wpilog"],
  matches: (head) => String.fromCharCode(...head.subarray(0, MAGIC.length)) === MAGIC,
  open: (log) => new WpilogReader(log),
};
