import type { LogContext, LogReader, SampleVisitor, Selector } from "../formats/contract.ts";
import { whyNotALog } from "../formats/not-a-log.ts";
import { FILE_FORMATS } from "../formats/registry.ts";
import { ARRIVALS, activity } from "../platform/activity.ts";
import { Pacer } from "../platform/pacer.ts";
import { countWhile } from "../platform/search.ts";
import type { TimeRange } from "../platform/spans.ts";
import { formatSeconds } from "../platform/spans.ts";
import type { Block } from "./block.ts";
import { BlockIndex, type SavedIndex } from "./block-index.ts";
import type { ByteStore } from "./byte-store.ts";
import type { Channel } from "./channel.ts";
import { BLOCK_BYTES, ChunkReader } from "./chunks.ts";
import { LINK_ENTRY } from "./link-events.ts";
import { LogCache } from "./log-cache.ts";
import { type SavedSchemas, SchemaHistory, schemaOfChannel } from "./schema-history.ts";
import type { LogWarning } from "./warnings.ts";

export type { SampleVisitor };

export interface ScanOptions {
  /** Positions in the log, each where a record starts. */
  from?: number;
  to?: number;
  /** Blocks outside this are skipped; records outside it may still be visited. */
  range?: TimeRange;
  signal?: AbortSignal;
}

export type BlockReader = (block: Block, visit: SampleVisitor, from?: number, to?: number) => void;

/** What another thread needs to open the same store. */
export interface LogOrigin {
  path: string;
  options: Readonly<Record<string, string>>;
}

/** All that `identify` goes by for an open type, as text; nothing if that cannot be told. */
type BasisOf = (type: string) => string | undefined;

/** A whole log's index, as data that survives `structuredClone`. */
export interface SavedLog {
  indexedTo: number;
  index: SavedIndex;
  schemas: SavedSchemas;
  reader: unknown;
  bases: Map<string, string | undefined>;
}

/** A log's records, undecoded: the index, and reading through it. The same for a file and for a live connection. */
export class IndexedLog {
  readonly index = new BlockIndex((channel) => this.#watch(channel));
  readonly schemas = new SchemaHistory();
  readonly link = this.index.link;
  readonly store: ByteStore;
  readonly isLive: boolean;
  /** Everything before this position is in the index. */
  indexedTo = 0;
  /** Paths that will be asked for. Set before indexing, it spares them a second pass over the log. */
  expected: readonly string[] = [];
  readonly #name: string;
  readonly #identify: LogContext["identify"];
  readonly #chunks: ChunkReader;
  readonly #spareReaders: ChunkReader[] = [];
  readonly #basisOf: BasisOf;
  /** For each open type that the reader asked about. */
  #bases = new Map<string, string | undefined>();
  #reader?: LogReader;
  #cache?: LogCache;
  #preparing?: Promise<void>;
  #isRestored = false;
  #needed = 0;

  constructor(
    name: string,
    store: ByteStore,
    isLive: boolean,
    identify: LogContext["identify"],
    basisOf: BasisOf = () => undefined,
  ) {
    this.#name = name;
    this.store = store;
    this.isLive = isLive;
    this.#identify = identify;
    this.#basisOf = basisOf;
    this.#chunks = new ChunkReader(store);
  }

  get headerText(): string {
    return this.#reader?.headerText ?? "";
  }

  /** Without stray timestamps. A recording's begins with its first connection. */
  get range(): TimeRange | undefined {
    const { range } = this.index;
    const { connections } = this.link;
    if (connections.length === 0 || !range) return range;
    return { fromUs: connections[0].fromUs, toUs: Math.max(range.toUs, connections[connections.length - 1].fromUs) };
  }

  get warnings(): LogWarning[] {
    return [
      ...(this.store.warnings ?? []),
      ...this.index.warnings.list(),
      ...(this.isLive ? [] : this.#strayWarning()),
    ];
  }

  /** What a file needs before it is indexed. If the cache has its index, that leaves nothing to do. */
  prepare(onProgress?: (fraction: number) => void): Promise<void> {
    this.#preparing ??= (async () => {
      await this.store.prepare?.(onProgress);
      this.#cache = LogCache.of(this);
      await this.#cache?.restore();
    })();
    return this.#preparing;
  }

  /** For a file that has been indexed, and stays open. Settles when the cache has it or cannot, and never rejects. */
  async cacheWhenIdle(origin: LogOrigin): Promise<void> {
    await this.#cache?.buildWhenIdle(origin);
  }

  /** Nothing if it could not be told later whether the index still holds. */
  save(): SavedLog | undefined {
    if (!this.#reader || [...this.#bases.values()].includes(undefined)) return undefined;
    const [index, schemas, reader] = [this.index.save(), this.schemas.save(), this.#reader.save()];
    return { indexedTo: this.indexedTo, index, schemas, reader, bases: this.#bases };
  }

  /** Whether an index of the same bytes has the channels that this one has, or would find. */
  agreesWith({ bases }: SavedLog): boolean {
    return [...bases].every(([type, basis]) => basis === (this.#reader ? this.#bases.get(type) : this.#basisOf(type)));
  }

  /** In place of indexing. */
  restore(saved: SavedLog): void {
    this.index.restore(saved.index);
    this.schemas.restore(saved.schemas);
    this.#reader = this.#openReader(saved);
    [this.indexedTo, this.#bases, this.#isRestored] = [saved.indexedTo, saved.bases, true];
  }

  close(): void {
    this.#cache?.close();
    this.store.close();
  }

  /** Indexes one more chunk. False when there was none. Throws for a file that is no log. */
  indexMore(): boolean {
    if (this.#isRestored || (this.isLive && this.store.size === 0)) return false;
    this.#reader ??= this.#openReader();
    const position = this.indexedTo;
    const length = Math.min(Math.max(BLOCK_BYTES, this.#needed), this.store.size - position);
    if (length <= 0) return false;
    if (this.isLive) activity[ARRIVALS]++;
    const chunk = this.#chunks.read(position, length);
    if (!chunk) {
      this.index.warn("lost", `The bytes from offset ${position} could not be read any more`);
      this.indexedTo = this.store.size;
      return false;
    }
    this.index.begin(chunk);
    const { used, skipped = 0, needed = 0 } = this.#reader.index(chunk);
    this.index.end(used);
    this.#needed = needed;
    this.indexedTo = Math.min(this.store.size, position + used + skipped);
    return used + skipped > 0 || (needed > 0 && (!this.isLive || position + needed <= this.store.size));
  }

  /** Visits the channels' records in file order, pausing often enough to keep the thread responsive. */
  async scan(channels: readonly Channel[], visit: SampleVisitor, options: ScanOptions = {}): Promise<void> {
    const { from = 0, to = this.indexedTo, range, signal } = options;
    if (channels.length === 0) return;
    const read = this.#forwardReader(channels);
    const pacer = new Pacer();
    for (const block of this.blocksWith(channels, from, to)) {
      if (range && (block.lastUs < range.fromUs || block.firstUs > range.toUs)) continue;
      read(block, visit, from, to);
      if (pacer.isDue) await pacer.pause();
      signal?.throwIfAborted();
    }
  }

  /** The blocks that hold any of the channels, and reach between two positions. */
  blocksWith(channels: readonly Channel[], from = 0, to = Infinity): Block[] {
    const { blocks } = this.index;
    const found: Block[] = [];
    for (let i = countWhile(blocks.length, (at) => blocks[at].end <= from); blocks[i]?.start < to; i++) {
      if (channels.some((channel) => blocks[i].has(channel))) found.push(blocks[i]);
    }
    return found;
  }

  /** Reads the channels' records in single blocks. It knows only the part of the log that is indexed by now. */
  blockReader(channels: readonly Channel[]): BlockReader {
    const select: Selector | undefined = this.#reader?.select(channels.map((channel) => channel.number));
    const known = this.indexedTo;
    return (block, visit, from = 0, to = known) => {
      const [start, end] = [Math.max(block.start, from), Math.min(block.end, to)];
      // A visitor may itself read the log, so each level of that has a buffer of its own.
      const chunks = this.#spareReaders.pop() ?? new ChunkReader(this.store);
      const chunk = end > start ? chunks.read(start, end - start) : undefined;
      if (chunk) select?.(chunk, visit);
      this.#spareReaders.push(chunks);
    };
  }

  /** For blocks in the order of the file. It spares the pass over the log where the channels are to be had as pieces. */
  #forwardReader(channels: readonly Channel[]): BlockReader {
    const kept = this.index.kept.reader(channels);
    if (kept)
      return (block, visit, from = 0, to = Infinity) =>
        kept.visit(visit, Math.max(block.start, from), Math.min(block.end, to));
    const fromLog = this.blockReader(channels);
    return this.#cache?.reader(channels, fromLog) ?? fromLog;
  }

  #openReader(saved?: SavedLog): LogReader {
    const head = this.#chunks.read(0, Math.min(this.store.size, 1 << 16))?.bytes ?? new Uint8Array(0);
    const format = FILE_FORMATS.find((candidate) => candidate.matches(head));
    if (!format) throw new Error(whyNotALog(this.#name, head));
    const context: LogContext = {
      sink: this.index,
      size: this.isLive ? Infinity : this.store.size,
      zerosFrom: this.isLive || saved ? Infinity : this.#chunks.findTrailingZeros(),
      identify: (type, payload) => {
        if (!this.#bases.has(type)) this.#bases.set(type, this.#basisOf(type));
        return this.#identify(type, payload);
      },
      deriver: {
        channel: (name, type, from) => {
          const number = this.index.channel(name, type);
          if (number >= 0) this.index.channels[number].derivedFrom = this.index.channels[from];
          this.link.noteDerived(name, this.index.channels[from].name);
          return number;
        },
        expect: (prefix, from) => {
          if (from >= 0) this.index.channels[from].derivesBelow = prefix;
        },
        clockOffsetAt: (at) => this.link.connections.findLast(({ position }) => position <= at)?.offsetUs ?? 0,
      },
    };
    const reader = format.open(context);
    if (saved) reader.restore(saved.reader);
    return reader;
  }

  #watch(channel: Channel): void {
    channel.isKept = this.expected.some((path) => path === channel.name || path.startsWith(`${channel.name}/`));
    const schema = schemaOfChannel(channel.name);
    if (schema) {
      channel.onPayload = (payload, position) =>
        this.schemas.add(schema.language, schema.name, payload, position, this.link.connections.at(-1)?.position ?? 0);
    } else if (channel.name === LINK_ENTRY) {
      channel.onPayload = (payload, position, timeUs) => this.link.add(payload, position, timeUs);
    }
  }

  #strayWarning(): LogWarning[] {
    const { range } = this;
    const strays = range ? this.index.channels.filter((channel) => channel.lastUs > Math.max(1, range.toUs)) : [];
    if (!range || strays.length === 0) return [];
    const others = strays.length > 1 ? ` (and so do ${strays.length - 1} more channels)` : "";
    const what = `"${strays[0].name}" has a sample stamped ${formatSeconds(strays[0].lastUs)}${others}`;
    const message = `A timestamp is far outside the rest, which end at ${formatSeconds(range.toUs)}: ${what}. It was kept`;
    return [{ kind: "stray", message }];
  }
}
