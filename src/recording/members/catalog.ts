import type { Shape } from "../../decoders/contract.ts";
import { globMatcher, isGlob } from "../../platform/glob.ts";
import type { Channel, Decoding, Recording } from "../recording.ts";
import type { SignalFacts } from "../signal.ts";
import { childrenOf, findMember, type LeafShape, leafShapeOf, mergeShapes } from "./shapes.ts";
import { unitOfMetadata } from "./units.ts";

export interface MemberPart {
  channel: Channel;
  /** The steps from the channel's value down to the member. */
  names: string[];
  shape: Shape;
}

/** What a path stands for. It has several parts when its channel's name was used with several types. */
export interface Member {
  path: string;
  parts: MemberPart[];
}

/** Nothing for a record or a list. */
export function leafFacts({ parts }: Member): SignalFacts | undefined {
  const withSamples = parts.filter(({ channel }) => channel.count > 0);
  const leaves = (withSamples.length > 0 ? withSamples : parts).flatMap(({ shape }) => leafShapeOf(shape) ?? []);
  if (leaves.length === 0) return undefined;
  const { kind, type, labels, unit } = leaves.reduce<Shape>(mergeShapes, leaves[0]) as LeafShape;
  const isPlain = parts[0].names.every((name) => /^\d+$/.test(name));
  return {
    kind,
    type,
    labels,
    unit: unit ?? (isPlain ? unitOfMetadata(parts[0].channel.metadata) : undefined),
  };
}

export const isAlwaysEmpty = ({ parts }: Member): boolean =>
  parts.some(({ channel }) => channel.count > 0) &&
  parts.every(({ shape }) => shape.kind === "list" && shape.length === 0);

function findUnlisted({ decoders }: Decoding, name: string): Omit<MemberPart, "channel"> | undefined {
  // A decoder of the first release may have a member of its own by that name.
  const shape = decoders.map((one) => typeof one.unlisted === "function" && one.unlisted(name)).find(Boolean);
  return shape ? { names: [name], shape } : undefined;
}

/** The same path under each prefix that a robot or a logger may give it. */
function spellings(path: string): string[] {
  const bare = path
    .replace(/^NT:/, "")
    .replace(/^\/?AdvantageKit\//, "")
    .replace(/^\//, "");
  return [path, ...["/", "NT:/", "", "NT:", "NT:/AdvantageKit/", "/AdvantageKit/"].map((prefix) => prefix + bare)];
}

/** A log's channels as trees of members, and finding them by path. */
export class Catalog {
  readonly #recording: Recording;

  constructor(recording: Recording) {
    this.#recording = recording;
  }

  /** A channel's whole value. */
  root(channel: Channel): MemberPart {
    return { channel, names: [], shape: this.#recording.decoding(channel).shape };
  }

  /** A path that is both a channel and a member of another channel means the channel. */
  async find(path: string): Promise<Member | undefined> {
    for (let end = path.length; end >= 0; end = end === 0 ? -1 : path.lastIndexOf("/", end - 1)) {
      const channels = this.#recording.named(path.slice(0, end));
      if (channels.length === 0) continue;
      await this.#recording.discover(channels);
      const steps = end === path.length ? [] : path.slice(end + 1).split("/");
      const parts = channels.flatMap((channel) => {
        const decoding = this.#recording.decoding(channel);
        const found = findMember(decoding.shape, steps) ?? findUnlisted(decoding, steps.join("/"));
        return found ? [{ channel, ...found }] : [];
      });
      if (parts.length > 0) return { path, parts };
    }
    return undefined;
  }

  /** The channel that a path is or lies in, whatever its members are. */
  channelOf(path: string): Channel | undefined {
    for (let end = path.length; end > 0; end = path.lastIndexOf("/", end - 1)) {
      const channels = this.#recording.named(path.slice(0, end));
      if (channels.length > 0) return channels.find(({ count }) => count > 0) ?? channels[0];
    }
    return undefined;
  }

  /** It has no samples, but the robot may have some, for which it was not asked. */
  isAwaited(channel: Channel | undefined): boolean {
    return channel?.count === 0 && this.#recording.link.unasked(channel.name).length > 0;
  }

  /** As `find`, but under any prefix. The path as given wins, unless only another can have samples. */
  async findAnyPrefix(path: string): Promise<Member | undefined> {
    let empty: Member | undefined;
    for (const spelling of new Set(spellings(path))) {
      const member = await this.find(spelling);
      if (member?.parts.some(({ channel }) => channel.count > 0)) return member;
      if (this.isAwaited(this.channelOf(spelling))) return member;
      empty ??= member;
    }
    return empty;
  }

  /** The leaves of a path or glob. A record or list gives its members; a glob does so only if it matches no leaf. */
  async expand(pattern: string, limit = Infinity): Promise<Member[]> {
    const exact = await this.find(pattern);
    if (exact)
      return this.#leaves(
        exact.parts.map((part) => [pattern, part]),
        () => true,
        limit,
      );
    if (!isGlob(pattern)) return [];
    const prefix = pattern.slice(0, pattern.indexOf("*"));
    const channels = this.#recording.channels.filter(({ name }) => name.startsWith(prefix) || prefix.startsWith(name));
    await this.#recording.discover(channels);
    const roots = channels.map((channel): [string, MemberPart] => [channel.name, this.root(channel)]);
    const leaves = this.#leaves(roots, globMatcher(pattern), limit);
    return leaves.length > 0 ? leaves : this.#leaves(roots, globMatcher(`${pattern}/**`), limit);
  }

  async expandAnyPrefix(pattern: string, limit = Infinity): Promise<Member[]> {
    for (const spelling of new Set(spellings(pattern))) {
      const leaves = await this.expand(spelling, limit);
      if (leaves.length > 0 || this.isAwaited(this.channelOf(spelling))) return leaves;
    }
    return [];
  }

  /**
   * The channels whose records a path needs, under any prefix. It walks up from the member, because until a channel
   * has a sample nothing may be known of its members, or of the channels that are derived from it.
   */
  async channelsBehind(path: string): Promise<Channel[]> {
    let own: Channel | undefined;
    for (let end = path.length; end > 0 && !own; end = path.lastIndexOf("/", end - 1)) {
      own = (await this.findAnyPrefix(path.slice(0, end)))?.parts[0].channel;
    }
    if (own && !own.derivedFrom) return [own];
    const names = own ? [own.name] : spellings(path);
    return this.#recording.channels.filter(
      ({ derivesBelow }) => derivesBelow !== undefined && names.some((name) => name.startsWith(derivesBelow)),
    );
  }

  /** The channels below a folder, each whole. */
  folderAnyPrefix(path: string): { path: string; members: Member[] } | undefined {
    const recording = this.#recording;
    for (const folder of new Set(spellings(path))) {
      const below = recording.channels.filter(({ name, count }) => count > 0 && name.startsWith(`${folder}/`));
      const names = [...new Set(below.map(({ name }) => name))];
      const members = names.map((name) => ({
        path: name,
        parts: recording.named(name).map((channel) => this.root(channel)),
      }));
      if (members.length > 0) return { path: folder, members };
    }
    return undefined;
  }

  #leaves(roots: [string, MemberPart][], matches: (path: string) => boolean, limit: number): Member[] {
    const leaves = new Map<string, Member>();
    const add = (path: string, part: MemberPart): void => {
      const known = leaves.get(path);
      // The longer channel name wins a path that two can spell.
      const lead = part.channel.name.length - (known?.parts[0].channel.name.length ?? -1);
      if (lead > 0) leaves.set(path, { path, parts: [part] });
      else if (lead === 0) known?.parts.push(part);
    };
    const walk = (path: string, part: MemberPart): void => {
      if (leafShapeOf(part.shape) && matches(path)) add(path, part);
      for (const [name, shape] of childrenOf(part.shape)) {
        if (leaves.size >= limit) return;
        walk(`${path}/${name}`, { channel: part.channel, names: [...part.names, name], shape });
      }
    };
    for (const [path, part] of roots) if (leaves.size < limit) walk(path, part);
    return [...leaves.values()];
  }
}
