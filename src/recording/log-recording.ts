import { resolve } from "node:path";
import type { ChannelDecoder, Schema } from "../decoders/contract.ts";
import { messageOf } from "../decoders/errors.ts";
import type { ByteStore, FileChange } from "../log/byte-store.ts";
import { positionOf } from "../log/chunks.ts";
import { IndexedLog, type LogOrigin, type SampleVisitor } from "../log/indexed-log.ts";
import { openStore } from "../log/open-store.ts";
import type { LogWarning } from "../log/warnings.ts";
import { fileProblem } from "../platform/file-errors.ts";
import { isGlob } from "../platform/glob.ts";
import { Pacer } from "../platform/pacer.ts";
import { type TimeRange, union } from "../platform/spans.ts";
import { ChannelDecoding } from "./decoding/channel-decoding.ts";
import {
  basisOf,
  DEFAULT_DECODING,
  type DecodeSettings,
  decoderFor,
  optionsFor,
  schemasFor,
} from "./decoding/decode-settings.ts";
import { Lapses } from "./lapses.ts";
import type { Member } from "./members/catalog.ts";
import { type Cursor, type CursorOptions, logCursor } from "./read/cursor.ts";
import { type MemberTarget, stepsFor, type Target } from "./read/decoding-step.ts";
import { nanSieve } from "./read/nan-sieve.ts";
import type { RawCopy } from "./read/raw-copy.ts";
import { Tape } from "./read/tape.ts";
import { gathered, lastDecoded, lastPayload, leavesToGather } from "./read/values-at.ts";
import {
  type Channel,
  type Decoding,
  type HeldSample,
  type Link,
  type Payload,
  Recording,
  type StreamOptions,
} from "./recording.ts";

/** For one channel. Each may take 32 MB. */
const MOST_TAPES = 4;

export interface OpenOptions {
  settings?: DecodeSettings;
  /** Paths that will be asked for, which are then quicker. */
  expected?: readonly string[];
  /** It will be asked much, over a long time, so idle moments are used to put it in the cache on disk. */
  staysOpen?: boolean;
  /** Options of its format for the log at one path, and not for those that are joined to it. */
  answers?: { path: string; options: Readonly<Record<string, string>> };
  /** From 0 to 1. */
  onProgress?: (fraction: number) => void;
}

/** One log, finished or still growing, decoded on demand. */
export class LogRecording extends Recording {
  readonly name: string;
  readonly isLive: boolean;
  /** Settles when a log that stays open is in the cache on disk, or will not be. */
  cached?: Promise<void>;
  readonly #log: IndexedLog;
  #toCache?: LogOrigin;
  readonly #decodings: ChannelDecoding[] = [];
  readonly #lapses = new Map<string, { revision: number; lapses: Lapses }>();
  readonly #identifiers = new Map<string, ChannelDecoder | undefined>();
  #settings: DecodeSettings;
  #settingsRevision = 0;
  #foundRevision = 0;
  #isClosed = false;

  constructor(name: string, store: ByteStore, isLive: boolean, settings = DEFAULT_DECODING) {
    super();
    this.name = name;
    this.isLive = isLive;
    this.#settings = settings;
    this.#log = new IndexedLog(
      name,
      store,
      isLive,
      (type, payload) => this.#identify(type, payload),
      (type) => basisOf(this.#settings, type),
    );
  }

  /** Not indexed yet: call `catchUp`. */
  static ofFile(
    path: string,
    { settings = DEFAULT_DECODING, expected = [], staysOpen, answers }: OpenOptions = {},
  ): LogRecording {
    try {
      const options = { ...optionsFor(settings, ""), ...(answers?.path === path && answers.options) };
      const recording = new LogRecording(path, openStore(path, options), false, settings);
      if (staysOpen) recording.#toCache = { path: resolve(path), options };
      recording.#log.expected = expected;
      return recording;
    } catch (error) {
      throw new Error(`Cannot open ${path}: ${fileProblem(error)}`);
    }
  }

  static async open(path: string, options: OpenOptions = {}): Promise<LogRecording> {
    const recording = LogRecording.ofFile(path, options);
    await recording.catchUp(options.onProgress);
    return recording;
  }

  get channels(): readonly Channel[] {
    return this.#log.index.channels;
  }

  get records(): number {
    return this.#log.index.records;
  }

  get bytes(): number {
    return this.#log.store.size;
  }

  get range(): TimeRange | undefined {
    return this.#log.range;
  }

  get link(): Link {
    return this.#log.link;
  }

  get warnings(): LogWarning[] {
    return this.#log.warnings;
  }

  get position(): number {
    return this.#log.indexedTo;
  }

  get channelsRevision(): number {
    return this.#log.index.revision + this.#log.schemas.revision + this.#foundRevision + this.#settingsRevision;
  }

  get dataRevision(): number {
    return this.position + this.#settingsRevision;
  }

  get settings(): DecodeSettings {
    return this.#settings;
  }

  set settings(settings: DecodeSettings) {
    this.#settings = settings;
    this.#settingsRevision++;
    this.#lapses.clear();
  }

  /** Indexes all that the store has gained. If that fails, the recording is closed. */
  async catchUp(onProgress?: OpenOptions["onProgress"]): Promise<void> {
    const { store } = this.#log;
    const pacer = new Pacer();
    try {
      if (store.key !== undefined) await this.#log.prepare(onProgress);
      while (!this.#isClosed && this.#log.indexMore()) {
        if (!pacer.isDue) continue;
        onProgress?.(this.position / store.size);
        await pacer.pause();
      }
      if (this.#toCache && !this.#isClosed) this.cached ??= this.#log.cacheWhenIdle(this.#toCache);
    } catch (error) {
      this.close();
      throw new Error(`Cannot open ${this.name}: ${fileProblem(error)}`, { cause: error });
    }
  }

  /** The end of a stretch after a position that is short enough to stream into memory. */
  positionAfter(from: number): number {
    return this.#log.blocksWith(this.#log.index.channels, from)[0]?.end ?? this.position;
  }

  named(name: string): readonly Channel[] {
    return this.#log.index.named(name);
  }

  decoding(channel: Channel): Decoding {
    return this.#decodingOf(channel);
  }

  lapses({ name, isBookkeeping }: Channel): Lapses {
    const { link } = this.#log;
    if (link.revision === 0 || isBookkeeping) return Lapses.NONE;
    const known = this.#lapses.get(name);
    if (known?.revision === link.revision) return known.lapses;
    const blind = [...link.gaps, ...link.unasked(name), ...link.unpublished(name)];
    // What a missed payload did to such a channel's members, the next one does not tell.
    const hasMemory = this.named(name)
      .map(this.#decodingOf)
      .some(({ isPartial, hasState }) => isPartial || hasState);
    const ended = hasMemory ? blind : [...link.gaps.filter(({ endsRun }) => endsRun), ...link.unpublished(name)];
    const fresh = new Lapses(
      blind,
      ended.map(({ fromUs }) => fromUs),
    );
    const lapses = known?.lapses.equals(fresh) ? known.lapses : fresh;
    this.#lapses.set(name, { revision: link.revision, lapses });
    return lapses;
  }

  unheard({ name }: Channel): TimeRange[] {
    return union([...this.link.gaps, ...this.link.unasked(name)]);
  }

  schemas(language: string): Schema[] {
    return this.#log.schemas.at(language, Infinity);
  }

  async discover(channels: readonly Channel[]): Promise<void> {
    const decodings = channels.map(this.#decodingOf).filter(({ needsDiscovery }) => needsDiscovery);
    const tapes = new Map<ChannelDecoding, Tape[]>();
    const { position } = this;
    await this.#readNew(decodings, "foundTo", (decoding) => {
      const own = this.#tapesFor(decoding);
      tapes.set(decoding, own);
      const finder = { names: [], sink: decoding.finder(() => ++this.#foundRevision) };
      return [finder, ...own.map((tape) => ({ names: tape.names, sink: tape }))];
    });
    if (position === this.bytes) for (const [decoding, own] of tapes) decoding.tapes = own;
  }

  async findBadPayloads(): Promise<void> {
    const decodings = this.channels.map(this.#decodingOf).filter(({ mayHaveBadSizes }) => mayHaveBadSizes);
    await this.#readNew(decodings, "checkedTo", () => [{ names: [], sink: { push() {} } }]);
    await this.discover(this.channels.filter(({ derivedFrom }) => !derivedFrom));
  }

  change(): FileChange | undefined {
    return this.#log.store.change?.();
  }

  close(): void {
    if (!this.#isClosed) this.#log.close();
    this.#isClosed = true;
  }

  async stream(targets: readonly Target[], options: StreamOptions = {}): Promise<void> {
    const { from = 0, to = this.position } = options;
    const rest = from === 0 && to === this.bytes ? this.#playTapes(targets) : targets;
    const { steps, byNumber } = stepsFor(this.#log, this.#decodingOf, rest);
    const stateful = steps.filter(({ payloads }) => payloads.hasState);
    for (const { payloads } of stateful) await payloads.seek(from);
    const take: SampleVisitor = (channel, timeUs, chunk, start, size) =>
      byNumber[channel].take(timeUs, positionOf(chunk, start), chunk.view, start, size);
    const sieved = steps.filter(({ mayBeSieved }) => mayBeSieved).map(({ decoding }) => decoding.channel.number);
    await this.#log.scan(
      steps.map(({ decoding }) => decoding.channel),
      sieved.length > 0 ? nanSieve(sieved, byNumber.length, take) : take,
      { ...options, to, range: stateful.some(({ isDecoding }) => isDecoding) ? undefined : options.range },
    );
  }

  async lastSamples(members: readonly Member[], atUs = Infinity): Promise<(HeldSample | undefined)[]> {
    const leaves = await Promise.all(members.map((member) => leavesToGather(this, member)));
    const all = leaves.flatMap((some) => some ?? []);
    await this.signals(
      all,
      all.map(() => atUs),
    );
    const decoded = (
      await lastDecoded(
        this.#log,
        this.#decodingOf,
        members.filter((_, i) => !leaves[i]),
        atUs,
      )
    ).values();
    return Promise.all(leaves.map((own, i) => (own ? gathered(this, members[i], own, atUs) : decoded.next().value)));
  }

  payloadAt(name: string, atUs: number, settings?: DecodeSettings): Promise<{ decoding: Decoding; payload?: Payload }> {
    const channels = this.#log.index.named(name);
    const decodings = channels.map((one) =>
      settings ? new ChannelDecoding(this.#log, settings, one) : this.#decodingOf(one),
    );
    return lastPayload(this.#log, decodings, atUs);
  }

  cursor(targets: readonly Target[], options: CursorOptions): Cursor {
    return logCursor(this.#log, stepsFor(this.#log, this.#decodingOf, targets), options);
  }

  async copyRecords(copy: RawCopy): Promise<void> {
    const { copyRecords } = await import("./read/raw-copy.ts");
    await copyRecords(this, this.#log, copy.channels.map(this.#decodingOf), copy);
  }

  readonly #decodingOf = ({ number }: Channel): ChannelDecoding => {
    if (!this.#decodings[number]?.isCurrent(this.#settings))
      this.#decodings[number] = new ChannelDecoding(this.#log, this.#settings, this.#log.index.channels[number]);
    return this.#decodings[number];
  };

  /** None where the name has several types, whose samples must come in one order. */
  #tapesFor({ channel: { name, count }, foundTo }: ChannelDecoding): Tape[] {
    if (foundTo > 0 || this.named(name).length > 1) return [];
    const paths = new Set(this.#log.expected.filter((path) => path.startsWith(`${name}/`) && !isGlob(path)));
    return paths.size > MOST_TAPES
      ? []
      : [...paths].map((path) => new Tape(path.slice(name.length + 1).split("/"), count));
  }

  /** Returns the targets that still need the log. */
  #playTapes(targets: readonly Target[]): Target[] {
    const timed = new Set(targets.flatMap((target) => ("onSample" in target ? [target.channel] : [])));
    const rest = targets.filter((target) => {
      if ("onSample" in target || target.sink.pushWhole || timed.has(target.channel)) return true;
      const tape = this.#decodingOf(target.channel).tapes.find((one) => one.has(target.names));
      tape?.play(target.sink);
      return !tape;
    });
    for (const { channel } of targets) this.#decodingOf(channel).tapes = [];
    return rest;
  }

  /** Streams each channel from where its `mark` says that it was last read to. */
  async #readNew(
    decodings: ChannelDecoding[],
    mark: "foundTo" | "checkedTo",
    targetsOf: (decoding: ChannelDecoding) => Omit<MemberTarget, "channel">[],
  ): Promise<void> {
    const { indexedTo: to, index } = this.#log;
    const behind = decodings.filter(
      (one) => one.channel.count > 0 && one[mark] < index.blocks[one.channel.lastBlock].end,
    );
    for (const from of new Set(behind.map((one) => one[mark]))) {
      const group = behind.filter((one) => one[mark] === from);
      await this.stream(
        group.flatMap((one) => targetsOf(one).map((target) => ({ channel: one.channel, ...target }))),
        { from, to },
      );
      for (const one of group) one[mark] = Math.max(one[mark], to);
    }
  }

  #identify(type: string, payload: Uint8Array): string | undefined {
    if (!this.#identifiers.has(type)) this.#identifiers.set(type, this.#openIdentifier(type));
    return this.#identifiers.get(type)?.identify?.(payload);
  }

  #openIdentifier(type: string): ChannelDecoder | undefined {
    const settings = this.#settings;
    const schemas = (language: string) => schemasFor(settings, language);
    try {
      return decoderFor(settings, type)?.open({ type, options: optionsFor(settings, ""), schemas, view: "signals" });
    } catch (error) {
      this.#log.index.warn("schema", messageOf(error));
      return undefined;
    }
  }
}
