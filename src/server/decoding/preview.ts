import type { SchemaLookup } from "../../decoders/contract.ts";
import type { IndexedLog } from "../../log/indexed-log.ts";
import { ChannelDecoding } from "../../recording/decoding/channel-decoding.ts";
import { type DecodeSettings, decoderFor, schemasFor } from "../../recording/decoding/decode-settings.ts";
import type { DecoderChoice, DecodingPreview } from "../protocol/decoding.ts";
import { inspectAt } from "./inspect.ts";

function decoderChoices(log: IndexedLog, settings: DecodeSettings): DecoderChoice[] {
  const schemas: SchemaLookup = (language) => schemasFor(settings, language, log.schemas.at(language, Infinity));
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
  log: IndexedLog,
  settings: DecodeSettings,
  name: string,
  timeUs?: number,
): Promise<DecodingPreview> {
  const decodings = log.index.named(name).map((channel) => new ChannelDecoding(log, settings, channel));
  if (decodings.length === 0) throw new Error(`This source has no channel ${name}`);
  // With the cursor before the first sample, that one is shown.
  const firstUs = Math.min(...decodings.map(({ channel }) => channel.firstUs));
  return {
    decoders: decoderChoices(log, settings),
    decoder: decoderFor(settings, decodings[0].type)?.name,
    inspection: await inspectAt(log, decodings, Math.max(timeUs ?? Infinity, firstUs)),
  };
}
