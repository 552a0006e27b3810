import { globMatcher, isGlob } from "../platform/glob.ts";
import type { Member } from "../recording/members/catalog.ts";
import type { Channel, Recording } from "../recording/recording.ts";
import type { Signal } from "../recording/signal.ts";
import { AbsentError, isFormula, signalsOf } from "./query.ts";
import { explainNoMatch } from "./suggest.ts";

/** A leaf, which can be streamed, or a formula's result. */
export type Chosen<S = Signal> = { path: string } & ({ leaf: Member } | { signal: S });

export interface Selection<S = Signal> {
  /** In the order asked for, each once. */
  chosen: Chosen<S>[];
  /** For each pattern that matched nothing, why, with the nearest paths. */
  unmatched: { pattern: string; message: string }[];
}

/** What the paths, globs and formulas of `--signal` stand for. Throws for a formula that is wrong in itself. */
export const selectSignals = (recording: Recording, patterns: readonly string[]): Promise<Selection> =>
  selectWith(recording, patterns, signalsOf);

/** The same, with another way to work out formulas. */
export async function selectWith<S>(
  recording: Recording,
  patterns: readonly string[],
  resultsOf: (recording: Recording, formulas: readonly string[]) => Promise<(S | Error)[]>,
): Promise<Selection<S>> {
  const formulas = patterns.filter(isFormula);
  const results = await resultsOf(recording, formulas);
  const chosen = new Map<string, Chosen<S>>();
  const unmatched: Selection["unmatched"] = [];
  for (const pattern of patterns) {
    const signal = results[formulas.indexOf(pattern)];
    if (signal instanceof AbsentError) {
      unmatched.push({ pattern, message: await explainNoMatch(recording, signal.path) });
    } else if (signal instanceof Error) {
      throw new Error(`${pattern}: ${signal.message}`);
    } else if (signal) {
      chosen.set(pattern, { path: pattern, signal });
    } else {
      const leaves = await recording.catalog.expand(pattern);
      for (const leaf of leaves) chosen.set(leaf.path, { path: leaf.path, leaf });
      if (leaves.length === 0) unmatched.push({ pattern, message: await explainNoMatch(recording, pattern) });
    }
  }
  return { chosen: [...chosen.values()], unmatched };
}

/** The channels to warn of. One of which nothing can be decoded has no members for a glob to find, but counts too. */
export function channelsConcerned(recording: Recording, patterns: readonly string[], chosen: Channel[]): Set<Channel> {
  const globs = patterns.filter((pattern) => isGlob(pattern) && !isFormula(pattern)).map(globMatcher);
  return new Set([...chosen, ...recording.channels.filter(({ name }) => globs.some((matches) => matches(name)))]);
}
