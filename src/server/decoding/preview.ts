import type { SchemaLookup } from "../../decoders/contract.ts";
import { type DecodeSettings, decoderFor, schemasFor, typeFor } from "../../recording/decoding/decode-settings.ts";
import type { Recording } from "../../recording/recording.ts";
import type { DecoderChoice, DecodingPreview } from "../protocol/decoding.ts";
import { inspectAt } from "./inspect.ts";

function decoderChoices(recording: Recording, settings: DecodeSettings): DecoderChoice[] {
  const schemas: SchemaLookup = (language) => schemasFor(settings, language, recording.schemas(language));
  return settings.decoders.map((decoder) => {
    const offered = decoder.suggestTypes?.(schemas) ?? [];
    return {
      name: decoder.name,
      // A plug-in that offers nothing often has its type for a name.
      types: offered.length === 0 && decoder.accepts(decoder.name) ? [decoder.name] : offered,
      options: (decoder.options ?? []).map((option) => ({ ...option })),
      extensions: decoder.languages?.flatMap(({ extension }) => extension ?? []) ?? [],
    };
  });
}

/** How a channel would read under other settings. It changes nothing. */
export async function preview(
  recording: Recording,
  settings: DecodeSettings,
  name: string,
  timeUs?: number,
): Promise<DecodingPreview> {
  const channels = recording.named(name);
  if (channels.length === 0) throw new Error(`This source has no channel ${name}`);
  // With the cursor before the first sample, that one is shown.
  const firstUs = Math.min(...channels.map((channel) => channel.firstUs));
  return {
    decoders: decoderChoices(recording, settings),
    decoder: decoderFor(settings, typeFor(settings, channels[0]))?.name,
    inspection: await inspectAt(recording, name, Math.max(timeUs ?? Infinity, firstUs), settings),
  };
}
