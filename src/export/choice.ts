// What an export's paths, globs and formulas stand for.
import { isFormula } from "../analysis/query.ts";
import { selectSignals } from "../analysis/selection.ts";
import { explainNoMatch } from "../analysis/suggest.ts";
import type { Leaf } from "../decoders/contract.ts";
import type { Channel } from "../log/channel.ts";
import { globMatcher, isGlob } from "../platform/glob.ts";
import type { Member } from "../recording/members/catalog.ts";
import { findMember, leafShapeOf } from "../recording/members/shapes.ts";
import type { Recording } from "../recording/recording.ts";
import type { Signal, SignalFacts } from "../recording/signal.ts";

/** A formula's result, copied, since a live one changes while it is exported. */
export interface Computed {
  path: string;
  facts: SignalFacts;
  timesUs: number[];
  /** Nothing where the result stops holding. */
  values: (Leaf | undefined)[];
}

export type Item = Member | Computed;

export interface Choice {
  /** In the order asked for. */
  items: Item[];
  /** Each once. */
  channels: Channel[];
  unmatched: { pattern: string; message: string }[];
}

export const isComputed = (item: Item): item is Computed => "timesUs" in item;

function computed(path: string, signal: Signal): Computed {
  const { times, length, endsUs, facts } = signal;
  const result: Computed = { path, facts, timesUs: [], values: [] };
  for (let sample = 0, end = 0; sample < length || end < endsUs.length; ) {
    const isEnd = sample === length || endsUs[end] <= times[sample];
    result.timesUs.push(isEnd ? endsUs[end++] : times[sample]);
    result.values.push(isEnd ? undefined : signal.valueAt(sample++));
  }
  return result;
}

function choiceOf(items: Item[], unmatched: Choice["unmatched"]): Choice {
  const parts = items.flatMap((item) => (isComputed(item) ? [] : item.parts));
  return { items, channels: [...new Set(parts.map(({ decoding }) => decoding.channel))], unmatched };
}

/** A path that is both a channel and a member of another channel means the channel, so a table lacks that member. */
export function hiddenMembers({ log, catalog }: Recording, { channels }: Choice): string[] {
  const hides = ({ name }: Channel): boolean =>
    [...name.matchAll(/\//g)].some(({ index }) =>
      log.index.named(name.slice(0, index)).some((owner) => {
        const member = owner.count > 0 && findMember(catalog.decoding(owner).shape, name.slice(index + 1).split("/"));
        return member && leafShapeOf(member.shape);
      }),
    );
  return channels.filter(hides).map(({ name }) => name);
}

/** For tables: every item is one leaf. */
export async function chooseLeaves(recording: Recording, patterns: readonly string[]): Promise<Choice> {
  const { chosen, unmatched } = await selectSignals(recording, patterns);
  return choiceOf(
    chosen.map((one) => ("leaf" in one ? one.leaf : computed(one.path, one.signal))),
    unmatched,
  );
}

async function wholeValuesOf({ catalog, channels }: Recording, pattern: string): Promise<Member[]> {
  const exact = await catalog.find(pattern);
  if (exact || !isGlob(pattern)) return exact ? [exact] : [];
  const matches = globMatcher(pattern);
  const whole = channels.filter(({ name }) => matches(name));
  await catalog.discover(whole);
  const leaves = whole.length < channels.length ? await catalog.expand(pattern) : [];
  const rootOf = (channel: Channel): Member => {
    const decoding = catalog.decoding(channel);
    return { path: channel.name, parts: [{ decoding, names: [], shape: decoding.shape }] };
  };
  return [...whole.map(rootOf), ...leaves];
}

/** A channel, record or list stays whole. Each member has one part, and none lies in another. */
export async function findValues(
  recording: Recording,
  patterns: readonly string[],
): Promise<{ members: Member[]; missing: string[] }> {
  const members = new Map<string, Member>();
  const missing: string[] = [];
  const keyOf = ({ number }: Channel, names: string[]): string => JSON.stringify([number, names]);
  for (const pattern of patterns) {
    const found = await wholeValuesOf(recording, pattern);
    if (found.length === 0) missing.push(pattern);
    for (const { path, parts } of found) {
      for (const part of parts) members.set(keyOf(part.decoding.channel, part.names), { path, parts: [part] });
    }
  }
  const isInAnother = ({ parts: [{ decoding, names }] }: Member): boolean =>
    names.some((_, depth) => members.has(keyOf(decoding.channel, names.slice(0, depth))));
  return { members: [...members.values()].filter((member) => !isInAnother(member)), missing };
}

/** For the formats that are not tables. */
export async function chooseValues(recording: Recording, patterns: readonly string[]): Promise<Choice> {
  const { items: formulas, unmatched } = await chooseLeaves(recording, patterns.filter(isFormula));
  const { members, missing } = await findValues(
    recording,
    patterns.filter((text) => !isFormula(text)),
  );
  for (const pattern of missing) unmatched.push({ pattern, message: await explainNoMatch(recording, pattern) });
  return choiceOf([...members, ...formulas], unmatched);
}
