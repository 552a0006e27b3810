import { isAlwaysEmpty } from "../recording/members/catalog.ts";
import type { Recording } from "../recording/recording.ts";

const MAX_CANDIDATES = 50_000;

function pairsOf(text: string): Set<string> {
  const padded = `/${text.toLowerCase()}/`;
  return new Set(Array.from({ length: padded.length - 1 }, (_, i) => padded.slice(i, i + 2)));
}

/** The candidates that share most pairs of letters with the text: typos, other cases and missing prefixes all do. */
export function nearest(text: string, candidates: readonly string[], count: number): string[] {
  const wanted = pairsOf(text);
  const scored = candidates.map((candidate) => {
    const pairs = [...pairsOf(candidate)];
    return { candidate, score: pairs.filter((pair) => wanted.has(pair)).length / (pairs.length + wanted.size) };
  });
  return scored
    .sort((a, b) => b.score - a.score)
    .slice(0, count)
    .map(({ candidate }) => candidate);
}

/** Why a path matches nothing: a channel that cannot be decoded, an empty array, or else what may have been meant. */
export async function explainNoMatch(recording: Recording, pattern: string): Promise<string> {
  const { catalog, channels } = recording;
  const owner = channels.findLast(({ name }) => pattern === name || pattern.startsWith(`${name}/`));
  const problem = owner && recording.decoding(owner).problem;
  if (problem) return `No signal matches ${pattern}, because "${owner.name}" cannot be decoded: ${problem}`;
  for (let end = pattern.length; end > 0; end = pattern.lastIndexOf("/", end - 1)) {
    const member = await catalog.findAnyPrefix(pattern.slice(0, end));
    if (member && isAlwaysEmpty(member))
      return `${member.path} is an array that is always empty, so it has no elements. Its length is ${member.path}/length`;
  }
  const names = [...new Set(channels.map(({ name }) => name))];
  const near = await Promise.all(nearest(pattern, names, 20).map((name) => catalog.expand(name, MAX_CANDIDATES / 20)));
  const others = await catalog.expand("**", MAX_CANDIDATES);
  const paths = new Set([...near.flat(), ...others].map(({ path }) => path));
  const suggestions = nearest(pattern.replaceAll("*", ""), [...paths], 3);
  return `No signal matches ${pattern}${suggestions.length > 0 ? `. The nearest are:\n  ${suggestions.join("\n  ")}` : ""}`;
}
