// Records as a .wpilog, undecoded. They stay in file order: schemas, connections and decoders' state go by position.

import type { Chunk } from "../../formats/contract.ts";
import type { WpilogOutput } from "../../formats/wpilog/output.ts";
import { wpilogFormat } from "../../formats/wpilog/reader.ts";
import { parseControl, readTime, readUnsigned } from "../../formats/wpilog/records.ts";
import type { Channel as LogChannel } from "../../log/channel.ts";
import { ChunkReader, positionOf } from "../../log/chunks.ts";
import type { IndexedLog } from "../../log/indexed-log.ts";
import { LINK_ENTRY } from "../../log/link-events.ts";
import { recordsAt } from "../../log/records-at.ts";
import { includesTime, type TimeRange, union } from "../../platform/spans.ts";
import type { ChannelDecoding } from "../decoding/channel-decoding.ts";
import type { Channel, Recording } from "../recording.ts";
import { neededSchemas } from "./needed-schemas.ts";

export interface RawCopy {
  channels: readonly Channel[];
  spans: readonly TimeRange[];
  /** Also keeps the records that hold where each span begins. */
  hold: boolean;
  output: WpilogOutput;
  /** For a log that is joined to others. From `endUs` on, which is after the offset, its values no longer hold. */
  placement?: { nameOf(name: string): string; offsetUs: number; endUs: number };
  /** Is awaited now and then, with how far the copy is from 0 to 1. */
  pace(fraction: number): Promise<void> | undefined;
}

/** Which of a log's records are copied. */
interface Trim {
  channels: LogChannel[];
  keeps(channel: number, timeUs: number, position: number): boolean;
}

async function planTrim(
  recording: Recording,
  log: IndexedLog,
  chosen: ChannelDecoding[],
  others: LogChannel[],
  copy: RawCopy,
): Promise<Trim> {
  const includes = includesTime(copy.spans);
  const own = chosen.map(({ channel }) => channel);
  const held = new Set<number>();
  for (const { fromUs } of copy.hold ? copy.spans : []) {
    for (const { channel, timeUs, position } of await recordsAt(log, own, fromUs)) {
      if (!recording.lapses(log.index.channels[channel]).hasEnded(timeUs, fromUs)) held.add(position);
    }
    await copy.pace(0);
  }

  const channels = [...new Set([...own, ...others])];
  /** By channel: every record up to this position is kept, whatever its time. */
  const keptTo = new Float64Array(log.index.channels.length);
  // Schemas are stamped 0, and the link's records tell which of them applies where.
  for (const { isBookkeeping, number } of channels) if (isBookkeeping) keptTo[number] = Infinity;
  const stateful = chosen.filter(({ hasState }) => hasState).map(({ channel }) => channel);
  await log.scan(stateful, (channel, timeUs, chunk, start) => {
    const position = positionOf(chunk, start);
    if (includes(timeUs) || held.has(position)) keptTo[channel] = Math.max(keptTo[channel], position);
  });

  const keeps = (channel: number, timeUs: number, position: number): boolean => {
    const isWanted = includes(timeUs) || (held.size > 0 && held.has(position));
    if (!isWanted && position > keptTo[channel]) return false;
    copy.output.records++;
    copy.output.hasSamples ||= isWanted && keptTo[channel] < Infinity;
    return true;
  };
  return { channels, keeps };
}

/** Copies a .wpilog's records byte for byte, with those that start, finish and describe the chosen entries. */
class RecordCopier {
  readonly #output: WpilogOutput;
  readonly #trim: Trim;
  readonly #channelOfKey: Map<string, number>;
  readonly #channelOfId = new Map<number, number>();

  constructor(output: WpilogOutput, trim: Trim) {
    this.#output = output;
    this.#trim = trim;
    this.#channelOfKey = new Map(trim.channels.map(({ name, type, number }) => [JSON.stringify([name, type]), number]));
  }

  copy(chunk: Chunk): void {
    const { bytes, view } = chunk;
    const { buffer } = this.#output.file;
    let keptFrom = 0;
    for (let at = 0; at < bytes.length; ) {
      const widths = bytes[at];
      const sizeAt = at + 2 + (widths & 3);
      const timeAt = sizeAt + 1 + ((widths >> 2) & 3);
      const start = timeAt + 1 + (widths >> 4);
      const id = readUnsigned(bytes, at + 1, sizeAt - at - 1);
      const end = start + readUnsigned(bytes, sizeAt, timeAt - sizeAt);
      const channel = this.#channelOfId.get(id);
      const isKept =
        id === 0
          ? this.#keepsControl(bytes.subarray(start, end))
          : channel !== undefined &&
            this.#trim.keeps(channel, readTime(view, timeAt, start - timeAt), positionOf(chunk, start));
      if (!isKept) {
        if (at > keptFrom) buffer.copy(view, keptFrom, at - keptFrom);
        keptFrom = end;
      }
      at = end;
    }
    this.#output.file.write(bytes.subarray(keptFrom));
  }

  #keepsControl(payload: Uint8Array): boolean {
    const control = parseControl(payload);
    if (!control) return false;
    if (control.kind === "metadata") return this.#channelOfId.has(control.id);
    const wasKept = this.#channelOfId.delete(control.id);
    if (control.kind === "finish") return wasKept;
    const channel = this.#channelOfKey.get(JSON.stringify([control.name, control.type]));
    if (channel === undefined) return false;
    this.#channelOfId.set(control.id, channel);
    this.#output.usedIds.add(control.id);
    return true;
  }
}

async function copyBytes(log: IndexedLog, trim: Trim, { output, pace }: RawCopy): Promise<void> {
  const chunks = new ChunkReader(log.store);
  const copier = new RecordCopier(output, trim);
  const { indexedTo } = log;
  for (const block of log.index.blocks.filter(({ start, end }) => end > start)) {
    const chunk = chunks.read(block.start, Math.min(block.end, indexedTo) - block.start);
    if (chunk) copier.copy(chunk);
    await pace(block.start / indexedTo);
  }
}

/** For another container, or other names and times. Where a channel's value lapses, its entry is finished. */
async function convert(
  recording: Recording,
  log: IndexedLog,
  trim: Trim,
  { output, pace, placement }: RawCopy,
): Promise<void> {
  const offsetUs = placement?.offsetUs ?? 0;
  const after = [{ fromUs: placement?.endUs ?? Infinity, toUs: Infinity }];
  const entries = new Map(
    trim.channels.map((channel) => {
      const name = channel.isBookkeeping ? channel.name : (placement?.nameOf(channel.name) ?? channel.name);
      return [
        channel.number,
        output.entry(
          name,
          channel.type,
          channel.metadata,
          union([...recording.lapses(channel).shifted(offsetUs).all, ...after]),
        ),
      ];
    }),
  );
  const read = log.blockReader(trim.channels);
  for (const block of log.blocksWith(trim.channels)) {
    read(block, (channel, timeUs, chunk, start, size) => {
      if (trim.keeps(channel, timeUs, positionOf(chunk, start)))
        entries.get(channel)?.append(timeUs + offsetUs, chunk.bytes.subarray(start, start + size));
    });
    output.flush();
    await pace(block.start / log.indexedTo);
  }
  for (const entry of entries.values()) entry.end();
}

export async function copyRecords(
  recording: Recording,
  log: IndexedLog,
  chosen: ChannelDecoding[],
  copy: RawCopy,
): Promise<void> {
  const { output, placement } = copy;
  const schemas = neededSchemas(log, recording.settings, copy.channels);
  // A derived channel is copied inside its source's bytes, or else in its source's place.
  const sources = new Set(chosen.flatMap(({ channel }) => channel.derivedFrom ?? []));
  const isRewritten =
    placement !== undefined || chosen.filter(({ channel }) => sources.has(channel)).length < sources.size;
  // One file has one link's history, so a joined log's lapses are told by its entries instead.
  const own = chosen.filter(
    ({ channel }) => !(placement && channel.name === LINK_ENTRY) && !(isRewritten && sources.has(channel)),
  );
  const trim = await planTrim(
    recording,
    log,
    own,
    [...schemas.channels, ...(placement ? [] : log.index.named(LINK_ENTRY))],
    copy,
  );
  output.begin(log.headerText);
  const head = new ChunkReader(log.store).read(0, Math.min(log.store.size, 8));
  const isWpilog = log.isLive || (head && wpilogFormat.matches(head.bytes));
  await (isWpilog && !isRewritten ? copyBytes(log, trim, copy) : convert(recording, log, trim, copy));
  for (const { name, type, bytes } of schemas.files) output.entry(name, type).append(0, bytes);
}
