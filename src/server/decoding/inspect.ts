import { messageOf, PayloadError } from "../../decoders/errors.ts";
import { traceValue } from "../../decoders/reading/trace-value.ts";
import type { DecodeSettings } from "../../recording/decoding/decode-settings.ts";
import type { Member } from "../../recording/members/catalog.ts";
import type { Decoding, Payload, Recording } from "../../recording/recording.ts";
import type { Inspection } from "../protocol/decoding.ts";
import type { Result } from "../protocol/index.ts";
import { MemberList } from "./member-list.ts";

const MOST_BYTES = 256 << 10;

function inspectSample(decoding: Decoding, { timeUs, bytes: payload, decoder }: Payload): Inspection {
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
export async function inspectAt(
  recording: Recording,
  name: string,
  atUs = Infinity,
  settings?: DecodeSettings,
): Promise<Inspection> {
  const { decoding, payload } = await recording.payloadAt(name, atUs, settings);
  if (payload) return inspectSample(decoding, payload);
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
  const [{ channel, names }] = member.parts;
  // Where each payload carries only some members, go back to the one that carried this.
  const [last] =
    names.length > 0 && recording.decoding(channel).isPartial ? await recording.lastSamples([member], timeUs) : [];
  return {
    channel: channel.name,
    member: names,
    inspection: await inspectAt(recording, channel.name, last?.timeUs ?? timeUs),
  };
}
