// Writes a log's entry. It runs on a thread of its own.

import { ByteBuffer } from "../../platform/byte-buffer.ts";
import { cacheBudget, cacheFolder, cacheRoom, trim } from "../../platform/cache-folder.ts";
import { makeFolder } from "../../platform/folders.ts";
import { IndexedLog, type LogOrigin, type SavedLog } from "../indexed-log.ts";
import { openStore } from "../open-store.ts";
import { PieceWriter } from "../pieces.ts";
import { buildAt } from "./cache.ts";
import type { LogNotes, Stripe } from "./cached-log.ts";
import type { EntryFile } from "./entry.ts";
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

/** One stripe is written while the next is arranged. */
async function writeStripes(
  log: IndexedLog,
  stripeBytes: number,
  write: (stripe: Uint8Array) => Promise<void>,
  pace: () => void,
): Promise<Stripe[]> {
  const { channels, blocks } = log.index;
  const share = Math.min(1, stripeBytes / log.store.size);
  const pieces = new PieceWriter(channels.map((one) => ({ records: share * one.count, size: one.smallestPayload })));
  const read = log.blockReader(channels);
  const table = new Uint32Array(channels.length + 1);
  const stripe = new ByteBuffer(2 * stripeBytes);
  const stripes: Stripe[] = [];
  let writing: Promise<void> | undefined;
  let piecesAt = 0;
  try {
    for (const block of blocks) {
      pace();
      read(block, pieces.add);
      if (block.end - (stripes.at(-1)?.end ?? 0) < stripeBytes && block !== blocks.at(-1)) continue;
      await writing;
      stripe.length = 0;
      for (const { number } of channels) {
        if (pieces.lengthOf(number) > 0) stripe.put(pieces.pieceOf(number));
        table[number + 1] = stripe.length;
      }
      pieces.clear();
      stripes.push({ end: block.end, piecesAt, tableAt: piecesAt + stripe.length });
      stripe.put(new Uint8Array(table.buffer));
      piecesAt += stripe.length;
      writing = write(stripe.contents);
    }
  } finally {
    await writing;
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
    const build = async (file: EntryFile): Promise<LogNotes> => {
      const writeInRoom = (stripe: Uint8Array): Promise<void> => {
        if (file.size + stripe.length > room) throw new Error("The cache has no room");
        return file.appendInBackground(stripe);
      };
      const stripes = hasRoom ? await writeStripes(log, job.stripeBytes, writeInRoom, pace) : [];
      refuseChange();
      return { log: job.saved, stripes };
    };
    (await buildAt(job.partial, keyOfLog(job.key), build, cacheBudget))?.store.close();
  } finally {
    log.close();
  }
}
