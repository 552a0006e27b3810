import type { Decoder, Schema } from "../../decoders/contract.ts";
import { builtInDecoders } from "../../decoders/registry.ts";
import { globMatcher } from "../../platform/glob.ts";

/** How the user wants channels read. Where several rules fit a channel, the last wins. */
export interface DecodeSettings {
  /** Plug-ins come first, so that one can replace a built-in decoder. */
  decoders: readonly Decoder[];
  schemas: readonly (Schema & { language: string })[];
  /** `channel` is a name or a glob; without it the option is for all channels. */
  options: readonly { channel?: string; key: string; value: string }[];
  types: readonly { channel: string; type: string }[];
  /** What went wrong while these were loaded, such as a plug-in that throws. */
  problems: readonly string[];
}

export const DEFAULT_DECODING: DecodeSettings = {
  decoders: builtInDecoders,
  schemas: [],
  options: [],
  types: [],
  problems: [],
};

export function typeFor(settings: DecodeSettings, channel: { name: string; type: string }): string {
  return settings.types.findLast((rule) => globMatcher(rule.channel)(channel.name))?.type ?? channel.type;
}

export function optionsFor(settings: DecodeSettings, channelName: string): Record<string, string> {
  const general = settings.options.filter((rule) => rule.channel === undefined);
  const own = settings.options.filter((rule) => rule.channel !== undefined && globMatcher(rule.channel)(channelName));
  return Object.fromEntries([...general, ...own].map(({ key, value }) => [key, value]));
}

export const decoderFor = (settings: DecodeSettings, type: string): Decoder | undefined =>
  settings.decoders.find((decoder) => decoder.accepts(type));

/** All that a type's decoder goes by in a log without schemas, as text. Nothing for a plug-in, whose code may change. */
export function basisOf(settings: DecodeSettings, type: string): string | undefined {
  const decoder = decoderFor(settings, type);
  if (decoder && !builtInDecoders.includes(decoder)) return undefined;
  const files = (decoder?.languages ?? []).flatMap(({ name }) => schemasFor(settings, name));
  const schemas = files.map(({ name, bytes }) => [name, Buffer.from(bytes).toString("base64")]);
  return JSON.stringify([optionsFor(settings, ""), schemas]);
}

/** One schema for each name: a published one wins over the user's file, and a later file over an earlier one. */
export function schemasFor(settings: DecodeSettings, language: string, published: readonly Schema[] = []): Schema[] {
  const files = new Map(settings.schemas.filter((file) => file.language === language).map((file) => [file.name, file]));
  for (const { name } of published) files.delete(name);
  return [...published, ...files.values()];
}
