// All that the engine above this folder knows of a source: a log, a robot, or several logs joined.
import type { ChannelDecoder, Schema, Shape, Value } from "../decoders/contract.ts";
import type { FileChange } from "../log/byte-store.ts";
import type { Gap } from "../log/link-history.ts";
import type { LogWarning } from "../log/warnings.ts";
import type { TimeRange } from "../platform/spans.ts";
import type { DecodeSettings } from "./decoding/decode-settings.ts";
import type { Lapses } from "./lapses.ts";
import { Catalog, type Member } from "./members/catalog.ts";
import type { Cursor, CursorOptions } from "./read/cursor.ts";
import type { Target } from "./read/decoding-step.ts";
import type { RawCopy } from "./read/raw-copy.ts";
import { SignalCache } from "./read/signal-cache.ts";
import type { Signal } from "./signal.ts";

/** All records of one name and type. */
export interface Channel {
  /** Its place in `channels`. */
  readonly number: number;
  readonly name: string;
  readonly type: string;
  readonly metadata: string;
  readonly count: number;
  /** The lowest and highest timestamp; and the same two where a double cannot hold them. */
  readonly firstUs: number;
  readonly lastUs: number;
  readonly exactFirstUs?: bigint;
  readonly exactLastUs?: bigint;
  /** No record is stamped earlier than one before it. */
  readonly isOrdered: boolean;
  readonly largestPayload: number;
  /** It carries schemas or a recording's own notes, not the robot's values. */
  readonly isBookkeeping: boolean;
  /** Its records lie inside this other channel's payloads, so the log does not itself list it. */
  readonly derivedFrom?: Channel;
  /** Derived channels whose names start with this need its records. */
  readonly derivesBelow?: string;
}

/** How a channel reads under the present settings and schemas. It is another object once either changes. */
export interface Decoding {
  readonly type: string;
  readonly shape: Shape;
  readonly note: string | undefined;
  /** Why the channel, or those of its samples that have been read so far, cannot be decoded. */
  readonly problem: string | undefined;
  readonly schemaProblem: string | undefined;
  readonly firstFailureUs?: number;
  /** One for each version of its schemas. */
  readonly decoders: readonly Pick<ChannelDecoder, "fixed" | "schemaText" | "unlisted">[];
  /** Its last payload alone does not tell what its members hold. */
  readonly isPartial: boolean;
}

export interface HeldSample {
  timeUs: number;
  /** An Error says why the sample cannot be decoded. */
  value: Value | Error;
}

/** A sample as it was recorded, with its decoder in the state just before it. */
export interface Payload {
  timeUs: number;
  bytes: Uint8Array;
  decoder: ChannelDecoder | Error;
}

/** Of a recording of a robot. A log that the robot wrote has no connections and no gaps. */
export interface Link {
  connections: readonly { fromUs: number; restarted: boolean }[];
  gaps: readonly Gap[];
  unasked(channelName: string): TimeRange[];
}

/** When each run but the first was connected to. */
export const restartsOf = ({ connections }: Link): number[] =>
  connections.filter(({ restarted }) => restarted).map(({ fromUs }) => fromUs);

export interface StreamOptions {
  /** Values of `position`: only what the recording gained between them is read. */
  from?: number;
  to?: number;
  /** A hint: samples outside it may be passed over. */
  range?: TimeRange;
  signal?: AbortSignal;
}

/** Queries see what has been indexed so far. */
export abstract class Recording {
  /** The channels' members, by path. */
  readonly catalog: Catalog = new Catalog(this);
  /** What goes before the names that its logs have in common. */
  readonly prefixes: readonly string[] = [];
  readonly #cache = new SignalCache(this);

  /** A file's path, or a robot's name. */
  abstract readonly name: string;
  abstract readonly isLive: boolean;
  abstract readonly channels: readonly Channel[];
  abstract readonly records: number;
  abstract readonly bytes: number;
  /** From the first sample to the last, without stray timestamps. */
  abstract readonly range: TimeRange | undefined;
  abstract readonly link: Link;
  /** What is wrong with the log itself. */
  abstract readonly warnings: LogWarning[];
  /** Grows with what has been indexed, from 0. */
  abstract readonly position: number;
  /** Changes when the channels or their members do. */
  abstract readonly channelsRevision: number;
  /** Changes when there are new samples, or the old ones decode differently. */
  abstract readonly dataRevision: number;
  abstract settings: DecodeSettings;

  /** One for each type that the name has had. */
  abstract named(name: string): readonly Channel[];
  abstract decoding(channel: Channel): Decoding;
  abstract lapses(channel: Channel): Lapses;
  /** In order: when nothing listened to a channel, so that its silence tells nothing of the robot. */
  abstract unheard(channel: Channel): TimeRange[];
  /** The latest version of each schema that the source carries. */
  abstract schemas(language: string): Schema[];
  /** Decodes what is new in those of the channels whose members only decoding reveals. */
  abstract discover(channels: readonly Channel[]): Promise<void>;
  /** Reads what is new in the channels that may hold bad payloads, so that their `problem` is known. */
  abstract findBadPayloads(): Promise<void>;
  /** How the files on disk now differ from what was opened. */
  abstract change(): FileChange | undefined;
  abstract close(): void;

  // The first way to read: whole signals.

  /** Gives each target its samples in file order, in one pass and no memory. */
  abstract stream(targets: readonly Target[], options?: StreamOptions): Promise<void>;

  /**
   * Each member must be a leaf. They are streamed in one pass, put in time order, and cached. Where `fromUs` has a time
   * for a member, a live one may lack the samples that have no bearing from then on.
   */
  signals(members: readonly Member[], fromUs: readonly number[] = []): Promise<Signal[]> {
    return this.#cache.get(members, fromUs);
  }

  // The second: values at a time.

  /** Each member's last sample up to a time, a leaf or not, unless it has gone missing since. It may have lapsed. */
  abstract lastSamples(members: readonly Member[], atUs?: number): Promise<(HeldSample | undefined)[]>;

  async valuesAt(members: readonly Member[], atUs: number): Promise<(HeldSample | undefined)[]> {
    const samples = await this.lastSamples(members, atUs);
    return samples.map((last, i) =>
      last && this.lapses(members[i].parts[0].channel).holds(last.timeUs, atUs) ? last : undefined,
    );
  }

  /** The last payload up to a time under a name, whether it decodes or not. Other settings change nothing here. */
  abstract payloadAt(
    name: string,
    atUs: number,
    settings?: DecodeSettings,
  ): Promise<{ decoding: Decoding; payload?: Payload }>;

  // The third: all samples in time order, in bounded memory.

  abstract cursor(targets: readonly Target[], options: CursorOptions): Cursor;

  /** Writes records as a .wpilog without decoding them. */
  abstract copyRecords(copy: RawCopy): Promise<void>;
}

export function heldIn(signal: Signal, atUs: number): HeldSample | undefined {
  const index = signal.indexAt(atUs);
  return index < 0 ? undefined : { timeUs: signal.times[index], value: signal.valueAt(index) };
}

/** One for each name and type, although logs that continue each other have a channel each. */
export const distinctChannels = (recording: Recording): Channel[] =>
  recording.channels.flatMap((channel) => {
    const same = recording.named(channel.name).filter(({ type }) => type === channel.type);
    if (same.length === 1 || same[0] !== channel) return same[0] === channel ? [channel] : [];
    const count = same.reduce((sum, one) => sum + one.count, 0);
    const [firstUs, lastUs] = [Math.min(...same.map((one) => one.firstUs)), Math.max(...same.map((one) => one.lastUs))];
    return [{ ...channel, count, firstUs, lastUs }];
  });
