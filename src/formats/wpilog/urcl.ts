// URCL packs many devices' CAN frames, each with a time of its own, into one record. They are indexed where they lie,
// as the records of derived channels, so that they read alike in a file and live.
import { deviceNumberOf } from "../../decoders/rev/fields.ts";
import { FIRMWARE_TYPE, type Spark, statusChannel } from "../../decoders/urcl/types.ts";
import { decodeText } from "../../decoders/values.ts";
import { countUpTo } from "../../platform/search.ts";
import type { Chunk, Deriver, IndexSink, SampleVisitor, Selector } from "../contract.ts";

const TYPE = /^URCLr([23])_(periodic|persistent|aliases)$/;
const NAME = /^(.*)Raw\/(?:Periodic|Persistent|Aliases)$/s;
const [PERIODIC_BYTES, PERSISTENT_BYTES] = [14, 8];
const [FIRMWARE_API, MODEL_API, FLEX_MODEL] = [0x98, 0x39b, 0x2159];

/** What is known of a logger's devices over a stretch of the log. */
interface Stretch {
  sparks: Map<number, Spark & { name: string }>;
  /** The derived channel of each CAN id that has been seen; -1 for none. */
  channels: Map<number, number>;
}

/** The three entries under one root. Its public members are what is saved of it. */
class Logger {
  readonly root: string;
  readonly revision: number;
  readonly from: number[] = [0];
  readonly stretches: Stretch[] = [{ sparks: new Map(), channels: new Map() }];
  #sparks = new Map<number, Partial<Spark>>();
  #aliases: Record<string, unknown> = {};

  constructor(root: string, revision: number) {
    this.root = root;
    this.revision = revision;
  }

  at(position: number): Stretch {
    return this.stretches[countUpTo(this.from, position) - 1];
  }

  readAliases(payload: Uint8Array, position: number): void {
    this.#aliases = { ...JSON.parse(decodeText(payload)) };
    this.#change(position);
  }

  /** Each record is the whole set. */
  readPersistent(view: DataView, start: number, size: number, position: number): void {
    this.#sparks = new Map();
    for (let at = start; at + PERSISTENT_BYTES <= start + size; at += PERSISTENT_BYTES) {
      const id = view.getUint16(at, true);
      const spark = this.#sparks.get(deviceNumberOf(id)) ?? {};
      this.#sparks.set(deviceNumberOf(id), spark);
      if (id >> 6 === FIRMWARE_API) spark.firmware = view.getUint8(at + 2);
      if (id >> 6 === MODEL_API)
        spark.isFlex = view.getUint32(at + 2, true) === FLEX_MODEL && view.getUint8(at + 7) === 0;
    }
    this.#change(position);
  }

  #change(position: number): void {
    const sparks: Stretch["sparks"] = new Map();
    for (const [number, { firmware, isFlex }] of this.#sparks) {
      if (firmware === undefined || (this.revision === 2 && isFlex === undefined)) continue;
      const alias = this.#aliases[number];
      const model = this.revision === 3 ? "Spark" : isFlex ? "SparkFlex" : "SparkMax";
      sparks.set(number, { firmware, isFlex, name: typeof alias === "string" && alias ? alias : `${model}-${number}` });
    }
    if (JSON.stringify([...sparks]) === JSON.stringify([...this.at(position).sparks])) return;
    this.from.push(position);
    this.stretches.push({ sparks, channels: new Map() });
  }
}

interface Source {
  channel: number;
  role: string;
  logger: Logger;
  derived: Set<number>;
}

export type SavedUrcl = Source[];

export class UrclChannels {
  readonly #sink: IndexSink;
  readonly #deriver: Deriver;
  readonly #loggers = new Map<string, Logger>();
  readonly #sources = new Map<number, Source>();

  constructor(sink: IndexSink, deriver: Deriver) {
    this.#sink = sink;
    this.#deriver = deriver;
  }

  save(): SavedUrcl {
    return [...this.#sources.values()];
  }

  restore(saved: SavedUrcl): void {
    for (const { logger, ...source } of saved)
      this.#sources.set(source.channel, { ...source, logger: Object.assign(new Logger("", 0), logger) });
  }

  /** Whether the channel is one of URCL's, whose records must then be given to `index`. */
  watch(channel: number, name: string, type: string): boolean {
    const [, revision, role] = TYPE.exec(type) ?? [];
    const root = role && NAME.exec(name)?.[1];
    if (root === undefined) return false;
    this.#deriver.expect(root, channel);
    const logger = this.#loggers.get(revision + root) ?? new Logger(root, Number(revision));
    this.#loggers.set(revision + root, logger);
    if (!this.#sources.has(channel)) this.#sources.set(channel, { channel, role, logger, derived: new Set() });
    return true;
  }

  index(channel: number, timeUs: number, chunk: Chunk, start: number, size: number): void {
    const source = this.#sources.get(channel);
    if (!source) return;
    const { role, logger } = source;
    const position = chunk.position + start;
    const complain = (fault: string): void =>
      this.#sink.warn("urcl", `URCL's ${role} record at offset ${position} ${fault}`);
    if (role === "aliases") {
      try {
        if (size > 0) logger.readAliases(chunk.bytes.subarray(start, start + size), position);
      } catch {
        complain("is not JSON, and was left out");
      }
      return;
    }
    if (size % (role === "periodic" ? PERIODIC_BYTES : PERSISTENT_BYTES) !== 0) complain("ends in part of a frame");
    if (role === "persistent") logger.readPersistent(chunk.view, start, size, position);
    this.#unpack(source, timeUs, chunk, start, size, (derived, stampUs, _, at, length) =>
      this.#sink.record(derived, stampUs, at, length),
    );
  }

  finish(channel: number, timeUs: number): void {
    for (const derived of this.#sources.get(channel)?.derived ?? []) this.#sink.finish(derived, timeUs);
  }

  /** Widens a selector of a log's own records to derived ones. */
  select(channels: readonly number[], selectOwn: (channels: readonly number[]) => Selector): Selector {
    const wanted = new Set(channels);
    const sources = [...this.#sources].filter(([, { derived }]) => [...derived].some((one) => wanted.has(one)));
    if (sources.length === 0) return selectOwn(channels);
    const packed = new Map(sources);
    const select = selectOwn([...channels, ...packed.keys()]);
    return (chunk, visit) => {
      const visitWanted: SampleVisitor = (channel, timeUs, _, start, size) => {
        if (wanted.has(channel)) visit(channel, timeUs, chunk, start, size);
      };
      select(chunk, (channel, timeUs, _, start, size) => {
        visitWanted(channel, timeUs, chunk, start, size);
        const source = packed.get(channel);
        if (source) this.#unpack(source, timeUs, chunk, start, size, visitWanted);
      });
    };
  }

  #unpack(source: Source, timeUs: number, chunk: Chunk, start: number, size: number, visit: SampleVisitor): void {
    const { view, position } = chunk;
    const stretch = source.logger.at(position + start);
    const isPeriodic = source.role === "periodic";
    const [itemBytes, idAt] = isPeriodic ? [PERIODIC_BYTES, 4] : [PERSISTENT_BYTES, 0];
    const offsetUs = this.#deriver.clockOffsetAt(position + start);
    for (let at = start; at + itemBytes <= start + size; at += itemBytes) {
      const id = view.getUint16(at + idAt, true);
      const key = isPeriodic ? id : ~id;
      const channel = stretch.channels.get(key) ?? this.#derive(source, stretch, id);
      stretch.channels.set(key, channel);
      if (channel < 0) continue;
      source.derived.add(channel);
      visit(
        channel,
        isPeriodic ? view.getUint32(at, true) * 1000 + offsetUs : timeUs,
        chunk,
        at + idAt,
        itemBytes - idAt,
      );
    }
  }

  /** A frame is dropped while its device is not known. */
  #derive({ channel, role, logger }: Source, stretch: Stretch, id: number): number {
    const spark = stretch.sparks.get(deviceNumberOf(id));
    if (!spark) return -1;
    const name = logger.root + spark.name;
    if (role === "persistent")
      return id >> 6 === FIRMWARE_API ? this.#deriver.channel(`${name}/Firmware`, FIRMWARE_TYPE, channel) : -1;
    const status = statusChannel(logger.revision, spark, id);
    return status ? this.#deriver.channel(name + status.path, status.type, channel) : -1;
  }
}
