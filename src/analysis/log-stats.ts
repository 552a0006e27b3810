import type { Leaf } from "../decoders/contract.ts";
import { includesTime, type TimeRange } from "../platform/spans.ts";
import type { Lapses } from "../recording/lapses.ts";
import { leafFacts } from "../recording/members/catalog.ts";
import { isLeaf } from "../recording/members/shapes.ts";
import type { Sink } from "../recording/read/decoding-step.ts";
import { type HeldSample, heldIn, type Recording } from "../recording/recording.ts";
import { RunningStats, type Stats } from "./running-stats.ts";
import type { Chosen } from "./selection.ts";

/** The times at which a value that was stamped outside the spans can begin to hold in them. */
function entrances(spans: readonly TimeRange[], lapses: Lapses[]): number[] {
  const resumesUs = [...new Set(lapses)].flatMap(({ blind }) => blind.map(({ toUs }) => toUs));
  return [...new Set([...spans.map(({ fromUs }) => fromUs), ...resumesUs.filter(includesTime(spans))])].sort(
    (a, b) => a - b,
  );
}

/**
 * Of the samples that are stamped in the spans; with `hold`, also of each earlier one that holds in them.
 * Leaves are streamed, so that any number of them take one pass and no memory for their samples.
 */
export async function statsOfChosen(
  recording: Recording,
  chosen: readonly Chosen[],
  spans?: readonly TimeRange[],
  hold = false,
): Promise<Stats[]> {
  const kinds = chosen.map((one) => ("leaf" in one ? leafFacts(one.leaf) : one.signal.facts)?.kind);
  const stats = kinds.map((kind) => new RunningStats(kind === "integer"));
  const includes = spans && includesTime(spans);
  const sinks = stats.map(
    (own): Sink =>
      includes ? { push: (timeUs: number, value: Leaf) => void (includes(timeUs) && own.push(timeUs, value)) } : own,
  );
  await recording.stream(
    chosen.flatMap((one, i) => ("leaf" in one ? one.leaf.parts.map((part) => ({ ...part, sink: sinks[i] })) : [])),
  );
  for (const [i, one] of chosen.entries()) {
    if ("signal" in one)
      for (let at = 0; at < one.signal.length; at++) sinks[i].push(one.signal.times[at], one.signal.valueAt(at));
  }

  if (hold && spans && includes) {
    const leaves = chosen.flatMap((one) => ("leaf" in one ? [one.leaf] : []));
    const lapses = chosen.map((one) =>
      "leaf" in one ? recording.lapses(one.leaf.parts[0].channel) : one.signal.lapses,
    );
    const countedUs = chosen.map(() => Number.NaN);
    for (const atUs of entrances(spans, lapses)) {
      const ofLeaves = (await recording.valuesAt(leaves, atUs)).values();
      for (const [i, one] of chosen.entries()) {
        const held: HeldSample | undefined = "leaf" in one ? ofLeaves.next().value : heldIn(one.signal, atUs);
        if (!held || held.value instanceof Error || !isLeaf(held.value)) continue;
        if (!includes(held.timeUs) && held.timeUs !== countedUs[i]) stats[i].push(held.timeUs, held.value);
        countedUs[i] = held.timeUs;
      }
    }
  }
  return stats.map((own, i) => own.result(kinds[i] === "text" || kinds[i] === "bytes"));
}
