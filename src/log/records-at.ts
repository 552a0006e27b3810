// A channel's last record up to a time, found without reading the whole channel.
import { Pacer } from "../platform/pacer.ts";
import type { Block } from "./block.ts";
import type { Channel } from "./channel.ts";
import { positionOf } from "./chunks.ts";
import type { IndexedLog } from "./indexed-log.ts";

export interface RawRecord {
  channel: number;
  timeUs: number;
  position: number;
  payload: Uint8Array;
}

/** Reads each block once for all the channels, and remembers each one's latest sample there up to the time. */
function blockProber(log: IndexedLog, channels: readonly Channel[], atUs: number) {
  const read = log.blockReader(channels);
  const probed = new Map<Block, Map<number, RawRecord>>();
  return (block: Block, channel: Channel): RawRecord | undefined => {
    let latest = probed.get(block);
    if (!latest) {
      const found = new Map<number, RawRecord>();
      read(block, (number, timeUs, chunk, start, size) => {
        if (timeUs > atUs || timeUs < (found.get(number)?.timeUs ?? -Infinity)) return;
        found.set(number, {
          channel: number,
          timeUs,
          position: positionOf(chunk, start),
          payload: chunk.bytes.subarray(start, start + size),
        });
      });
      for (const sample of found.values()) sample.payload = sample.payload.slice();
      if (probed.size >= 64) probed.clear();
      probed.set(block, found);
      latest = found;
    }
    return latest.get(channel.number);
  };
}

type Probe = (block: Block) => RawRecord | undefined;

/** The answer is nearly always in the last two candidates; stray timestamps make more, and then this bisects. */
function searchOrdered(blocks: Block[], probe: Probe): RawRecord | undefined {
  let best: RawRecord | undefined;
  for (let low = 0, high = blocks.length, tries = 0; low < high; tries++) {
    const middle = tries < 2 ? high - 1 : (low + high) >> 1;
    const sample = probe(blocks[middle]);
    best = sample ?? best;
    if (sample) low = middle + 1;
    else high = middle;
  }
  return best;
}

async function searchUnordered(blocks: Block[], probe: Probe, pacer: Pacer): Promise<RawRecord | undefined> {
  let best: RawRecord | undefined;
  for (const block of blocks.reverse()) {
    // Of equal timestamps the later record wins, and that has been seen.
    if (best && block.lastUs <= best.timeUs) continue;
    const sample = probe(block);
    if (sample && (!best || sample.timeUs > best.timeUs)) best = sample;
    if (pacer.isDue) await pacer.pause();
  }
  return best;
}

/** For each channel that has one, its latest record at or before a time. */
export async function recordsAt(log: IndexedLog, channels: readonly Channel[], atUs: number): Promise<RawRecord[]> {
  const probe = blockProber(log, channels, atUs);
  const candidates = log.index.blocks.filter((block) => block.firstUs <= atUs);
  const records: RawRecord[] = [];
  const pacer = new Pacer();
  for (const channel of new Set(channels)) {
    if (channel.firstUs > atUs) continue;
    const blocks = candidates.filter((block) => block.has(channel));
    const own: Probe = (block) => probe(block, channel);
    const sample = channel.isOrdered ? searchOrdered(blocks, own) : await searchUnordered(blocks, own, pacer);
    if (sample) records.push(sample);
  }
  return records;
}
