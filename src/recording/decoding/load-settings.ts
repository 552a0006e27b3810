import { readdirSync, statSync } from "node:fs";
import { basename, extname, join } from "node:path";
import type { Decoder } from "../../decoders/contract.ts";
import { MAX_SCHEMA_BYTES } from "../../decoders/limits.ts";
import { builtInDecoders } from "../../decoders/registry.ts";
import { FORMAT_OPTIONS } from "../../formats/registry.ts";
import { readSmallFile, readTextFile } from "../../platform/text-file.ts";
import { type DecodeSettings, decoderFor } from "./decode-settings.ts";
import { loadPlugins, pluginFolderFiles } from "./plugins.ts";

/** Decode settings by the names of their files, which can be sent to another thread. */
export interface DecodeRequest extends Partial<Pick<DecodeSettings, "options" | "types">> {
  /** Files, or folders of them. */
  schemaPaths?: readonly string[];
  pluginPaths?: readonly string[];
}

function readSchemas(path: string, decoders: readonly Decoder[]): DecodeSettings["schemas"] {
  const languages = decoders.flatMap((decoder) => decoder.languages ?? []).filter(({ extension }) => extension);
  const languageOf = (file: string) => languages.find(({ extension }) => extension === extname(file).toLowerCase());
  const isFolder = statSync(path, { throwIfNoEntry: false })?.isDirectory();
  const inFolder = (): string[] => readdirSync(path, { recursive: true, encoding: "utf8" }).sort();
  // macOS leaves a ._NAME beside each file that it copies to a USB stick.
  const isSchema = (name: string): boolean => languageOf(name) !== undefined && !basename(name).startsWith("._");
  const files = isFolder
    ? inFolder()
        .filter(isSchema)
        .map((name) => join(path, name))
    : [path];
  const known = languages.map(({ extension }) => extension).join(", ");
  if (files.length === 0) throw new Error(`${path} holds no schema file (${known})`);

  return files.map((file) => {
    const language = languageOf(file);
    if (!language) throw new Error(`${file} is no schema file: its name must end in one of ${known}`);
    const bytes = language.binary
      ? readSmallFile(file, MAX_SCHEMA_BYTES)
      : new TextEncoder().encode(readTextFile(file, MAX_SCHEMA_BYTES));
    return { language: language.name, name: basename(file, extname(file)), bytes, origin: "file" };
  });
}

/** Types and options that nothing will act on, which are mistyped more often than not. */
function unknownNames(settings: DecodeSettings): string[] {
  const { decoders, types, options } = settings;
  const keys = new Set([
    ...decoders.flatMap((decoder) => decoder.options ?? []).map(({ key }) => key),
    ...FORMAT_OPTIONS,
  ]);
  // A plug-in need not declare its options.
  const unknown = decoders.length > builtInDecoders.length ? [] : options.filter(({ key }) => !keys.has(key));
  return [
    ...types
      .filter(({ type }) => !decoderFor(settings, type))
      .map(({ channel, type }) => `No decoder knows the type "${type}", so ${channel} is read as bytes`),
    ...unknown.map(({ key }) => `No decoder has the option "${key}". There are: ${[...keys].join(", ")}`),
  ];
}

/** Also loads the plug-ins in the user's folder. Throws for a schema file that cannot be read. */
export async function loadDecodeSettings(request: DecodeRequest): Promise<DecodeSettings> {
  const { schemaPaths = [], pluginPaths = [], options = [], types = [] } = request;
  const problems: string[] = [];
  const decoders = [...(await loadPlugins([...pluginPaths, ...pluginFolderFiles()], problems)), ...builtInDecoders];
  const schemas = schemaPaths.flatMap((path) => readSchemas(path, decoders));
  const settings = { decoders, schemas, options, types, problems };
  problems.push(...unknownNames(settings));
  return settings;
}
