// What the user chose in "Decode as…", by channel name.
import { basename, extname } from "node:path";
import { z } from "zod";
import { messageOf } from "../../decoders/errors.ts";
import { MAX_SCHEMA_BYTES } from "../../decoders/limits.ts";
import { dataPath } from "../../platform/data-folder.ts";
import { StoredJson } from "../../platform/stored-json.ts";
import { decodeTextFile } from "../../platform/text-file.ts";
import type { DecodeSettings } from "../../recording/decoding/decode-settings.ts";
import type { Decoding } from "../protocol/decoding.ts";

const VERSION = 1;
/** Keeps the file well under the size at which it could not be read back. */
const MOST_STORED_CHARACTERS = 8 << 20;

export const decodingShape = z.object({
  type: z.string(),
  options: z.record(z.string(), z.string()),
  schemas: z.array(z.object({ fileName: z.string(), base64: z.base64().max(2 * MAX_SCHEMA_BYTES) })),
});
const storedShape = z.object({
  version: z.literal(VERSION),
  /** The newest last. */
  choices: z.array(z.object({ channel: z.string(), decoding: decodingShape })),
});

type Schemas = DecodeSettings["schemas"];
type Choice = z.infer<typeof storedShape>["choices"][number];

function schemaOf(file: Decoding["schemas"][number], { decoders }: DecodeSettings): Schemas[number] {
  const extension = extname(file.fileName);
  const languages = decoders.flatMap((decoder) => decoder.languages ?? []);
  const language = languages.find((candidate) => candidate.extension === extension.toLowerCase());
  try {
    if (!language) throw new Error("no decoder reads schemas with its extension");
    const content = Buffer.from(file.base64, "base64");
    const bytes = language.binary ? content : Buffer.from(decodeTextFile(content));
    return { language: language.name, name: basename(file.fileName, extension), bytes, origin: "file" };
  } catch (error) {
    throw new Error(`Cannot use ${file.fileName}: ${messageOf(error)}`);
  }
}

/** Where two files declare one type, the first wins. */
const ahead = (first: Schemas, rest: Schemas): Schemas => [
  ...first,
  ...rest.filter((old) => !first.some(({ language, name }) => language === old.language && name === old.name)),
];

/** Throws for a schema file that cannot be used. The files serve every channel, ahead of earlier ones. */
export function withChoice(settings: DecodeSettings, { channel, decoding }: Choice): DecodeSettings {
  const added = decoding.schemas.map((file) => schemaOf(file, settings));
  const options = Object.entries(decoding.options).map(([key, value]) => ({ channel, key, value }));
  return {
    ...settings,
    types: [...settings.types, { channel, type: decoding.type }],
    options: [...settings.options, ...options],
    schemas: ahead(added, settings.schemas),
  };
}

export class DecodingChoices {
  readonly #file = new StoredJson(dataPath("decodings.json"), storedShape.parse);
  readonly #given: DecodeSettings;
  #choices: Choice[];
  /** Those made since the start, which win over the command line as older ones do not. */
  readonly #fresh = new Set<string>();

  /** `given` is what the command line asked for. */
  constructor(given: DecodeSettings) {
    this.#given = given;
    this.#choices = this.#file.load()?.choices ?? [];
  }

  of(channel: string): Decoding | undefined {
    return this.#choices.find((choice) => choice.channel === channel)?.decoding;
  }

  /** With every choice applied, except that for the channel `without`. */
  settings(without?: string): DecodeSettings {
    const given = this.#given;
    const ownProblems = this.#file.problem ? [this.#file.problem] : [];
    const apply = (settings: DecodeSettings, choice: Choice): DecodeSettings => {
      try {
        return choice.channel === without ? settings : withChoice(settings, choice);
      } catch (error) {
        ownProblems.push(`${choice.channel} is not decoded as ${choice.decoding.type}. ${messageOf(error)}`);
        return settings;
      }
    };
    const isFresh = ({ channel }: Choice): boolean => this.#fresh.has(channel);
    const old = this.#choices
      .filter((choice) => !isFresh(choice))
      .reduce(apply, { ...given, types: [], options: [], schemas: [] });
    const overridden: DecodeSettings = {
      ...given,
      types: [...old.types, ...given.types],
      options: [...old.options, ...given.options],
      schemas: ahead(given.schemas, old.schemas),
    };
    return {
      ...this.#choices.filter(isFresh).reduce(apply, overridden),
      // A plug-in can add to the given ones at any time.
      get problems() {
        return [...given.problems, ...ownProblems];
      },
    };
  }

  set(channel: string, decoding: Decoding | undefined): void {
    if (decoding) withChoice(this.#given, { channel, decoding });
    // Another window may have saved since.
    const others = (this.#file.load()?.choices ?? this.#choices).filter((choice) => choice.channel !== channel);
    const choices = decoding ? [...others, { channel, decoding }] : others;
    if (JSON.stringify(choices).length > MOST_STORED_CHARACTERS)
      throw new Error("There are too many schema files to remember.");
    this.#file.save({ version: VERSION, choices });
    this.#choices = choices;
    this.#fresh.add(channel);
  }
}
