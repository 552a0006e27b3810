// What an export's paths, globs and formulas stand for.

import { type StreamedSignal, streamedSignalsOf } from "../analysis/formula/streamed.ts";
import { isFormula } from "../analysis/query.ts";
import { selectWith } from "../analysis/selection.ts";
import { explainNoMatch } from "../analysis/suggest.ts";
import { globMatcher, isGlob } from "../platform/glob.ts";
import type { Member } from "../recording/members/catalog.ts";
import { findMember, LENGTH, leafShapeOf } from "../recording/members/shapes.ts";
import type { Channel, Recording } from "../recording/recording.ts";

/** A formula. */
export interface Computed {
  path: string;
  signal: StreamedSignal;
}

export type Item = Member | Computed;

export interface Choice {
  /** In the order asked for. */
  items: Item[];
  /** Each once. */
  channels: Channel[];
  unmatched: { pattern: string; message: string }[];
}

export const isComputed = (item: Item): item is Computed => "signal" in item;

function choiceOf(items: Item[], unmatched: Choice["unmatched"]): Choice {
  const parts = items.flatMap((item) => (isComputed(item) ? [] : item.parts));
  return { items, channels: [...new Set(parts.map(({ channel }) => channel))], unmatched };
}

/** A path that is both a channel and a member of another channel means the channel, so a table lacks that member. */
export function hiddenMembers(recording: Recording, { channels }: Choice): string[] {
  const hides = ({ name }: Channel): boolean =>
    [...name.matchAll(/\//g)].some(({ index }) =>
      recording.named(name.slice(0, index)).some((owner) => {
        const member = owner.count > 0 && findMember(recording.decoding(owner).shape, name.slice(index + 1).split("/"));
        return member && member.shape.type !== LENGTH && leafShapeOf(member.shape);
      }),
    );
  return channels.filter(hides).map(({ name }) => name);
}

/** For tables: every item is one leaf. */
export async function chooseLeaves(recording: Recording, patterns: readonly string[]): Promise<Choice> {
  const { chosen, unmatched } = await selectWith(recording, patterns, streamedSignalsOf);
  return choiceOf(
    chosen.map((one) => ("leaf" in one ? one.leaf : one)),
    unmatched,
  );
}

async function wholeValuesOf(recording: Recording, pattern: string): Promise<Member[]> {
  const { catalog, channels } = recording;
  const exact = await catalog.find(pattern);
  if (exact || !isGlob(pattern)) return exact ? [exact] : [];
  const matches = globMatcher(pattern);
  const whole = channels.filter(({ name }) => matches(name));
  await recording.discover(whole);
  const leaves = whole.length < channels.length ? await catalog.expand(pattern) : [];
  return [...whole.map((channel) => ({ path: channel.name, parts: [catalog.root(channel)] })), ...leaves];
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
      for (const part of parts) members.set(keyOf(part.channel, part.names), { path, parts: [part] });
    }
  }
  const isInAnother = ({ parts: [{ channel, names }] }: Member): boolean =>
    names.some((_, depth) => members.has(keyOf(channel, names.slice(0, depth))));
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
