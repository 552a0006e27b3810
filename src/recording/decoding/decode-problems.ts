import type { Channel, Recording } from "../recording.ts";

const MAX_NAMED = 20;

/** What the user should know of how these channels decode. Those with the same to say share a line. */
function decodeWarnings(recording: Recording, channels: Iterable<Channel>): string[] {
  const namesByText = new Map<string, string[]>();
  for (const channel of channels) {
    const decoding = channel.count > 0 ? recording.decoding(channel) : undefined;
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
  return [
    ...recording.settings.problems,
    ...recording.warnings.map(({ message }) => message),
    ...decodeWarnings(recording, channels),
  ];
}
