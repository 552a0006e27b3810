import type { Connection } from "./connection.ts";
import { localUs } from "./server-clock.ts";
import type { Topic } from "./topic-table.ts";

/** With this much queued for a client, ntcore silently keeps only each topic's newest value. */
const SERVER_QUEUE_BYTES = 1 << 20;
/** About what ntcore counts for a queued value, besides its contents. */
const QUEUED_VALUE_BYTES = 96;
const HEAVIEST_SHOWN = 8;

export interface MeterReading {
  bitsPerSecond: number;
  valuesPerSecond: number;
  roundTripMs: number;
  /** How old the newest values were when they arrived. Nothing when none did. */
  lagMs?: number;
  /** The link is so far behind that the server has probably thinned what it sends. */
  isDropping: boolean;
  heaviest: { name: string; bitsPerSecond: number }[];
  /** What still arrives although it was unsubscribed. */
  unwantedBitsPerSecond: number;
}

/** Measures one connection. Each reading covers the time since the one before. */
export class LinkMeter {
  readonly #connection: Connection;
  readonly #before = new WeakMap<Topic, { bytes: number; values: number }>();
  #readAtUs = localUs();
  #bytes = 0;
  #lagUs: number | undefined;
  /** Of the latest values. */
  latestLagUs = 0;

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  /** Tells the newest timestamp among the values that have just arrived. */
  noteArrival(newestUs: number): void {
    this.latestLagUs = Math.max(0, this.#connection.clock.at() - newestUs);
    // The least, because some publishers stamp a value with when its camera frame was taken.
    this.#lagUs = Math.min(this.#lagUs ?? this.latestLagUs, this.latestLagUs);
  }

  read(isWanted: (name: string) => boolean): MeterReading {
    const { bytesReceived, roundTripUs, clock, topics } = this.#connection;
    const seconds = Math.max(localUs() - this.#readAtUs, 1) / 1e6;
    const rate = (bytes: number): number => Math.round((bytes * 8) / seconds);
    const active: MeterReading["heaviest"] = [];
    let values = 0;
    let unwantedBytes = 0;
    for (const topic of topics.all) {
      const before = this.#before.get(topic) ?? { bytes: 0, values: 0 };
      if (topic.bytes === before.bytes) continue;
      active.push({ name: topic.name, bitsPerSecond: rate(topic.bytes - before.bytes) });
      values += topic.values - before.values;
      if (!isWanted(topic.name)) unwantedBytes += topic.bytes - before.bytes;
      this.#before.set(topic, { bytes: topic.bytes, values: topic.values });
    }
    const bytes = bytesReceived - this.#bytes;
    const lagSeconds = (this.#lagUs ?? 0) / 1e6;
    const queuedBytes = (lagSeconds * (bytes + values * QUEUED_VALUE_BYTES)) / seconds;
    // Old timestamps alone prove nothing, but a full queue also delays the clock's replies.
    const isCongested = roundTripUs > clock.shortestRoundTripUs + 100_000;
    const reading: MeterReading = {
      bitsPerSecond: rate(bytes),
      valuesPerSecond: Math.round(values / seconds),
      roundTripMs: roundTripUs / 1000,
      lagMs: this.#lagUs === undefined ? undefined : this.#lagUs / 1000,
      isDropping: isCongested && (lagSeconds > 1 || (lagSeconds > 0.25 && queuedBytes > SERVER_QUEUE_BYTES)),
      heaviest: active.sort((a, b) => b.bitsPerSecond - a.bitsPerSecond).slice(0, HEAVIEST_SHOWN),
      unwantedBitsPerSecond: rate(unwantedBytes),
    };
    this.#readAtUs = localUs();
    this.#bytes = bytesReceived;
    this.#lagUs = undefined;
    return reading;
  }
}
