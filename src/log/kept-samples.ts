import type { Chunk } from "../formats/contract.ts";
import type { Channel } from "./channel.ts";

/** The payload is `size` bytes at `start` in the chunk, and is only valid during the call. */
export type SampleVisitor = (channel: number, timeUs: number, chunk: Chunk, start: number, size: number) => void;

const PAGE_BYTES = 1 << 20;
const MAX_PAGES = 64;
/** The channel and the payload's size as 32-bit integers, then the time and the payload's position as doubles. */
const HEAD_BYTES = 24;
/** Up to here, a loop is cheaper than the view that `set` needs. */
const SHORT_BYTES = 48;

/**
 * The records of channels that are known to be wanted, copied aside while the log is indexed. That spares the first
 * query its pass over the log, which is 40% of its time. Past a budget it gives up, and the log is read after all.
 */
export class KeptSamples {
  #pages: { bytes: Uint8Array; view: DataView; used: number }[] = [];
  #isWhole = true;

  covers(channels: readonly Channel[]): boolean {
    return this.#isWhole && channels.every((channel) => channel.isKept);
  }

  add(channel: number, timeUs: number, chunk: Chunk, start: number, size: number): void {
    if (!this.#isWhole) return;
    let page = this.#pages.at(-1);
    if (!page || page.used + HEAD_BYTES + size > PAGE_BYTES) {
      if (this.#pages.length === MAX_PAGES || HEAD_BYTES + size > PAGE_BYTES) {
        this.#isWhole = false;
        this.#pages = [];
        return;
      }
      const bytes = new Uint8Array(PAGE_BYTES);
      page = { bytes, view: new DataView(bytes.buffer), used: 0 };
      this.#pages.push(page);
    }
    const { bytes, view, used } = page;
    view.setInt32(used, channel);
    view.setInt32(used + 4, size);
    view.setFloat64(used + 8, timeUs);
    view.setFloat64(used + 16, chunk.position + start);
    const from = chunk.bytes;
    if (size > SHORT_BYTES) bytes.set(from.subarray(start, start + size), used + HEAD_BYTES);
    else for (let i = 0; i < size; i++) bytes[used + HEAD_BYTES + i] = from[start + i];
    page.used += HEAD_BYTES + size;
  }

  /** Visits as reading the log between two positions would. */
  visit(channels: readonly Channel[], from: number, to: number, visit: SampleVisitor): void {
    const wanted = new Set(channels.map(({ number }) => number));
    for (const { bytes, view, used } of this.#pages) {
      const chunk: Chunk = { bytes, view, position: 0 };
      for (let at = 0; at < used; at += HEAD_BYTES + view.getInt32(at + 4)) {
        const position = view.getFloat64(at + 16);
        if (position > to) return;
        if (position <= from || !wanted.has(view.getInt32(at))) continue;
        chunk.position = position - at - HEAD_BYTES;
        visit(view.getInt32(at), view.getFloat64(at + 8), chunk, at + HEAD_BYTES, view.getInt32(at + 4));
      }
    }
  }
}
