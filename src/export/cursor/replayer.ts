import type { Value } from "../../decoders/contract.ts";
import type { Channel } from "../../log/channel.ts";
import { positionOf } from "../../log/chunks.ts";
import type { IndexedLog } from "../../log/indexed-log.ts";
import { countBelow, countUpTo } from "../../platform/search.ts";
import type { ChannelDecoding } from "../../recording/decoding/channel-decoding.ts";
import { SampleDecoder } from "../../recording/read/sample-decoder.ts";

const KEPT_BYTES = 16 << 20;
/** What a sample costs beside its payload. */
const SAMPLE_BYTES = 300;
/** Within this, it is not worth looking for a checkpoint. */
const NEAR_BYTES = 1 << 20;

/** One channel's records in one block. */
interface BlockSamples {
  positions: number[];
  samples: { timeUs: number; payload: Uint8Array }[];
}

const NONE: BlockSamples = { positions: [], samples: [] };

interface Progress {
  samples: SampleDecoder;
  /** Every payload before this position has been decoded. */
  at: number;
}

/** Decodes payloads of channels with state in any order, as reading each channel in file order would. */
export class Replayer {
  readonly #log: IndexedLog;
  readonly #read: ReturnType<IndexedLog["blockReader"]>;
  readonly #blockStarts: number[];
  readonly #blocks = new Map<number, Map<number, BlockSamples>>();
  readonly #progress = new Map<ChannelDecoding, Progress>();
  #keptBytes = 0;

  constructor(log: IndexedLog, channels: readonly Channel[]) {
    this.#log = log;
    this.#read = log.blockReader(channels);
    this.#blockStarts = log.index.blocks.map(({ start }) => start);
  }

  /** Nothing for a payload that cannot be decoded. */
  valueAt(decoding: ChannelDecoding, position: number): Value | undefined {
    const progress = this.#resume(decoding, position);
    const [first, last] = [progress.at, position].map((at) => Math.max(0, countUpTo(this.#blockStarts, at) - 1));
    let value: Value | undefined;
    for (let block = first; block <= last; block++) {
      if (!this.#log.index.blocks[block].has(decoding.channel)) continue;
      const { positions, samples } = this.#samplesIn(block).get(decoding.channel.number) ?? NONE;
      for (let i = countBelow(positions, progress.at); positions[i] <= position; i++) {
        value = progress.samples.decode(samples[i].payload, positions[i], samples[i].timeUs);
      }
    }
    progress.at = position + 1;
    return value;
  }

  /** Goes on from the last payload, unless that is past this one or a checkpoint is nearer. */
  #resume(decoding: ChannelDecoding, position: number): Progress {
    const known = this.#progress.get(decoding);
    if (known && known.at <= position && position - known.at < NEAR_BYTES) return known;
    const samples = new SampleDecoder(this.#log, decoding, position);
    if (known && known.at <= position && known.at >= samples.resumeAt) return known;
    const progress = { samples, at: samples.resumeAt };
    this.#progress.set(decoding, progress);
    return progress;
  }

  #samplesIn(block: number): Map<number, BlockSamples> {
    const known = this.#blocks.get(block);
    if (known) return known;
    if (this.#keptBytes > KEPT_BYTES) {
      this.#blocks.clear();
      this.#keptBytes = 0;
    }
    const byChannel = new Map<number, BlockSamples>();
    this.#read(this.#log.index.blocks[block], (channel, timeUs, chunk, start, size) => {
      const own = byChannel.get(channel) ?? { positions: [], samples: [] };
      byChannel.set(channel, own);
      this.#keptBytes += SAMPLE_BYTES + size;
      own.positions.push(positionOf(chunk, start));
      own.samples.push({ timeUs, payload: chunk.bytes.slice(start, start + size) });
    });
    this.#blocks.set(block, byChannel);
    return byChannel;
  }
}
