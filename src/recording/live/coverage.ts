// Which topics a connection asked for, and when. Without it, a topic that was not asked for would seem to hold still.
import { ESSENTIAL_PREFIXES, type Wanted } from "../../networktables/subscriptions.ts";
import type { TimeRange } from "../time-census.ts";
import { TOPIC_PREFIX } from "./recording-start.ts";

/** Only in a recording that at some time asked for less than everything. A record holds from its time on. */
export const COVERAGE_ENTRY = "Pitscope:coverage";
const VERSION = 1;

export function encodeCoverage(wanted: Wanted): Uint8Array {
  const asked =
    wanted === "everything" ? { topics: [], prefixes: [""] } : { topics: [...wanted], prefixes: ESSENTIAL_PREFIXES };
  return Buffer.from(JSON.stringify({ version: VERSION, ...asked }));
}

export class CoverageHistory {
  readonly #changes: { timeUs: number; topics: Set<unknown>; prefixes: string[] }[] = [];

  /** Passes over a record that this version does not understand. */
  add(payload: Uint8Array, timeUs: number): void {
    try {
      const { version, topics, prefixes } = JSON.parse(new TextDecoder().decode(payload));
      if (version === VERSION) this.#changes.push({ timeUs, topics: new Set(topics), prefixes: prefixes.map(String) });
    } catch {}
  }

  /** When a channel was not asked for, in order. A span that has not ended yet ends at infinity. */
  holesOf(channel: string): TimeRange[] {
    if (!channel.startsWith(TOPIC_PREFIX)) return [];
    const topic = channel.slice(TOPIC_PREFIX.length);
    const holes: TimeRange[] = [];
    let open: TimeRange | undefined;
    for (const { timeUs, topics, prefixes } of this.#changes) {
      if (topics.has(topic) || prefixes.some((prefix) => topic.startsWith(prefix))) {
        if (open) open.toUs = timeUs;
        open = undefined;
      } else if (!open) {
        open = { fromUs: timeUs, toUs: Infinity };
        holes.push(open);
      }
    }
    return holes;
  }
}
