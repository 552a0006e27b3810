// Writes a log's entry. It runs on a thread of its own.

import { ByteBuffer } from "../../platform/byte-buffer.ts";
import { cacheBudget, cacheFolder, cacheRoom, trim } from "../../platform/cache-folder.ts";
import { makeFolder } from "../../platform/folders.ts";
import { IndexedLog, type LogOrigin, type SavedLog } from "../indexed-log.ts";
import { openStore } from "../open-store.ts";
import { PieceWriter, type SampleVisitor } from "../pieces.ts";
import { buildAt } from "./cache.ts";
import type { LogNotes, Stripe } from "./cached-log.ts";
import { keyOfLog } from "./key.ts";

export interface ArrangeJob extends LogOrigin {
  /** The store's, as it was indexed. */
  key: string;
  saved: SavedLog;
  partial: string;
  stripeBytes: number;
}

/** A piece's head is a few bytes longer than the shortest record's of a log. */
const EXTRA_BYTES_PER_RECORD = 4;

const BATCH_BYTES = 256 << 10;

function writeStripes(
  log: IndexedLog,
  job: ArrangeJob,
  write: (piece: Uint8Array) => void,
  pace: () => void,
): Stripe[] {
  const { channels, blocks } = log.index;
  const pieces = new Array<PieceWriter | undefined>(channels.length).fill(undefined);
  // Of a channel's records, what a stripe is likely to hold.
  const share = Math.min(1, (1.1 * job.stripeBytes) / log.store.size);
  const batch = new ByteBuffer(2 * BATCH_BYTES);
  const flush = (): void => {
    write(batch.contents);
    batch.length = 0;
  };
  const add: SampleVisitor = (channel, timeUs, chunk, start, size) => {
    pieces[channel] ??= new PieceWriter(share * channels[channel].count, channels[channel].smallestPayload);
    pieces[channel].add(timeUs, chunk, start, size);
  };
  const read = log.blockReader(channels);
  const table = new Uint32Array(channels.length + 1);
  const stripes: Stripe[] = [];
  let piecesAt = 0;
  for (const block of blocks) {
    pace();
    read(block, add);
    if (block.end - (stripes.at(-1)?.end ?? 0) < job.stripeBytes && block !== blocks.at(-1)) continue;
    for (const [number, piece] of pieces.entries()) {
      table[number + 1] = table[number] + (piece?.buffer.length ?? 0);
      if (!piece) continue;
      batch.copy(piece.buffer.view, 0, piece.buffer.length);
      if (batch.length >= BATCH_BYTES) flush();
      // In a log that was written channel by channel, each would otherwise keep the room of a whole stripe.
      if (4 * piece.buffer.length < piece.buffer.bytes.length) pieces[number] = undefined;
      piece.clear();
    }
    batch.put(new Uint8Array(table.buffer));
    flush();
    const tableAt = piecesAt + table[channels.length];
    stripes.push({ end: block.end, piecesAt, tableAt });
    piecesAt = tableAt + table.byteLength;
  }
  return stripes;
}

/** `pace` is called before each block, and may wait. Throws if the log is not what was indexed. */
export async function arrange(job: ArrangeJob, pace: () => void): Promise<void> {
  const store = openStore(job.path, job.options);
  const log = new IndexedLog(job.path, store, false, () => undefined);
  const refuseChange = (): void => {
    if (store.key !== job.key || store.change?.()) throw new Error(`${job.path} has changed`);
  };
  try {
    refuseChange();
    makeFolder(cacheFolder());
    const room = cacheRoom();
    if (room <= 0) return;
    await store.prepare?.();
    log.restore(job.saved);
    const needed = store.size + EXTRA_BYTES_PER_RECORD * log.index.records;
    // A transcoded log is itself in the cache, and must stay there.
    const hasRoom = needed + (store.prepare ? store.size : 0) <= room;
    if (hasRoom) trim(room - needed);
    const build = async (write: (piece: Uint8Array) => void): Promise<LogNotes> => {
      let left = room;
      const writeInRoom = (piece: Uint8Array): void => {
        left -= piece.length;
        if (left < 0) throw new Error("The cache has no room");
        write(piece);
      };
      const stripes = hasRoom ? writeStripes(log, job, writeInRoom, pace) : [];
      refuseChange();
      return { log: job.saved, stripes };
    };
    (await buildAt(job.partial, keyOfLog(job.key), build, cacheBudget))?.store.close();
  } finally {
    log.close();
  }
}
