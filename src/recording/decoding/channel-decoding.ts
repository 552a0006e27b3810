import type { ChannelDecoder, Decoder, Shape, Value } from "../../decoders/contract.ts";
import { messageOf } from "../../decoders/errors.ts";
import { bytesDecoder } from "../../decoders/standard/index.ts";
import type { Channel } from "../../log/channel.ts";
import type { IndexedLog } from "../../log/indexed-log.ts";
import { countUpTo } from "../../platform/search.ts";
import { FoundShape } from "../members/found-shape.ts";
import { mergeShapes, NO_SHAPE } from "../members/shapes.ts";
import type { Sink } from "../read/decoding-step.ts";
import type { Tape } from "../read/tape.ts";
import type { Decoding } from "../recording.ts";
import { type DecodeSettings, decoderFor, optionsFor, schemasFor, typeFor } from "./decode-settings.ts";

/** A stretch of the log in which a channel's schemas stay the same. */
export interface Epoch {
  from: number;
  /** Infinite for the last. */
  to: number;
  /** Or why the schemas cannot be used. */
  decoder: ChannelDecoder | Error;
}

/** A decoder of the first release may have a member of its own by that name. */
export const isFramed = ({ frames }: ChannelDecoder): boolean => typeof frames === "function";

/** How one channel is read under the present settings and schemas. It is replaced when either changes. */
export class ChannelDecoding implements Decoding {
  readonly channel: Channel;
  readonly type: string;
  /** The decoder's state just before the record at each position. */
  readonly checkpoints: { positions: number[]; states: unknown[] } = { positions: [], states: [] };
  /** The position up to which members that only decoding reveals have been looked for. */
  foundTo = 0;
  /** The position up to which its payloads' sizes have been checked. */
  checkedTo = 0;
  /** Of the expected members, from the pass that found them. The first reader takes them. */
  tapes: Tape[] = [];
  /** When the first payload that could not be decoded is stamped. */
  firstFailureUs?: number;
  readonly #log: IndexedLog;
  readonly #settings: DecodeSettings;
  readonly #decoder: Decoder | undefined;
  readonly #languages: string[];
  readonly #schemaRevision: number;
  readonly #changes: number[];
  readonly #epochs: Epoch[] = [];
  readonly #found = new FoundShape();
  #foundRevision = 0;
  /** The decoder that last revealed a member. One with state knows only what it has decoded. */
  #foundBy?: ChannelDecoder;
  readonly #wasEmpty: boolean;
  #shape?: { key: string; shape: Shape };
  #failures = { count: 0, first: "", from: Infinity, upTo: -1 };

  constructor(log: IndexedLog, settings: DecodeSettings, channel: Channel) {
    this.#log = log;
    this.#settings = settings;
    this.channel = channel;
    this.type = typeFor(settings, channel);
    this.#decoder = decoderFor(settings, this.type);
    this.#languages = this.#decoder?.languages?.map(({ name }) => name) ?? [];
    this.#schemaRevision = log.schemas.revisionOf(this.#languages);
    this.#changes = log.schemas.changes(this.#languages);
    this.#wasEmpty = channel.count === 0;
  }

  isCurrent(settings: DecodeSettings): boolean {
    if (settings !== this.#settings || this.#wasEmpty !== (this.channel.count === 0)) return false;
    return this.#schemaRevision === this.#log.schemas.revisionOf(this.#languages);
  }

  /** A decoder of its own for the schemas at a position. */
  open(position: number): ChannelDecoder | Error {
    if (!this.#decoder)
      return { ...bytesDecoder(this.type), note: `no decoder knows the type "${this.type}", so it is shown as bytes` };
    try {
      return this.#decoder.open({
        type: this.type,
        options: optionsFor(this.#settings, this.channel.name),
        schemas: (language) => schemasFor(this.#settings, language, this.#log.schemas.at(language, position)),
        view: "signals",
        largestPayload: this.channel.count > 0 ? this.channel.largestPayload : undefined,
      });
    } catch (error) {
      return new Error(messageOf(error));
    }
  }

  epochAt(position: number): Epoch {
    const number = countUpTo(this.#changes, Math.max(0, position)) - 1;
    const from = this.#changes[number];
    this.#epochs[number] ??= { from, to: this.#changes[number + 1] ?? Infinity, decoder: this.open(from) };
    return this.#epochs[number];
  }

  /** Those in which the channel may have samples; the latest when it has none. */
  get epochs(): Epoch[] {
    const { count, firstPosition, lastBlock } = this.channel;
    if (count === 0) return [this.epochAt(Infinity)];
    const end = this.#log.index.blocks[lastBlock].end;
    const later = this.#changes.filter((from) => from > firstPosition && from < end);
    return [firstPosition, ...later].map((position) => this.epochAt(position));
  }

  get decoders(): ChannelDecoder[] {
    return this.epochs.flatMap(({ decoder }) => (decoder instanceof Error ? [] : [decoder]));
  }

  get hasState(): boolean {
    return this.decoders.some((decoder) => decoder.state);
  }

  /** Whether the channel must be decoded to know its members. */
  get needsDiscovery(): boolean {
    return this.decoders.some((decoder) => !decoder.shape);
  }

  get isPartial(): boolean {
    return this.decoders.some((decoder) => decoder.partial || isFramed(decoder));
  }

  /** The sizes that the index keeps are enough to clear most channels without reading them. */
  get mayHaveBadSizes(): boolean {
    const { count, smallestPayload, largestPayload, sizeStep } = this.channel;
    const sizes = [smallestPayload, largestPayload, sizeStep];
    return count > 0 && this.decoders.some(({ fixed }) => sizes.some((size) => fixed?.refuse(size)));
  }

  /** Takes the channel's whole values, and adds their members to `shape`. `onGrowth` gives a new revision. */
  finder(onGrowth: () => number): Sink {
    const add = (_: number, value: Value, by?: ChannelDecoder): void => {
      if (!this.#found.add(value)) return;
      this.#foundRevision = onGrowth();
      this.#foundBy = by ?? this.#foundBy;
    };
    return { push: add, pushWhole: add };
  }

  /** A channel that cannot be decoded at all still has its bytes. */
  get shape(): Shape {
    const { decoders } = this;
    const key = `${decoders.length} ${this.channel.largestPayload} ${this.#foundRevision}`;
    if (this.#shape?.key !== key) {
      const shapes = decoders.map((decoder) => this.#shapeBy(decoder));
      const shape = shapes.length > 0 ? shapes.reduce(mergeShapes) : { kind: "bytes" as const, type: this.type };
      this.#shape = { key, shape };
    }
    return this.#shape.shape;
  }

  #shapeBy(decoder: ChannelDecoder): Shape {
    const describe = (path: string[]) => this.#foundBy?.describe?.(path) ?? decoder.describe?.(path);
    try {
      return decoder.shape?.(this.channel.largestPayload) ?? this.#found.toShape(describe);
    } catch (error) {
      this.#failures.first ||= messageOf(error);
      return NO_SHAPE;
    }
  }

  get note(): string | undefined {
    return this.decoders.find((decoder) => decoder.note)?.note;
  }

  get schemaProblem(): string | undefined {
    return this.epochs.map(({ decoder }) => decoder).find((decoder) => decoder instanceof Error)?.message;
  }

  /** Why the channel, or those of its samples that have been read so far, cannot be decoded. */
  get problem(): string | undefined {
    const { count, first } = this.#failures;
    const samples = count > 1 ? `${count} samples were left out; the first` : "one sample was left out; it";
    return this.schemaProblem ?? (count > 0 ? `${samples} ${first}` : first || undefined);
  }

  /** Passes repeat, and some go by time. `ofPass` is how many failures this one has met, each once. */
  noteFailure(position: number, timeUs: number, reason: string, ofPass: number): void {
    const failures = this.#failures;
    failures.count = Math.max(failures.count + Number(position > failures.upTo), ofPass);
    failures.upTo = Math.max(failures.upTo, position);
    if (position >= failures.from) return;
    failures.from = position;
    failures.first = `is at ${timeUs / 1e6} s (offset ${position + 1}): ${reason}`;
    this.firstFailureUs = timeUs;
  }
}
