import type { Selector } from "../contract.ts";
import type { EntryTable } from "./entries.ts";
import { readTime, readUnsigned } from "./records.ts";

const UNWANTED = -1;
/** The id has stood for several channels, so the record's position decides. */
const LOOK_UP = -2;

export function selectRecords(entries: EntryTable, channels: readonly number[]): Selector {
  const wanted = new Set(channels);
  const table = new Int32Array(entries.current.length).fill(UNWANTED);
  let hasLargeIds = false;
  // Before this position, an id in the table may not have been started yet.
  let settledFrom = 0;
  for (const channel of wanted) {
    for (const id of entries.idsOf(channel)) {
      const startedAt = entries.boundOnceAt(id);
      if (id >= table.length) hasLargeIds = true;
      else table[id] = startedAt === undefined ? LOOK_UP : channel;
      settledFrom = Math.max(settledFrom, startedAt ?? 0);
    }
  }
  const beyondTable = hasLargeIds ? LOOK_UP : UNWANTED;

  // The hot loop of every query. The index has already checked that these are whole records.
  return (chunk, visit) => {
    const { bytes, view, position } = chunk;
    const isSettled = position >= settledFrom;
    for (let at = 0; at < bytes.length; ) {
      const widths = bytes[at];
      let next = at + 2;
      let id = bytes[at + 1];
      let size: number;
      if ((widths & 0x0a) === 0) {
        if (widths & 1) id |= bytes[next++] << 8;
        size = bytes[next++];
        if (widths & 4) size |= bytes[next++] << 8;
      } else {
        next += widths & 3;
        id = readUnsigned(bytes, at + 1, (widths & 3) + 1);
        size = readUnsigned(bytes, next, ((widths >> 2) & 3) + 1) | 0;
        next += ((widths >> 2) & 3) + 1;
      }
      const start = next + (widths >> 4) + 1;
      let channel = id < table.length ? table[id] : beyondTable;
      if (channel !== UNWANTED) {
        if (channel === LOOK_UP || !isSettled) {
          channel = entries.channelAt(id, position + at);
          if (!wanted.has(channel)) channel = UNWANTED;
        }
        if (channel !== UNWANTED) visit(channel, readTime(view, next, start - next), chunk, start, size);
      }
      at = start + size;
    }
  };
}
