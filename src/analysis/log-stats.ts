import type { Leaf } from "../decoders/contract.ts";
import type { TimeRange } from "../log/time-census.ts";
import { leafFacts, type Member } from "../recording/members/catalog.ts";
import { type LeafSink, readLeaves } from "../recording/read/read-samples.ts";
import type { Recording } from "../recording/recording.ts";
import { RunningStats, type Stats } from "./running-stats.ts";
import { includesTime } from "./spans.ts";

/** Streams, so that any number of leaves of any log take one pass and no memory for their samples. */
export async function statsOfLeaves(
  recording: Recording,
  leaves: readonly Member[],
  spans?: readonly TimeRange[],
): Promise<Stats[]> {
  const kinds = leaves.map((leaf) => leafFacts(leaf)?.kind);
  const stats = kinds.map((kind) => new RunningStats(kind === "integer"));
  const includes = spans && includesTime(spans);
  const sinkOf = (own: RunningStats): LeafSink =>
    includes ? { push: (timeUs: number, value: Leaf) => void (includes(timeUs) && own.push(timeUs, value)) } : own;
  const targets = leaves.flatMap(({ parts }, i) =>
    parts.map(({ decoding, names }) => ({ decoding, names, sink: sinkOf(stats[i]) })),
  );
  await readLeaves(recording.log, targets);
  return stats.map((own, i) => own.result(kinds[i] === "text" || kinds[i] === "bytes"));
}
