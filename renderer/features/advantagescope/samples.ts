// Only a sample shows the members of an array or of JSON, and on a field a robot sends none until it is asked.
import type { ChannelSummary } from "../../../src/server/protocol/index.ts";
import { bareName, claimPaths, isHost, request, sources, toast } from "../../api.ts";

const PATHS_PER_REQUEST = 100;
const POLL_MS = 100;
const LONGEST_WAIT_MS = 10_000;
/** A topic that has sent nothing this long after it was asked for has no value. */
const ANSWER_MS = 2000;

export async function inBatches<Answer>(
  paths: string[],
  ask: (paths: string[]) => Promise<Answer[]>,
): Promise<Answer[]> {
  const answers: Answer[] = [];
  for (let first = 0; first < paths.length; first += PATHS_PER_REQUEST)
    answers.push(...(await ask(paths.slice(first, first + PATHS_PER_REQUEST))));
  return answers;
}

/** The channel that a path is or is a member of, or else the channels of its folder. */
export function channelsOf(path: string, channels: ChannelSummary[]): ChannelSummary[] {
  const bare = bareName(path.replace(/\/\*$/, ""));
  const own = channels.filter(({ name }) => bareName(name) === bare);
  if (own.length > 0) return own;
  const below = channels.filter(({ name }) => bareName(name).startsWith(`${bare}/`));
  return below.length > 0 ? below : channels.filter(({ name }) => bare.startsWith(`${bareName(name)}/`));
}

const channelsIn = async (source: number) => (await request("channels", { source })).channels;
const unsampled = (channels: ChannelSummary[]) => channels.flatMap(({ name, count }) => (count === 0 ? [name] : []));

/** The source's channels, once a robot has had the time to send a first sample of those behind these paths. */
export async function sampledChannels(source: number, paths: string[]): Promise<ChannelSummary[]> {
  const notAsked = async (some: string[]) =>
    (await inBatches(some, (batch) => request("unasked", { source, paths: batch }))).flatMap(({ path, spans }) =>
      spans.at(-1)?.toUs === Infinity ? [path] : [],
    );
  let channels = await channelsIn(source);
  const isConnected = () => sources.peek().find(({ id }) => id === source)?.link?.state === "connected";
  if (!isHost.peek() || !isConnected()) return channels;
  const behind = await notAsked([...paths, ...unsampled(paths.flatMap((path) => channelsOf(path, channels)))]);
  const awaited = () => unsampled(channels).filter((name) => behind.includes(name));
  if (awaited().length === 0) return channels;

  toast("Asking the robot for the layout's signals…");
  const release = claimPaths(awaited(), { by: "tool" });
  try {
    const startedAt = performance.now();
    let askedAt = startedAt;
    const hasTime = () => performance.now() < Math.min(askedAt + ANSWER_MS, startedAt + LONGEST_WAIT_MS);
    for (let isLast = false; !isLast && awaited().length > 0; ) {
      await new Promise((resolve) => setTimeout(resolve, POLL_MS));
      if ((await notAsked(awaited())).length > 0) askedAt = performance.now();
      isLast = !hasTime() || !isConnected();
      channels = await channelsIn(source);
    }
    return channels;
  } finally {
    release();
  }
}
