import { leafFacts, type Member } from "../recording/catalog.ts";
import { readLeaves } from "../recording/read-samples.ts";
import type { Recording } from "../recording/recording.ts";
import { RunningStats, type Stats } from "./running-stats.ts";

/** Streams, so that any number of leaves of any log take one pass and no memory for their samples. */
export async function statsOfLeaves(recording: Recording, leaves: readonly Member[]): Promise<Stats[]> {
  const kinds = leaves.map((leaf) => leafFacts(leaf)?.kind);
  const sinks = kinds.map((kind) => new RunningStats(kind === "integer"));
  const targets = leaves.flatMap(({ parts }, i) =>
    parts.map(({ decoding, names }) => ({ decoding, names, sink: sinks[i] })),
  );
  await readLeaves(recording.log, targets);
  return sinks.map((sink, i) => sink.result(kinds[i] === "text" || kinds[i] === "bytes"));
}
