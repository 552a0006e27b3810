// What a role can be played by: a source's channels and their members, as far as they are known without decoding.
import type { Shape } from "../../decoders/contract.ts";
import { childrenOf } from "../../recording/members/shapes.ts";
import { unitOfMetadata } from "../../recording/members/units.ts";
import { type Channel, distinctChannels, type Recording } from "../../recording/recording.ts";

export interface Part {
  path: string;
  kind: Shape["kind"];
  /** A channel's type string, or a member's type. */
  type: string;
  unit?: string;
  /** None in a topic that the robot has not been asked for. */
  samples: number;
}

const DEEPEST_MEMBER = 3;
const MOST_MEMBERS_OF_A_CHANNEL = 400;
/** The only lists whose elements play a role. */
const LIST_OF_READINGS = /current|amps|utili[sz]ation/i;
const LONGEST_LIST = 32;

const known = new WeakMap<Recording, { revision: string; parts: Part[] }>();

export function partsOf(recording: Recording): Part[] {
  const sampled = recording.channels.filter(({ count, isBookkeeping }) => count > 0 && !isBookkeeping).length;
  const revision = `${recording.channelsRevision} ${sampled} ${recording.isLive || recording.position}`;
  const before = known.get(recording);
  if (before?.revision === revision) return before.parts;

  const parts = new Map<string, Part>();
  for (const channel of distinctChannels(recording)) {
    if ((channel.count === 0 && !recording.catalog.isAwaited(channel)) || channel.isBookkeeping) continue;
    const most = parts.size + MOST_MEMBERS_OF_A_CHANNEL;
    const walk = (path: string, shape: Shape, type: string, unit: string | undefined, depth: number): void => {
      if (parts.size >= most) return;
      const own = ("unit" in shape && shape.unit) || unit;
      // Of a name's several types, the one with the most samples speaks for it.
      if ((parts.get(path)?.samples ?? -1) < channel.count)
        parts.set(path, { path, kind: shape.kind, type, unit: own, samples: channel.count });
      const isList = shape.kind === "list";
      if (depth === DEEPEST_MEMBER || (isList && (shape.length > LONGEST_LIST || !LIST_OF_READINGS.test(path)))) return;
      for (const [name, child] of childrenOf(shape))
        walk(`${path}/${name}`, child, child.type, isList ? own : undefined, depth + 1);
    };
    // Logs that continue each other may differ, as when a power hub answers only in a later one.
    const isAlike = (one: Channel): boolean => one === channel || (one.type === channel.type && one.count > 0);
    for (const same of recording.named(channel.name).filter(isAlike)) {
      const { shape, type } = recording.decoding(same);
      walk(channel.name, shape, type, unitOfMetadata(same.metadata), 0);
    }
  }
  known.set(recording, { revision, parts: [...parts.values()] });
  return [...parts.values()];
}
