import { existsSync } from "node:fs";
import { entryPath } from "../platform/cache-folder.ts";
import type { CachedLog } from "./cache/cached-log.ts";
import { keyOfLog } from "./cache/key.ts";
import type { Channel } from "./channel.ts";
import type { BlockReader, IndexedLog, LogOrigin } from "./indexed-log.ts";

export const CACHING = {
  /** A smaller log is read in a few hundredths of a second. */
  smallestLog: 32e6,
  /** With more, a second copy of the index is too much memory. */
  mostChannels: 100_000,
  stripeBytes: 8e6,
};

/** Merging pieces costs about this many times as much for a record as stepping over it in the log does. */
const MERGING_COST = 4;
const FEW_CHANNELS = 8;

/** A finished log's use of the cache on disk. The cache's own code is loaded only to read or build an entry. */
export class LogCache {
  readonly #log: IndexedLog;
  readonly #key: string;
  readonly #closing = new AbortController();
  #open?: (key: string) => CachedLog | undefined;
  #entry?: CachedLog;
  #origin?: LogOrigin;
  #isRepairing = false;

  private constructor(log: IndexedLog, key: string) {
    this.#log = log;
    this.#key = key;
  }

  static of(log: IndexedLog): LogCache | undefined {
    const { key, size } = log.store;
    return key === undefined || size < CACHING.smallestLog ? undefined : new LogCache(log, key);
  }

  /** Gives the log its index, if the cache has it. */
  async restore(): Promise<void> {
    if (!existsSync(entryPath(keyOfLog(this.#key)))) return;
    await this.#load();
    this.#adopt();
    if (this.#entry) this.#log.restore(this.#entry.notes.log);
  }

  /** For a log that has been indexed, and stays open. */
  async buildWhenIdle(origin: LogOrigin): Promise<void> {
    this.#origin = origin;
    if (this.#hasRecords || this.#log.index.channels.length > CACHING.mostChannels) return;
    await this.#build(origin).catch(() => {});
  }

  /** Nothing when reading the log is as quick. */
  reader(channels: readonly Channel[], fromLog: BlockReader): BlockReader | undefined {
    const { index, store } = this.#log;
    if (this.#entry?.isDamaged && this.#origin && !this.#isRepairing) {
      this.#isRepairing = true;
      void this.buildWhenIdle(this.#origin);
    }
    const records = channels.reduce((sum, { count }) => sum + count, 0);
    if (!this.#entry || (channels.length > FEW_CHANNELS && records * MERGING_COST > index.records)) return undefined;
    // Throws, as reading the log would, if that has been closed or written again.
    store.read(new Uint8Array(0), 0);
    return this.#entry.reader(channels, fromLog);
  }

  close(): void {
    this.#closing.abort();
    this.#entry?.close();
  }

  get #hasRecords(): boolean {
    return this.#entry !== undefined && !this.#entry.isDamaged && this.#entry.notes.stripes.length > 0;
  }

  async #load(): Promise<void> {
    this.#open ??= (await import("./cache/cached-log.ts")).CachedLog.open;
  }

  async #build(origin: LogOrigin): Promise<void> {
    await this.#load();
    const { buildWhenIdle } = await import("./cache/idle-build.ts");
    await buildWhenIdle(() => {
      // Another process may have built it meanwhile.
      this.#adopt();
      const saved = this.#hasRecords ? undefined : this.#log.save();
      return saved && { ...origin, key: this.#key, saved, stripeBytes: CACHING.stripeBytes };
    }, this.#closing.signal);
    if (!this.#hasRecords) this.#adopt();
  }

  #adopt(): void {
    const found = this.#closing.signal.aborted ? undefined : this.#open?.(this.#key);
    if (found && this.#log.agreesWith(found.notes.log)) {
      this.#entry?.close();
      this.#entry = found;
    } else found?.close();
  }
}
