// `pitscope/decoders`: bytes to values, with nothing of Node's, so that it also loads in a browser.
import type { Decoder, Schema, Value } from "../decoders/contract.ts";
import { decodePayload } from "../decoders/messages.ts";
import { builtInDecoders } from "../decoders/registry.ts";
import { toJson as valueAsJson } from "../decoders/values.ts";

export type * from "../decoders/contract.ts";

export interface DecoderOptions {
  /** What schema files would hold, by their names: `{ "Arm.struct": "double angle" }`. */
  schemas?: Readonly<Record<string, string | Uint8Array>>;
  /** The decoder's options, by key. */
  options?: Readonly<Record<string, string>>;
  /** Decoders of your own, which come before the built-in ones. */
  decoders?: readonly Decoder[];
  /** For a stream: hears of each message, or stretch of bytes, that had to be left out. */
  onLeftOut?: (error: Error) => void;
}

export interface PayloadDecoder {
  /**
   * Give it one channel's payloads in order: some formats have state. Throws, with the offset, for a wrong one.
   * A stream's payload gives the array of the messages that it completes, without those that are wrong.
   */
  decode(payload: Uint8Array): Value;
}

/** A decoder for one channel of a type, such as `struct:Pose2d`. Throws if the type or its schemas are wrong. */
export function openDecoder(type: string, settings: DecoderOptions = {}): PayloadDecoder {
  const decoders = [...(settings.decoders ?? []), ...builtInDecoders];
  const decoder = decoders.find((candidate) => candidate.accepts(type));
  if (!decoder) throw new Error(`No decoder knows the type "${type}"`);
  const languages = decoders.flatMap((one) => one.languages ?? []);
  const files = Object.entries(settings.schemas ?? {}).map(([file, contents]): Schema & { language: string } => {
    const language = languages.find(({ extension }) => extension && file.toLowerCase().endsWith(extension));
    if (!language?.extension) {
      const known = languages.flatMap(({ extension }) => extension ?? []).join(", ");
      throw new Error(`${file} is no schema's name: it must end in one of ${known}`);
    }
    const bytes = typeof contents === "string" ? new TextEncoder().encode(contents) : contents;
    return { language: language.name, name: file.slice(0, -language.extension.length), bytes, origin: "file" };
  });
  const schemas = (language: string): Schema[] => files.filter((file) => file.language === language);
  const channel = decoder.open({ type, options: settings.options ?? {}, schemas, view: "payload" });
  return { decode: (payload) => decodePayload(channel, payload, (error) => settings.onLeftOut?.(error)) };
}

/** JSON as the command prints it: integers beyond ±2^53 and non-finite numbers are strings, and bytes are hex. */
export function toJson(value: Value): string {
  return valueAsJson(value);
}
