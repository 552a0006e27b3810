import type { Chunk, IndexSink } from "../formats/contract.ts";
import type { TimeRange } from "../platform/spans.ts";
import { formatSeconds } from "../platform/spans.ts";
import { Block, type SavedBlock } from "./block.ts";
import { Channel, type SavedChannel } from "./channel.ts";
import { BLOCK_BYTES, positionOf } from "./chunks.ts";
import { KeptSamples } from "./kept-samples.ts";
import { LinkHistory, type SavedLink } from "./link-history.ts";
import { TimeCensus } from "./time-census.ts";
import { type Tally, Warnings } from "./warnings.ts";

/** Past this, further entries are left out with a warning: each costs memory however small the log. */
export const MAX_CHANNELS = 500_000;

export interface SavedIndex {
  channels: SavedChannel[];
  blocks: SavedBlock[];
  warnings: Map<string, Tally>;
  link: SavedLink;
  records: number;
  revision: number;
  range: TimeRange | undefined;
}

/** All that is kept of a log: its channels, and for each block its position, time range and channels. */
export class BlockIndex implements IndexSink {
  readonly channels: Channel[] = [];
  readonly blocks: Block[] = [];
  readonly warnings = new Warnings();
  readonly link = new LinkHistory();
  readonly kept = new KeptSamples();
  records = 0;
  /** Counts changes to the list of channels, their metadata and their largest payloads. */
  revision = 0;
  readonly #byName = new Map<string, Channel[]>();
  readonly #onChannel: (channel: Channel) => void;
  /** The names that were finished, and have had no record since. */
  readonly #finished = new Set<string>();
  readonly #census = new TimeCensus();
  #range?: { records: number; range: TimeRange | undefined };
  #block = Block.empty(-1, 0);
  #blockNumber = -1;
  #chunk: Chunk = { bytes: new Uint8Array(0), view: new DataView(new ArrayBuffer(0)), position: 0 };
  /** Records often share a timestamp, which is then dealt with once. */
  #timeUs = Number.NaN;
  #recordsAtTime = 0;
  #outOfOrder?: Tally;
  #belowZero?: Tally;

  constructor(onChannel: (channel: Channel) => void) {
    this.#onChannel = onChannel;
  }

  named(name: string): readonly Channel[] {
    return this.#byName.get(name) ?? [];
  }

  get range(): TimeRange | undefined {
    if (this.#range?.records !== this.records) this.#range = { records: this.records, range: this.#census.range() };
    return this.#range.range;
  }

  /** All that queries need. What is restored from it cannot be added to. */
  save(): SavedIndex {
    const { records, revision, range } = this;
    const channels = this.channels.map((channel) => channel.save());
    const blocks = this.blocks.map((block) => block.save());
    return { channels, blocks, warnings: this.warnings.save(), link: this.link.save(), records, revision, range };
  }

  restore(saved: SavedIndex): void {
    for (const one of saved.channels) this.channels[this.channel(one[0], one[1])].restore(one, this.channels);
    for (const block of saved.blocks) this.blocks.push(Block.restore(block));
    this.warnings.restore(saved.warnings);
    this.link.restore(saved.link);
    ({ records: this.records, revision: this.revision } = saved);
    this.#range = { records: saved.records, range: saved.range };
  }

  /** Records will now come from this chunk. A live log's small chunks fill up one block. */
  begin(chunk: Chunk): void {
    this.#chunk = chunk;
    const block = this.#block;
    if (block.end === chunk.position && block.end - block.start < BLOCK_BYTES / 2) return;
    if (this.#blockNumber > 0) block.shareBitsWith(this.blocks[this.#blockNumber - 1]);
    if (block.end === block.start) this.blocks.pop();
    this.#block = Block.empty(chunk.position, this.channels.length);
    this.#blockNumber = this.blocks.push(this.#block) - 1;
  }

  end(used: number): void {
    this.#block.end = this.#chunk.position + used;
    this.#moveToTime(Number.NaN);
  }

  channel(name: string, type: string): number {
    const known = this.named(name).find((channel) => channel.type === type);
    if (known) return known.number;
    if (this.channels.length === MAX_CHANNELS) {
      this.warn("channels", `"${name}" is over the limit of ${MAX_CHANNELS} channels, and was left out`);
      return -1;
    }
    const channel = new Channel(this.channels.length, name, type);
    this.channels.push(channel);
    this.#byName.set(name, this.named(name).concat(channel));
    this.#onChannel(channel);
    this.revision++;
    return channel.number;
  }

  setMetadata(number: number, metadata: string): void {
    if (number < 0 || this.channels[number].metadata === metadata) return;
    this.channels[number].metadata = metadata;
    this.revision++;
  }

  /** Runs for every record of a log, so all that is rare is in methods of its own. */
  record(number: number, timeUs: number, start: number, size: number): void {
    const channel = this.channels[number];
    if (timeUs !== this.#timeUs) this.#moveToTime(timeUs);
    this.#recordsAtTime++;
    if (channel.lastBlock !== this.#blockNumber) this.#firstInBlock(channel, timeUs, start);
    if (timeUs >= channel.lastUs) channel.lastUs = timeUs;
    else this.#backwards(channel, timeUs, start);
    if (size !== channel.lastSize) this.#otherSize(channel, timeUs, start, size);
    if (timeUs < 0) this.#negative(channel, timeUs, start);
    channel.count++;
  }

  exactTime(number: number, timeUs: bigint): void {
    const channel = this.channels[number];
    if (channel.exactFirstUs === undefined || timeUs < channel.exactFirstUs) channel.exactFirstUs = timeUs;
    if (channel.exactLastUs === undefined || timeUs > channel.exactLastUs) channel.exactLastUs = timeUs;
  }

  finish(number: number, timeUs: number): void {
    const channel = this.channels[number];
    // The writer's clock may be a little behind that of the samples.
    this.link.finish(channel.name, channel.isOrdered ? Math.max(timeUs, channel.lastUs) : timeUs);
    this.#finished.add(channel.name);
    for (const namesake of this.named(channel.name)) namesake.lastSize = -1;
  }

  warn(kind: string, message: string): void {
    this.warnings.add(kind, message);
  }

  #moveToTime(timeUs: number): void {
    if (this.#recordsAtTime > 0) {
      const block = this.#block;
      if (this.#timeUs < block.firstUs) block.firstUs = this.#timeUs;
      if (this.#timeUs > block.lastUs) block.lastUs = this.#timeUs;
      this.#census.add(this.#timeUs, this.#recordsAtTime);
      this.records += this.#recordsAtTime;
    }
    this.#timeUs = timeUs;
    this.#recordsAtTime = 0;
  }

  #firstInBlock(channel: Channel, timeUs: number, start: number): void {
    channel.lastBlock = this.#blockNumber;
    this.#block.add(channel.number);
    if (channel.count > 0) return;
    channel.firstUs = timeUs;
    channel.firstPosition = positionOf(this.#chunk, start);
    this.revision++;
  }

  #otherSize(channel: Channel, timeUs: number, start: number, size: number): void {
    if (size > channel.largestPayload) this.revision++;
    channel.noteSize(size);
    if (this.#finished.size > 0 && this.#finished.delete(channel.name))
      this.link.resume(channel.name, timeUs, positionOf(this.#chunk, start));
    if (!channel.onPayload && !channel.isKept) return;
    const chunk = this.#chunk;
    channel.onPayload?.(chunk.bytes.slice(start, start + size), positionOf(chunk, start), timeUs);
    if (channel.isKept) this.kept.add(channel.number, timeUs, chunk, start, size);
    // So that every record of this channel comes here, at no cost to the others.
    channel.lastSize = -1;
  }

  #place(channel: Channel, timeUs: number, start: number): string {
    return `"${channel.name}" at offset ${this.#chunk.position + start} is stamped ${formatSeconds(timeUs)}`;
  }

  #backwards(channel: Channel, timeUs: number, start: number): void {
    channel.isOrdered = false;
    if (timeUs < channel.firstUs) channel.firstUs = timeUs;
    if (timeUs < 0 || channel.onPayload) return;
    if (this.#outOfOrder) this.#outOfOrder.repeats++;
    else this.#outOfOrder = this.warnings.add("order", this.#describeOrder(channel, timeUs, start));
  }

  #describeOrder(channel: Channel, timeUs: number, start: number): string {
    const after = `after one at ${formatSeconds(channel.lastUs)}`;
    return `Time is out of order: a sample of ${this.#place(channel, timeUs, start)}, ${after}. It was kept`;
  }

  #negative(channel: Channel, timeUs: number, start: number): void {
    if (this.#belowZero) {
      this.#belowZero.repeats++;
    } else {
      const message = `A timestamp is negative: a sample of ${this.#place(channel, timeUs, start)}. It was kept`;
      this.#belowZero = this.warnings.add("negative", message);
    }
  }
}
