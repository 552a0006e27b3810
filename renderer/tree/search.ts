// Fuzzy search over channels and their members, in slices, so that typing stays smooth on any source.
import fuzzysort from "fuzzysort";
import type { ChannelSummary, MemberShape, Result } from "../../src/server/protocol/index.ts";
import type { PageRole } from "../../src/server/protocol/roles.ts";
import { memberNode, membersOf, type TreeNode } from "./nodes.ts";

export interface Match {
  node: TreeNode;
  /** The letters of the path that matched. */
  indexes: readonly number[];
  score: number;
}

type RolePaths = Record<PageRole, string[]>;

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

/** What people call each role. The signals that play it are found by these words, whatever their names. */
const ROLE_WORDS: Record<PageRole, string[]> = {
  battery: ["battery", "voltage", "volts"],
  totalCurrent: ["total", "current", "amps"],
  powerChannel: ["power", "channels", "current", "amps", "pdh", "pdp"],
  motorCurrent: ["motors", "current", "amps"],
  pose: ["robot", "pose", "odometry", "position"],
  loopTime: ["loop", "cycle", "time"],
  brownout: ["brownout"],
  contact: ["contact", "connected", "comms"],
  canUtilization: ["can", "bus", "utilization"],
  console: ["console", "prints"],
};
const SHORTEST_MEANING = 3;
const ROLE_SCORE = 6;

/** Above any match by name, with the most trusted first. */
function scoresByRole(words: string[], roles: RolePaths | undefined): Map<string, number> {
  const scores = new Map<string, number>();
  for (const [role, names] of Object.entries(ROLE_WORDS)) {
    if (!words.every((word) => word.length >= SHORTEST_MEANING && names.some((name) => name.startsWith(word))))
      continue;
    for (const path of roles?.[role as PageRole] ?? []) {
      if (!scores.has(path)) scores.set(path, ROLE_SCORE + 1 / (1 + scores.size));
    }
  }
  return scores;
}

const isSchema = ({ name, type }: ChannelSummary): boolean => name.includes(".schema/") || type === "structschema";

/** The best matches by role, name or type, best first and schemas last; nothing when `isStale` said that they are no longer wanted. */
export async function searchSignals(
  { channels, shapes }: Result<"channels">,
  query: string,
  limit: number,
  isStale: () => boolean = () => false,
  roles?: RolePaths,
): Promise<Match[] | undefined> {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  const namedIndexes = (query.match(/\d+/g) ?? []).map(Number).filter((index) => index >= ELEMENTS_SEARCHED);
  const channelNames = new Set(channels.map(({ name }) => name));
  const byRole = scoresByRole(words, roles);
  const lastness = ({ node }: Match): number => Number(node.channel !== undefined && isSchema(node.channel));
  let matches: Match[] = [];
  const keepBest = () => {
    matches = matches.sort((a, b) => lastness(a) - lastness(b) || b.score - a.score).slice(0, limit);
  };

  function consider(path: string, shape: MemberShape, channel: ChannelSummary): void {
    const lower = path.toLowerCase();
    const isChannel = path === channel.name;
    const type = (isChannel ? `${channel.decodedAs ?? ""} ${channel.type}` : shape.type).toLowerCase();
    const isOfType = words.every(
      (word) => lower.includes(word) || (word.length >= SHORTEST_MEANING && type.includes(word)),
    );
    const mayBeNamed = words.every((word) => holdsInOrder(lower, word));
    if (!(mayBeNamed || isOfType || byRole.has(path)) || (!isChannel && channelNames.has(path))) return;
    const result = mayBeNamed ? fuzzysort.single(query, path) : null;
    const isLiteral = words.every((word) => lower.includes(word));
    const named = result && (isLiteral || result.score >= WEAKEST_SCORE) ? result : undefined;
    // What was typed whole comes before what is merely like it, and a path that ends with it before its members.
    const byName = named ? named.score + (isLiteral ? 1 : 0) + (lower.endsWith(words.at(-1) ?? "") ? 1 : 0) : 0;
    const score = byRole.get(path) ?? Math.max(byName, isOfType ? 1 : 0);
    const node = score > 0 && { ...memberNode(path, shape, channel), isChannel };
    if (node) matches.push({ node, indexes: [...(named?.indexes ?? [])], score });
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
