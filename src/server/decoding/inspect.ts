import { messageOf, PayloadError } from "../../decoders/errors.ts";
import { traceValue } from "../../decoders/reading/trace-value.ts";
import type { IndexedLog } from "../../log/indexed-log.ts";
import { type RawSample, samplesAt } from "../../log/sample-at.ts";
import type { ChannelDecoding } from "../../recording/decoding/channel-decoding.ts";
import type { Member } from "../../recording/members/catalog.ts";
import { replay } from "../../recording/read/read-samples.ts";
import { SampleDecoder } from "../../recording/read/sample-decoder.ts";
import type { Recording } from "../../recording/recording.ts";
import type { Inspection } from "../protocol/decoding.ts";
import type { Result } from "../protocol/index.ts";
import { MemberList } from "./member-list.ts";

const MOST_BYTES = 256 << 10;

async function inspectSample(log: IndexedLog, decoding: ChannelDecoding, raw: RawSample): Promise<Inspection> {
  const { timeUs, payload, position } = raw;
  const samples = new SampleDecoder(log, decoding, position);
  await replay(log, samples, position);
  const decoder = samples.at(position);
  const sample = { timeUs, size: payload.length, bytes: payload.subarray(0, MOST_BYTES) };
  const inspection: Inspection = { type: decoding.type, sample, members: [], membersLeftOut: 0 };
  if (decoder instanceof Error) return { ...inspection, error: { message: decoder.message } };

  const list = new MemberList(payload.length, (path) => decoder.describe?.(path));
  try {
    const value = decoder.decode(payload, list);
    // A decoder need not trace, and its value is still worth seeing.
    if (list.members.length === 0) traceValue(list, "", decoding.type, value, 0);
  } catch (error) {
    list.abandon();
    inspection.error = { message: messageOf(error), offset: error instanceof PayloadError ? error.offset : undefined };
  }
  const { schemaText, note } = decoder;
  const type = decoder.identify?.(payload) ?? decoding.type;
  return { ...inspection, type, members: list.members, membersLeftOut: list.leftOut, schemaText, note };
}

/** The latest sample by a time among the channels of one name, of which there is one for each type that it had. */
export async function inspectAt(log: IndexedLog, decodings: ChannelDecoding[], atUs = Infinity): Promise<Inspection> {
  const samples = await samplesAt(
    log,
    decodings.map(({ channel }) => channel),
    atUs,
  );
  const timeOf = ({ channel }: ChannelDecoding): number => samples.get(channel)?.timeUs ?? -Infinity;
  const decoding = decodings.reduce((a, b) => (timeOf(b) >= timeOf(a) ? b : a));
  const sample = samples.get(decoding.channel);
  if (sample) return inspectSample(log, decoding, sample);
  const message = decoding.schemaProblem;
  const error = message === undefined ? undefined : { message };
  return { type: decoding.type, members: [], membersLeftOut: 0, error, schemaText: decoding.decoders[0]?.schemaText };
}

/** A member that is gone, as after a change of type, still leads to its channel. */
async function nearestMember({ catalog }: Recording, path: string): Promise<Member> {
  for (let end = path.length; end > 0; end = path.lastIndexOf("/", end - 1)) {
    const member = await catalog.findAnyPrefix(path.slice(0, end));
    if (member) return member;
  }
  throw new Error(`This source has no channel ${path}`);
}

export async function inspectPath(recording: Recording, path: string, timeUs?: number): Promise<Result<"inspect">> {
  const member = await nearestMember(recording, path);
  const [{ decoding, names }] = member.parts;
  const { name } = decoding.channel;
  // Where each payload carries only some members, go back to the one that carried this.
  const isPartial = names.length > 0 && decoding.decoders.some(({ partial }) => partial);
  const [held] = isPartial ? await recording.valuesAt([member], timeUs) : [];
  const atUs = held && !(held instanceof Error) ? held.timeUs : timeUs;
  const decodings = recording.log.index.named(name).map((channel) => recording.catalog.decoding(channel));
  return { channel: name, member: names, inspection: await inspectAt(recording.log, decodings, atUs) };
}
