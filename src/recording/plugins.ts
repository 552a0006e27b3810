// Plug-ins are code, so they come only from the user's own folder and command line.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { ChannelDecoder, Decoder, Value } from "../decoders/contract.ts";
import { messageOf } from "../decoders/errors.ts";
import { MAX_DEPTH, MAX_VALUES } from "../decoders/limits.ts";
import { narrowInteger, newRecord } from "../decoders/values.ts";
import { dataPath } from "../platform/data-folder.ts";

export function pluginFolderFiles(): string[] {
  const folder = dataPath("plugins");
  if (!existsSync(folder)) return [];
  const names = readdirSync(folder).filter((name) => /\.m?js$/i.test(name));
  return names.sort().map((name) => join(folder, name));
}

/** A copy that holds only what the contract allows, and nothing of the payload's reused buffer. */
function toValue(given: unknown, budget: { values: number }, depth = 0): Value {
  if (depth > MAX_DEPTH) throw new Error(`its value is nested deeper than the limit of ${MAX_DEPTH}`);
  if (budget.values-- <= 0) throw new Error(`its value has over the limit of ${MAX_VALUES} members`);
  if (typeof given === "number" || typeof given === "string" || typeof given === "boolean") return given;
  if (typeof given === "bigint") return narrowInteger(given);
  if (typeof given !== "object" || given === null) return null;
  if (given instanceof Uint8Array) return new Uint8Array(given);
  if (given instanceof Promise) {
    given.catch(() => {});
    throw new Error("decode must return its value, not a promise");
  }
  if (Array.isArray(given) || ArrayBuffer.isView(given)) {
    return Array.from(given as ArrayLike<unknown>, (item) => toValue(item, budget, depth + 1));
  }
  const record = newRecord();
  for (const [name, member] of given instanceof Map ? given : Object.entries(given)) {
    if (member !== undefined) record[String(name)] = toValue(member, budget, depth + 1);
  }
  return record;
}

/** Whatever the plug-in throws or returns costs one channel or sample, and names the plug-in. */
function contained(plugin: Decoder, problems: string[]): Decoder {
  const blame = <T>(call: () => T): T => {
    try {
      return call();
    } catch (error) {
      throw new Error(`plug-in ${plugin.name}: ${messageOf(error)}`);
    }
  };
  const orNothing = <T>(call: () => T): T | undefined => {
    try {
      return blame(call);
    } catch (error) {
      if (!problems.includes(messageOf(error)) && problems.length < 20) problems.push(messageOf(error));
      return undefined;
    }
  };
  const containChannel = (opened: ChannelDecoder): ChannelDecoder => {
    if (typeof opened?.decode !== "function") throw new Error("open must return an object with a decode function");
    return {
      // A copy, so that the plug-in sees a buffer of its own and cannot change the records around it.
      decode: (payload, trace) =>
        blame(() => toValue(opened.decode(new Uint8Array(payload), trace), { values: MAX_VALUES })),
      shape: opened.shape?.bind(opened),
      describe: (path) => orNothing(() => opened.describe?.(path)),
      fixed: opened.fixed,
      state: opened.state,
      partial: opened.partial,
      schemaText: opened.schemaText,
      note: opened.note,
    };
  };
  return {
    name: plugin.name,
    languages: plugin.languages,
    options: plugin.options,
    accepts: (type) => Boolean(orNothing(() => plugin.accepts(type))),
    open: (channel) => blame(() => containChannel(plugin.open(channel))),
    suggestTypes: (schemas) => orNothing(() => plugin.suggestTypes?.(schemas)) ?? [],
  };
}

async function importModule(path: string): Promise<{ default?: Partial<Decoder> }> {
  if (!existsSync(path)) throw new Error("there is no such file");
  try {
    return await import(pathToFileURL(resolve(path)).href);
  } catch (error) {
    // A plug-in is an ES module even where a package.json above it, or its extension's case, says otherwise.
    const isNotTakenForModule = /Unexpected token 'export'|outside a module|Unknown file extension/;
    if (!isNotTakenForModule.test(messageOf(error))) throw error;
    return import(`data:text/javascript;base64,${readFileSync(path, "base64")}`);
  }
}

/** One that cannot be loaded is left out, and `problems` says why. */
export async function loadPlugins(paths: readonly string[], problems: string[]): Promise<Decoder[]> {
  const plugins: Decoder[] = [];
  for (const path of paths) {
    try {
      const plugin = (await importModule(path)).default;
      if (typeof plugin?.accepts !== "function" || typeof plugin.open !== "function") {
        throw new Error("its default export needs the functions accepts and open");
      }
      const named =
        typeof plugin.name === "string" ? plugin : Object.create(plugin, { name: { value: basename(path) } });
      plugins.push(contained(named, problems));
    } catch (error) {
      problems.push(`The plug-in ${path} was not loaded: ${messageOf(error)}`);
    }
  }
  return plugins;
}
