// A trimmed log stays in file order, unlike every other format: its schemas, runs and decoders' state go by position.
import type { Leaf } from "../../../decoders/contract.ts";
import type { Chunk } from "../../../formats/contract.ts";
import { encodePayload } from "../../../formats/wpilog/payloads.ts";
import { wpilogFormat } from "../../../formats/wpilog/reader.ts";
import { parseControl, readTime, readUnsigned } from "../../../formats/wpilog/records.ts";
import { WpilogWriter } from "../../../formats/wpilog/writer.ts";
import { ChunkReader, positionOf } from "../../../log/chunks.ts";
import { isComputed } from "../../choice.ts";
import { spanTest } from "../../cursor/samples.ts";
import { assertReadable } from "../../cursor/time-cursor.ts";
import type { ExportTask, FormatWriter } from "../../task.ts";
import { neededSchemas } from "./schemas.ts";
import { planTrim, type Trim } from "./trim.ts";

const FORMULA_TYPES = { boolean: "boolean", text: "string", bytes: "string", integer: "double", number: "double" };

/** Copies a .wpilog's records byte for byte, with those that start, finish and describe the chosen entries. */
class RecordCopier {
  count = 0;
  /** The ids that the copy has used. */
  readonly ids = new Set<number>();
  readonly #task: ExportTask;
  readonly #trim: Trim;
  readonly #channelOfKey: Map<string, number>;
  readonly #channelOfId = new Map<number, number>();

  constructor(task: ExportTask, trim: Trim) {
    this.#task = task;
    this.#trim = trim;
    this.#channelOfKey = new Map(trim.channels.map(({ name, type, number }) => [JSON.stringify([name, type]), number]));
  }

  copy(chunk: Chunk): void {
    const { bytes, view } = chunk;
    const { buffer } = this.#task.output;
    let keptFrom = 0;
    for (let at = 0; at < bytes.length; ) {
      const widths = bytes[at];
      const sizeAt = at + 2 + (widths & 3);
      const timeAt = sizeAt + 1 + ((widths >> 2) & 3);
      const start = timeAt + 1 + (widths >> 4);
      const id = readUnsigned(bytes, at + 1, sizeAt - at - 1);
      const end = start + readUnsigned(bytes, sizeAt, timeAt - sizeAt);
      const isKept =
        id === 0
          ? this.#keepsControl(bytes.subarray(start, end))
          : this.#keepsData(id, readTime(view, timeAt, start - timeAt), positionOf(chunk, start));
      if (!isKept) {
        if (at > keptFrom) buffer.copy(view, keptFrom, at - keptFrom);
        keptFrom = end;
      }
      at = end;
    }
    this.#task.output.write(bytes.subarray(keptFrom));
  }

  #keepsData(id: number, timeUs: number, position: number): boolean {
    const channel = this.#channelOfId.get(id);
    if (channel === undefined || !this.#trim.keeps(channel, timeUs, position)) return false;
    this.count++;
    return true;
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
    this.ids.add(control.id);
    return true;
  }
}

async function copyRecords(task: ExportTask, trim: Trim): Promise<{ count: number; ids: Set<number> }> {
  const { log } = task.recording;
  const chunks = new ChunkReader(log.store);
  const copier = new RecordCopier(task, trim);
  const { indexedTo } = log;
  for (const block of log.index.blocks.filter(({ start, end }) => end > start)) {
    const chunk = chunks.read(block.start, Math.min(block.end, indexedTo) - block.start);
    if (chunk) copier.copy(chunk);
    else assertReadable(log, block);
    if (task.isPauseDue()) await task.pause(block.start / indexedTo);
  }
  return copier;
}

/** For a source in another container, whose channels become entries. */
async function convertRecords(task: ExportTask, trim: Trim, writer: WpilogWriter): ReturnType<typeof copyRecords> {
  const { log } = task.recording;
  const ids = new Map(
    trim.channels.map(({ number, name, type, metadata }) => [number, writer.start(name, type, metadata)]),
  );
  const read = log.blockReader(trim.channels);
  let count = 0;
  for (const block of log.blocksWith(trim.channels)) {
    read(block, (channel, timeUs, chunk, start, size) => {
      if (!trim.keeps(channel, timeUs, positionOf(chunk, start))) return;
      writer.append(ids.get(channel) as number, timeUs, chunk.bytes.subarray(start, start + size));
      count++;
    });
    assertReadable(log, block);
    task.output.write(writer.take());
    if (task.isPauseDue()) await task.pause(block.start / log.indexedTo);
  }
  return { count, ids: new Set(ids.values()) };
}

const writeWpilog: FormatWriter = async (task) => {
  const { recording, choice, output } = task;
  const { log } = recording;
  const schemas = neededSchemas(recording, choice.channels);
  const trim = await planTrim(task, schemas.channels);
  const writer = new WpilogWriter(log.headerText);
  output.write(writer.take());
  const head = new ChunkReader(log.store).read(0, Math.min(log.store.size, 8));
  const isWpilog = log.isLive || (head && wpilogFormat.matches(head.bytes));
  let { count, ids } = await (isWpilog ? copyRecords(task, trim) : convertRecords(task, trim, writer));

  let lastId = 0;
  const start = (name: string, type: string): number => {
    while (ids.has(++lastId));
    return writer.start(name, type, '{"source":"Pitscope"}', 0, lastId);
  };
  for (const { name, type, bytes } of schemas.files) writer.append(start(name, type), 0, bytes);
  const includes = spanTest(task.spans);
  for (const { path, facts, timesUs, values } of choice.items.filter(isComputed)) {
    const type = FORMULA_TYPES[facts.kind];
    // Under its own text, it would be taken for a formula to work out again.
    const id = start(`Formula:${path.slice(1).trim()}`, type);
    for (const [i, timeUs] of timesUs.entries()) {
      if (values[i] === undefined || !includes(timeUs)) continue;
      writer.append(id, timeUs, encodePayload(type, values[i] as Leaf));
      if (++count % 4096 === 0) output.write(writer.take());
    }
  }
  output.write(writer.take());
  return count;
};

export default writeWpilog;
