// Fuzzy search over channels and their members, in slices, so that typing stays smooth on any source.
import fuzzysort from "fuzzysort";
import type { ChannelSummary, MemberShape, Result } from "../../src/server/protocol/index.ts";
import { memberNode, membersOf, type TreeNode } from "./nodes.ts";

export interface Match {
  node: TreeNode;
  /** The letters of the path that matched. */
  indexes: readonly number[];
  score: number;
}

const SLICE_MS = 12;
/** Later elements of a list are searched only when the query names their index. */
const ELEMENTS_SEARCHED = 64;
const WEAKEST_SCORE = 0.25;

function holdsInOrder(text: string, letters: string): boolean {
  let at = -1;
  for (const letter of letters) {
    at = text.indexOf(letter, at + 1);
    if (at < 0) return false;
  }
  return true;
}

/** The best matches, best first; nothing when `isStale` said that they are no longer wanted. */
export async function searchSignals(
  { channels, shapes }: Result<"channels">,
  query: string,
  limit: number,
  isStale: () => boolean = () => false,
): Promise<Match[] | undefined> {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  const namedIndexes = (query.match(/\d+/g) ?? []).map(Number).filter((index) => index >= ELEMENTS_SEARCHED);
  const channelNames = new Set(channels.map(({ name }) => name));
  let matches: Match[] = [];
  const keepBest = () => {
    matches = matches.sort((a, b) => b.score - a.score).slice(0, limit);
  };

  function consider(path: string, shape: MemberShape, channel: ChannelSummary): void {
    const lower = path.toLowerCase();
    const isChannel = path === channel.name;
    if (!words.every((word) => holdsInOrder(lower, word)) || (!isChannel && channelNames.has(path))) return;
    const result = fuzzysort.single(query, path);
    const isLiteral = words.every((word) => lower.includes(word));
    if (!result || (!isLiteral && result.score < WEAKEST_SCORE)) return;
    // What was typed whole comes before what is merely like it, and a path that ends with it before its members.
    const score = result.score + (isLiteral ? 1 : 0) + (lower.endsWith(words.at(-1) ?? "") ? 1 : 0);
    matches.push({ node: { ...memberNode(path, shape, channel), isChannel }, indexes: [...result.indexes], score });
  }

  let sliceEnd = performance.now() + SLICE_MS;
  let visited = 0;
  for (const channel of channels) {
    const pending: [string, MemberShape][] = [[channel.name, shapes[channel.shape]]];
    for (let next = pending.pop(); next; next = pending.pop()) {
      const [path, shape] = next;
      consider(path, shape, channel);
      if (shape.kind === "list") {
        for (const index of namedIndexes) if (index < shape.length) pending.push([`${path}/${index}`, shape.element]);
      }
      for (const [name, member] of membersOf(shape, ELEMENTS_SEARCHED).toReversed())
        pending.push([`${path}/${name}`, member]);
      if (++visited % 128 > 0 || performance.now() < sliceEnd) continue;
      keepBest();
      await new Promise((resolve) => setTimeout(resolve));
      if (isStale()) return undefined;
      sliceEnd = performance.now() + SLICE_MS;
    }
  }
  keepBest();
  // Beside a good match, letters that merely occur in order are noise.
  return matches.filter(({ score }) => score >= 1 || score > Math.min(matches[0].score, 1) * 0.5);
}
