import type { ChannelDecoder, Value } from "../../decoders/contract.ts";
import { messageOf, PayloadError } from "../../decoders/errors.ts";
import { traceValue } from "../../decoders/reading/trace-value.ts";
import { memberValue } from "../../recording/members/shapes.ts";
import type { Payload } from "../../recording/recording.ts";
import type { InspectedMessage, Inspection } from "../protocol/decoding.ts";
import { MemberList } from "./member-list.ts";

const MOST_BYTES = 256 << 10;
/** Of a stream's payload, the messages on each side of the one that is shown. */
const MOST_NEIGHBOURS = 50;

/** `share` is the part of the limits that these bytes may use. */
function bytesAlone(bytes: Uint8Array, timeUs: number, share = 1): InspectedMessage {
  const sample = { timeUs, size: bytes.length, bytes: bytes.subarray(0, Math.ceil(MOST_BYTES * share)) };
  return { sample, members: [], membersLeftOut: 0 };
}

function inspectMessage(
  type: string,
  decoder: ChannelDecoder,
  bytes: Uint8Array | Error,
  timeUs: number,
  share = 1,
): InspectedMessage {
  if (bytes instanceof Error) return { members: [], membersLeftOut: 0, error: { message: bytes.message } };
  const inspected = bytesAlone(bytes, timeUs, share);
  const list = new MemberList(bytes.length, (path) => decoder.describe?.(path), share);
  try {
    const value = decoder.decode(bytes, list);
    // A decoder need not trace, and its value is still worth seeing.
    if (list.members.length === 0) traceValue(list, "", type, value, 0);
  } catch (error) {
    list.abandon();
    inspected.error = { message: messageOf(error), offset: error instanceof PayloadError ? error.offset : undefined };
  }
  return { ...inspected, members: list.members, membersLeftOut: list.leftOut };
}

function valueOrNothing(decoder: ChannelDecoder, message: Uint8Array | Error): Value | undefined {
  try {
    return message instanceof Error ? undefined : decoder.decode(message);
  } catch {
    // The message says why when it is inspected.
    return undefined;
  }
}

/** Shows the last message that has the member, or else the last of all. */
function inspectStream(
  type: string,
  decoder: ChannelDecoder,
  { bytes, timeUs }: Payload,
  member: readonly string[],
): Omit<Inspection, "type"> {
  const before = decoder.state?.save();
  const hasMember = (decoder.frames?.(bytes) ?? []).map((message) => {
    const value = valueOrNothing(decoder, message);
    return value !== undefined && memberValue(value, member) !== undefined;
  });
  const count = hasMember.length;
  const shown = hasMember.includes(true) ? hasMember.lastIndexOf(true) : count - 1;
  const first = Math.max(0, shown - MOST_NEIGHBOURS);
  const stream = { timeUs, count, shown, first, messages: [] as InspectedMessage[] };
  if (count === 0) return { ...bytesAlone(bytes, timeUs), stream, note: "These bytes complete no message." };

  decoder.state?.restore(before);
  const messages = decoder.frames?.(bytes).slice(0, shown + MOST_NEIGHBOURS + 1) ?? [];
  for (const [index, message] of messages.entries()) {
    const share = index === shown ? 1 : 1 / (messages.length - first);
    if (index < first) valueOrNothing(decoder, message);
    else stream.messages.push(inspectMessage(type, decoder, message, timeUs, share));
  }
  return { ...stream.messages[shown - first], stream };
}

export function inspectPayload(type: string, payload: Payload, member: readonly string[]): Inspection {
  const { timeUs, bytes, decoder } = payload;
  if (decoder instanceof Error) return { type, ...bytesAlone(bytes, timeUs), error: { message: decoder.message } };
  const inspected = decoder.frames
    ? inspectStream(type, decoder, payload, member)
    : { ...inspectMessage(type, decoder, bytes, timeUs), type: decoder.identify?.(bytes) ?? type };
  return { type, schemaText: decoder.schemaText, note: decoder.note, ...inspected };
}
