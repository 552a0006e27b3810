import { type Command, InvalidArgumentError } from "commander";
import type { DecodeSettings } from "../recording/decoding/decode-settings.ts";
import type { DecodeRequest } from "../recording/decoding/load-settings.ts";
import { collect } from "./command.ts";

export interface DecodeOptions {
  schema?: string[];
  option?: DecodeSettings["options"];
  decode?: DecodeSettings["types"];
  plugin?: string[];
}

/** A channel's name may hold `:` and `=`; a key holds neither, so the last one that fits is the key. */
function parseOption(text: string): DecodeSettings["options"][number] {
  const match = /^([\w.-]+)=(.*)$/s.exec(text);
  if (match) return { key: match[1], value: match[2] };
  const forChannel = /^(.+):([\w.-]+)=(.*)$/s.exec(text);
  if (!forChannel) throw new InvalidArgumentError("It must be KEY=VALUE or CHANNEL:KEY=VALUE.");
  return { channel: forChannel[1], key: forChannel[2], value: forChannel[3] };
}

function parseType(text: string): DecodeSettings["types"][number] {
  const match = /^(.+)=(.+)$/s.exec(text);
  if (!match) throw new InvalidArgumentError("It must be CHANNEL=TYPE.");
  return { channel: match[1], type: match[2] };
}

/** The options of every command that decodes. */
export const withDecodeOptions = (command: Command): Command =>
  command
    .optionsGroup("Decoding (each repeats):")
    .option("--schema <file>", "a schema file (NAME.struct, .zcm, .lcm, .mysql), or a folder of them", collect())
    .option("--option <key=value>", "a decoder's option; CHANNEL:KEY=VALUE for one channel", collect(parseOption))
    .option("--decode <channel=type>", "read a channel, or a glob of them, as another type", collect(parseType))
    .option("--plugin <file>", "a decoder of your own, in JavaScript", collect());

export const decodeRequestOf = (options: DecodeOptions): DecodeRequest => ({
  schemaPaths: options.schema,
  pluginPaths: options.plugin,
  options: options.option,
  types: options.decode,
});

export async function settingsOf(options: DecodeOptions): Promise<DecodeSettings> {
  const { loadDecodeSettings } = await import("../recording/decoding/load-settings.ts");
  return loadDecodeSettings(decodeRequestOf(options));
}
