import type { Channel } from "../../log/channel.ts";
import { readLeaves } from "../read/read-samples.ts";
import type { Recording } from "../recording.ts";
import type { ChannelDecoding } from "./channel-decoding.ts";

const MAX_NAMED = 20;

/** The sizes that the index keeps are enough to clear most channels without reading them. */
function mayHaveBadSizes({ channel, decoders }: ChannelDecoding): boolean {
  const { smallestPayload, largestPayload, sizeStep } = channel;
  return decoders.some(({ fixed }) => [smallestPayload, largestPayload, sizeStep].some((size) => fixed?.refuse(size)));
}

/** Reads what is new in the channels that may hold bad payloads, so that they can say which. */
export async function findBadPayloads({ catalog, channels, log }: Recording): Promise<void> {
  const to = log.indexedTo;
  const decodings = channels.filter(({ count }) => count > 0).map((channel) => catalog.decoding(channel));
  for (const decoding of decodings.filter(mayHaveBadSizes)) {
    await readLeaves(log, [{ decoding, names: [], sink: { push() {} } }], { from: decoding.checkedTo, to });
    decoding.checkedTo = to;
  }
  await catalog.discover(channels);
}

/** What the user should know of how these channels decode. Those with the same to say share a line. */
function decodeWarnings(recording: Recording, channels: Iterable<Channel>): string[] {
  const namesByText = new Map<string, string[]>();
  for (const channel of channels) {
    const decoding = channel.count > 0 ? recording.catalog.decoding(channel) : undefined;
    // A type that nothing knows is no fault of the log's; a schema that stands in is a guess.
    const note = decoding?.shape.kind !== "bytes" ? decoding?.note : undefined;
    for (const text of [decoding?.problem, note]) {
      if (text)
        namesByText
          .set(text, namesByText.get(text) ?? [])
          .get(text)
          ?.push(channel.name);
    }
  }
  const lines = [...namesByText].map(
    ([text, names]) => `"${names[0]}"${names.length > 1 ? ` and ${names.length - 1} more` : ""}: ${text}`,
  );
  const rest = lines.length - MAX_NAMED;
  return rest > 0 ? [...lines.slice(0, MAX_NAMED), `${rest} more channels have something like that to say`] : lines;
}

/** All that is wrong with the settings, the log, and the decoding of these of its channels. */
export function recordingWarnings(recording: Recording, channels: Iterable<Channel>): string[] {
  const { log, catalog } = recording;
  return [
    ...catalog.settings.problems,
    ...log.warnings.map(({ message }) => message),
    ...decodeWarnings(recording, channels),
  ];
}
