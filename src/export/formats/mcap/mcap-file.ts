// The container. Its rare records are @mcap/core's. Messages and their indexes are written here, since the library's
// writer makes several objects for each and keeps every chunk's index as a map.

import { crc32 } from "node:zlib";
import { type Channel, McapRecordBuilder, Opcode, type Schema } from "@mcap/core";
import { ByteBuffer } from "../../../platform/byte-buffer.ts";
import type { OutputFile } from "../../output/output-file.ts";
import { SideThread } from "../../output/side-thread.ts";

const CHUNK_BYTES = 4 << 20;
const CHUNK_ROOM = CHUNK_BYTES + (1 << 16);
/** The opcode and the length, which every record starts with. */
const RECORD_HEAD = 9;
/** Then a channel's id, a sequence number and two times. */
const MESSAGE_HEAD = RECORD_HEAD + 22;
const INDEX_ENTRY = 16;
/** What a footer has before its checksum. */
const FOOTER_HEAD = RECORD_HEAD + 16;

interface Compressed {
  records: Uint8Array;
  /** Of the bytes before they were compressed. */
  crc: number;
  /** The memory that they were in, to be used again. */
  spare: ArrayBuffer;
}

/** The records that follow a chunk, and where each channel's starts among them. */
interface MessageIndexes {
  bytes: Uint8Array;
  offsets: Map<number, number>;
}

function built(write: (builder: McapRecordBuilder) => unknown): Uint8Array {
  const builder = new McapRecordBuilder();
  write(builder);
  return builder.buffer;
}

/** Messages must come in time order. A channel's id is its place in the list, and its schema may change until the end. */
export class McapFile {
  /** A message's data goes here, between `beginMessage` and `endMessage`. */
  readonly chunk = new ByteBuffer(CHUNK_ROOM);
  readonly #output: OutputFile;
  readonly #schemas: Uint8Array;
  readonly #channels: Channel[];
  readonly #channelsAt: number;
  readonly #compressor = new SideThread<{ buffer: ArrayBufferLike; length: number }, Compressed>("zstd");
  readonly #spares: Buffer[] = [];
  readonly #schemaCount: number;
  readonly #counts: number[];
  readonly #indexes: ByteBuffer[];
  readonly #chunkIndexes: Uint8Array[] = [];
  #messageAt = 0;
  #timeUs = -1;
  #timeNs = 0n;
  #timeLow = 0;
  #timeHigh = 0;
  #firstNs?: bigint;
  #chunkFirstNs?: bigint;

  constructor(output: OutputFile, library: string, schemas: Schema[], channels: Channel[]) {
    this.#output = output;
    this.#schemas = built((builder) => schemas.map((schema) => builder.writeSchema(schema)));
    this.#channels = channels;
    this.#schemaCount = schemas.length;
    this.#counts = channels.map(() => 0);
    this.#indexes = channels.map(() => new ByteBuffer());
    output.write(built((builder) => builder.writeMagic()));
    output.write(built((builder) => builder.writeHeader({ profile: "", library })));
    output.write(this.#schemas);
    this.#channelsAt = output.position;
    output.write(this.#channelRecords());
  }

  get messageCount(): number {
    return this.#counts.reduce((sum, count) => sum + count, 0);
  }

  beginMessage(): number {
    this.#messageAt = this.chunk.claim(MESSAGE_HEAD);
    return this.chunk.length;
  }

  endMessage(channel: number, timeUs: number): void {
    if (timeUs !== this.#timeUs) this.#moveTo(timeUs);
    this.#chunkFirstNs ??= this.#timeNs;
    const at = this.#messageAt;
    const { view, length } = this.chunk;
    view.setUint8(at, Opcode.MESSAGE);
    view.setUint32(at + 1, length - at - RECORD_HEAD, true);
    view.setUint32(at + 5, 0, true);
    view.setUint16(at + 9, channel, true);
    view.setUint32(at + 11, ++this.#counts[channel], true);
    this.#putTime(view, at + 15);
    this.#putTime(view, at + 23);

    const index = this.#indexes[channel];
    const entry = index.claim(INDEX_ENTRY);
    this.#putTime(index.view, entry);
    index.view.setUint32(entry + 8, at, true);
    index.view.setUint32(entry + 12, 0, true);
    if (length >= CHUNK_BYTES) this.#endChunk();
  }

  close(): Promise<unknown> {
    return this.#compressor.close();
  }

  async end(): Promise<void> {
    const output = this.#output;
    this.#endChunk();
    const channels = this.#channelRecords();
    await output.patch(channels, this.#channelsAt);
    // 0 stands for no checksum: each chunk has its own.
    output.write(built((builder) => builder.writeDataEnd({ dataSectionCrc: 0 })));

    let summaryCrc = 0;
    const summarise = (bytes: Uint8Array): void => {
      summaryCrc = crc32(bytes, summaryCrc);
      output.write(bytes);
    };
    const summaryStart = BigInt(output.position);
    const groups: [Opcode, Uint8Array[]][] = [
      [Opcode.SCHEMA, [this.#schemas]],
      [Opcode.CHANNEL, [channels]],
      [Opcode.STATISTICS, [this.#statistics()]],
      [Opcode.CHUNK_INDEX, this.#chunkIndexes],
    ];
    const offsets = new McapRecordBuilder();
    for (const [groupOpcode, pieces] of groups) {
      const groupStart = BigInt(output.position);
      for (const piece of pieces) if (piece.length > 0) summarise(piece);
      const groupLength = BigInt(output.position) - groupStart;
      if (groupLength > 0n) offsets.writeSummaryOffset({ groupOpcode, groupStart, groupLength });
    }
    const footer = { summaryStart, summaryOffsetStart: BigInt(output.position), summaryCrc: 0 };
    summarise(offsets.buffer);
    summarise(built((builder) => builder.writeFooter(footer)).subarray(0, FOOTER_HEAD));
    output.buffer.uint32(summaryCrc);
    output.write(built((builder) => builder.writeMagic()));
  }

  #channelRecords(): Uint8Array {
    return built((builder) => this.#channels.map((channel) => builder.writeChannel(channel)));
  }

  #statistics(): Uint8Array {
    return built((builder) =>
      builder.writeStatistics({
        messageCount: BigInt(this.messageCount),
        schemaCount: this.#schemaCount,
        channelCount: this.#counts.length,
        attachmentCount: 0,
        metadataCount: 0,
        chunkCount: this.#chunkIndexes.length,
        messageStartTime: this.#firstNs ?? 0n,
        messageEndTime: this.#timeNs,
        channelMessageCounts: new Map(this.#counts.map((count, id) => [id, BigInt(count)])),
      }),
    );
  }

  #moveTo(timeUs: number): void {
    this.#timeUs = timeUs;
    this.#timeNs = BigInt(timeUs) * 1000n;
    this.#firstNs ??= this.#timeNs;
    this.#timeLow = Number(BigInt.asIntN(32, this.#timeNs));
    this.#timeHigh = Number(BigInt.asIntN(32, this.#timeNs >> 32n));
  }

  #putTime(view: DataView, at: number): void {
    view.setInt32(at, this.#timeLow, true);
    view.setInt32(at + 4, this.#timeHigh, true);
  }

  #endChunk(): void {
    if (this.#chunkFirstNs === undefined) return;
    const times = { messageStartTime: this.#chunkFirstNs, messageEndTime: this.#timeNs };
    const { length } = this.chunk;
    const { buffer } = this.chunk.exchange(this.#spares.pop() ?? Buffer.allocUnsafeSlow(CHUNK_ROOM));
    const compressing = this.#compressor.run({ buffer, length }, [buffer]);
    const indexes = this.#takeMessageIndexes();
    this.#chunkFirstNs = undefined;
    this.#output.expect(compressing.then((chunk) => this.#writeChunk(chunk, length, times, indexes)));
  }

  #writeChunk(
    { records, crc, spare }: Compressed,
    length: number,
    times: { messageStartTime: bigint; messageEndTime: bigint },
    indexes: MessageIndexes,
  ): void {
    const output = this.#output;
    this.#spares.push(Buffer.from(spare));
    const common = { ...times, uncompressedSize: BigInt(length), compression: "zstd" };
    const chunkStartOffset = BigInt(output.position);
    output.write(built((builder) => builder.writeChunk({ ...common, uncompressedCrc: crc, records })));
    const indexStart = output.position;
    output.write(indexes.bytes);
    const index = {
      ...common,
      chunkStartOffset,
      chunkLength: BigInt(indexStart) - chunkStartOffset,
      messageIndexOffsets: new Map([...indexes.offsets].map(([id, at]) => [id, BigInt(indexStart + at)])),
      messageIndexLength: BigInt(indexes.bytes.length),
      compressedSize: BigInt(records.length),
    };
    this.#chunkIndexes.push(built((builder) => builder.writeChunkIndex(index)).slice());
  }

  #takeMessageIndexes(): MessageIndexes {
    const all = new ByteBuffer(
      this.#indexes.reduce((sum, { length }) => sum + length + (length && RECORD_HEAD + 6), 0),
    );
    const offsets = new Map<number, number>();
    for (const [id, index] of this.#indexes.entries()) {
      if (index.length === 0) continue;
      const at = all.claim(RECORD_HEAD + 6);
      offsets.set(id, at);
      all.view.setUint8(at, Opcode.MESSAGE_INDEX);
      all.view.setBigUint64(at + 1, BigInt(6 + index.length), true);
      all.view.setUint16(at + 9, id, true);
      all.view.setUint32(at + 11, index.length, true);
      all.put(index.contents);
      // Channels take turns at being busy, and must not each keep the room for it.
      if (index.length > 1 << 16) this.#indexes[id] = new ByteBuffer();
      else index.length = 0;
    }
    return { bytes: all.contents, offsets };
  }
}
