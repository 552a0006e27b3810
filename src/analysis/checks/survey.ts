// The one pass that the rules make over all of a log: where numbers turn NaN, and when its busiest channel was written.

import type { Leaf } from "../../decoders/contract.ts";
import type { TimeRange } from "../../platform/spans.ts";
import { leafFacts, type Member } from "../../recording/members/catalog.ts";
import type { Sink, Target } from "../../recording/read/decoding-step.ts";
import type { Channel, Decoding, Recording } from "../../recording/recording.ts";
import { isOfStation } from "../roles/table.ts";
import type { Evidence } from "./evidence.ts";

const KEPT_SPANS = 100;

export class NanWatch implements Sink {
  /** The last may end at infinity. */
  readonly spans: TimeRange[] = [];
  readonly leaf: Member;
  readonly decodings: Decoding[];
  readonly watchesNan: boolean;
  readTo = 0;
  #wasNumber = false;
  #open?: TimeRange;

  constructor(leaf: Member, decodings: Decoding[]) {
    this.decodings = decodings;
    this.leaf = leaf;
    // Each of several channels is sieved alone, and would not know what another had changed.
    this.watchesNan = leaf.parts.length === 1;
  }

  push(timeUs: number, value: Leaf): void {
    const isNumber = !Number.isNaN(value);
    if (isNumber === this.#wasNumber) return;
    this.#wasNumber = isNumber;
    if (this.#open) this.#open.toUs = Math.max(timeUs, this.#open.fromUs);
    this.#open = isNumber ? undefined : { fromUs: timeUs, toUs: Infinity };
    if (this.#open && this.spans.length < KEPT_SPANS) this.spans.push(this.#open);
  }
}

const targetsOf = (watches: NanWatch[]): Target[] =>
  watches.flatMap((sink) => sink.leaf.parts.map((part) => ({ ...part, sink })));

export interface Survey {
  watches: NanWatch[];
  /** Those with numbers, also if they have no sample. */
  channels: Channel[];
  /** Not of a live robot, whose link's own gaps tell more. */
  busiest?: { channel: Channel; timesUs: Float64Array };
}

/** Live, each look reads only what is new. */
const kept = new WeakMap<Recording, { revision: number; byPath: Map<string, NanWatch> }>();

async function watchesOf(recording: Recording): Promise<NanWatch[]> {
  const known = kept.get(recording);
  const revision = recording.channelsRevision;
  if (known?.revision === revision) return [...known.byPath.values()];
  const leaves = (await recording.catalog.expand("**")).filter(
    // What an old Driver Station logs are scaled integers.
    (leaf) => leafFacts(leaf)?.kind === "number" && !leaf.path.startsWith("/DSLog/"),
  );
  const watches = leaves.map((leaf) => {
    const old = known?.byPath.get(leaf.path);
    const decodings = leaf.parts.map(({ channel }) => recording.decoding(channel));
    const isSame = old && decodings.every((decoding, i) => decoding === old.decodings[i]);
    return isSame ? old : new NanWatch(leaf, decodings);
  });
  kept.set(recording, { revision, byPath: new Map(watches.map((watch) => [watch.leaf.path, watch])) });
  return watches;
}

/** A Driver Station writes its log whatever the robot does. */
function busiestOf({ channels, isLive }: Recording): Channel | undefined {
  const own = isLive
    ? []
    : channels.filter(({ isOrdered, count, name }) => isOrdered && count > 0 && !isOfStation(name));
  return own.reduce<Channel | undefined>((most, one) => (one.count > (most?.count ?? 0) ? one : most), undefined);
}

export async function survey({ recording }: Evidence): Promise<Survey> {
  const to = recording.position;
  const watches = await watchesOf(recording);
  const channel = busiestOf(recording);
  const timesUs = new Float64Array(channel?.count ?? 0);
  let count = 0;
  const onSample = (timeUs: number): void => {
    timesUs[count++] = timeUs;
  };
  const clock: Target[] = channel ? [{ channel, onSample }] : [];
  for (const from of new Set([0, ...watches.map(({ readTo }) => readTo).filter((readTo) => readTo < to)])) {
    const behind = watches.filter(({ readTo }) => readTo === from);

    await recording.stream([...targetsOf(behind), ...(from === 0 ? clock : [])], { from, to });
    for (const watch of behind) watch.readTo = to;
  }
  return {
    watches: watches.filter(({ leaf }) => leaf.parts.some((part) => part.channel.count > 0)),
    channels: [...new Set(watches.flatMap(({ leaf }) => leaf.parts.map((part) => part.channel)))],
    busiest: channel && { channel, timesUs: timesUs.subarray(0, count) },
  };
}
