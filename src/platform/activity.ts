// Work in the background waits until this thread reads no log, hears no robot and feeds no moving plot.

export const READS = 0;
export const ARRIVALS = 1;
export const PICTURES = 2;

/** Longer than the pauses within a query, between a robot's messages, and between the requests of a pan. */
const QUIET_MS = [15, 150, 300];

/** A count of each, which other threads can see. */
export const activity = new Int32Array(new SharedArrayBuffer(4 * QUIET_MS.length));

/** Each call says how long to wait before the next: 0 if nothing has happened since the last. */
export function watchActivity(counts: Int32Array): () => number {
  const seen = new Int32Array(counts.length);
  return () => {
    let waitMs = 0;
    for (const [kind, quietMs] of QUIET_MS.entries()) {
      const count = Atomics.load(counts, kind);
      if (count !== seen[kind]) [seen[kind], waitMs] = [count, quietMs];
    }
    return waitMs;
  };
}
