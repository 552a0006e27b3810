import type { ChannelDecoder, Trace, Value } from "../decoders/contract.ts";
import { messageOf } from "../decoders/errors.ts";
import type { ByteStore } from "../log/byte-store.ts";
import type { Channel } from "../log/channel.ts";
import { IndexedLog } from "../log/indexed-log.ts";
import { openStore } from "../log/open-store.ts";
import { type RawSample, samplesAt } from "../log/sample-at.ts";
import { fileProblem } from "../platform/file-errors.ts";
import { Pacer } from "../platform/pacer.ts";
import {
  DEFAULT_DECODING,
  type DecodeSettings,
  decoderFor,
  optionsFor,
  schemasFor,
} from "./decoding/decode-settings.ts";
import { Catalog, leafFacts, type Member } from "./members/catalog.ts";
import { memberValue } from "./members/shapes.ts";
import { replay } from "./read/read-samples.ts";
import { SampleDecoder } from "./read/sample-decoder.ts";
import { SignalCache } from "./read/signal-cache.ts";
import type { Signal } from "./signal.ts";

export interface HeldSample {
  timeUs: number;
  value: Value;
}

export interface OpenOptions {
  settings?: DecodeSettings;
  /** Paths that will be asked for, which are then quicker. */
  expected?: readonly string[];
  /** From 0 to 1. */
  onProgress?: (fraction: number) => void;
}

/** A log or a live connection, decoded on demand. Queries see what has been indexed so far. */
export class Recording {
  readonly name: string;
  /** The records, undecoded. */
  readonly log: IndexedLog;
  /** The channels' members, by path. */
  readonly catalog: Catalog;
  readonly #cache: SignalCache;
  readonly #identifiers = new Map<string, ChannelDecoder | undefined>();
  #settingsRevision = 0;
  #isClosed = false;

  constructor(name: string, store: ByteStore, isLive: boolean, settings = DEFAULT_DECODING) {
    this.name = name;
    this.log = new IndexedLog(name, store, isLive, (type, payload) => this.#identify(type, payload));
    this.catalog = new Catalog(this.log, settings);
    this.#cache = new SignalCache(this.log);
  }

  /** Not indexed yet: call `catchUp`. */
  static ofFile(path: string, settings?: DecodeSettings): Recording {
    try {
      return new Recording(path, openStore(path, optionsFor(settings ?? DEFAULT_DECODING, "")), false, settings);
    } catch (error) {
      throw new Error(`Cannot open ${path}: ${fileProblem(error)}`);
    }
  }

  static async open(path: string, { settings, expected = [], onProgress }: OpenOptions = {}): Promise<Recording> {
    const recording = Recording.ofFile(path, settings);
    recording.log.expected = expected;
    await recording.catchUp(onProgress);
    return recording;
  }

  get channels(): readonly Channel[] {
    return this.log.index.channels;
  }

  /** Changes when the channels or their members do. */
  get channelsRevision(): number {
    return this.log.index.revision + this.log.schemas.revision + this.catalog.revision + this.#settingsRevision;
  }

  /** Changes when there are new samples, or the old ones decode differently. */
  get dataRevision(): number {
    return this.log.indexedTo + this.#settingsRevision;
  }

  changeSettings(settings: DecodeSettings): void {
    this.catalog.settings = settings;
    this.#settingsRevision++;
  }

  /** Indexes all that the store has gained. If that fails, the recording is closed. */
  async catchUp(onProgress?: OpenOptions["onProgress"]): Promise<void> {
    const pacer = new Pacer();
    try {
      if (this.log.store.prepare) await this.log.store.prepare(onProgress);
      while (!this.#isClosed && this.log.indexMore()) {
        if (!pacer.isDue) continue;
        onProgress?.(this.log.indexedTo / this.log.store.size);
        await pacer.pause();
      }
    } catch (error) {
      this.close();
      throw new Error(`Cannot open ${this.name}: ${fileProblem(error)}`, { cause: error });
    }
  }

  /** Each member must be a leaf. They are read in one pass, and cached. */
  signals(members: readonly Member[]): Promise<Signal[]> {
    return this.#cache.get(members);
  }

  /** Decodes a sample from `samplesAt`, as reading the channel from its start would. Throws why it cannot. */
  async decodeSample(channel: Channel, sample: RawSample, trace?: Trace): Promise<Value> {
    const samples = new SampleDecoder(this.log, this.catalog.decoding(channel), sample.position);
    await replay(this.log, samples, sample.position);
    return samples.decodeOrThrow(sample.payload, sample.position, trace);
  }

  /** What each member, a leaf or not, holds at a time. An Error says why the sample there cannot be decoded. */
  async valuesAt(members: readonly Member[], atUs = Infinity): Promise<(HeldSample | Error | undefined)[]> {
    const channels = members.flatMap(({ parts }) => parts.map(({ decoding }) => decoding.channel));
    const samples = await samplesAt(this.log, channels, atUs);
    const decoded = new Map<Channel, Value | Error>();
    for (const [channel, sample] of samples) {
      decoded.set(channel, await this.decodeSample(channel, sample).catch((error) => new Error(messageOf(error))));
    }

    const latestOf = async (member: Member): Promise<HeldSample | Error | undefined> => {
      const isPartial = member.parts.some(({ decoding }) => decoding.decoders.some((decoder) => decoder.partial));
      if (isPartial && leafFacts(member)) return heldIn((await this.signals([member]))[0], atUs);
      const timeOf = ({ decoding }: Member["parts"][0]): number => samples.get(decoding.channel)?.timeUs ?? -Infinity;
      const part = member.parts.reduce((a, b) => (timeOf(b) >= timeOf(a) ? b : a));
      const root = decoded.get(part.decoding.channel);
      const value = root instanceof Error ? root : memberValue(root, part.names);
      return value === undefined || value instanceof Error ? value : { timeUs: timeOf(part), value };
    };
    const latest = await Promise.all(members.map(latestOf));
    const hasLapsed = (held: HeldSample): boolean => atUs < Infinity && !this.log.link.holds(held.timeUs, atUs);
    return latest.map((held) => (held && !(held instanceof Error) && hasLapsed(held) ? undefined : held));
  }

  close(): void {
    if (!this.#isClosed) this.log.store.close();
    this.#isClosed = true;
  }

  #identify(type: string, payload: Uint8Array): string | undefined {
    if (!this.#identifiers.has(type)) this.#identifiers.set(type, this.#openIdentifier(type));
    return this.#identifiers.get(type)?.identify?.(payload);
  }

  #openIdentifier(type: string): ChannelDecoder | undefined {
    const { settings } = this.catalog;
    const schemas = (language: string) => schemasFor(settings, language);
    try {
      return decoderFor(settings, type)?.open({ type, options: optionsFor(settings, ""), schemas, view: "signals" });
    } catch (error) {
      this.log.index.warn("schema", messageOf(error));
      return undefined;
    }
  }
}

export function heldIn(signal: Signal, atUs: number): HeldSample | undefined {
  const index = signal.indexAt(atUs);
  return index < 0 ? undefined : { timeUs: signal.times[index], value: signal.valueAt(index) };
}
