import type { DecodeSettings } from "../../recording/decoding/decode-settings.ts";
import type { Member } from "../../recording/members/catalog.ts";
import type { Recording } from "../../recording/recording.ts";
import type { Inspection } from "../protocol/decoding.ts";
import type { Result } from "../protocol/index.ts";
import { inspectPayload } from "./inspect-payload.ts";

/** How far to go back for the payload that completed a stream's last message. */
const MOST_STEPS_BACK = 32;

/** The latest sample by a time among the channels of one name, of which there is one for each type that it had. */
export async function inspectAt(
  recording: Recording,
  name: string,
  atUs = Infinity,
  settings?: DecodeSettings,
  member: readonly string[] = [],
): Promise<Inspection> {
  const inspect = async (byUs: number): Promise<Inspection> => {
    const { decoding, payload } = await recording.payloadAt(name, byUs, settings);
    const { type } = decoding;
    if (payload) return inspectPayload(type, payload, member);
    const message = decoding.schemaProblem;
    const error = message === undefined ? undefined : { message };
    return { type, members: [], membersLeftOut: 0, error, schemaText: decoding.decoders[0]?.schemaText };
  };
  const latest = await inspect(atUs);
  let earlier = latest;
  for (let steps = 0; earlier.stream?.count === 0 && steps < MOST_STEPS_BACK; steps++) {
    earlier = await inspect(earlier.stream.timeUs - 1);
  }
  return earlier.stream?.count ? earlier : latest;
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
    inspection: await inspectAt(recording, channel.name, last?.timeUs ?? timeUs, undefined, names),
  };
}
