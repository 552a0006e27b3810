// Plug-ins are code, so they come only from the user's own folder and command line.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { ChannelDecoder, Decoder, Value } from "../../decoders/contract.ts";
import { messageOf } from "../../decoders/errors.ts";
import { MAX_DEPTH, MAX_VALUES } from "../../decoders/limits.ts";
import { narrowInteger, newRecord } from "../../decoders/values.ts";
import { dataPath } from "../../platform/data-folder.ts";
import { decodeTextFile } from "../../platform/text-file.ts";

const LOAD_SECONDS = 10;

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

/** Every channel's decoding walks these lists, so a wrong one must not get that far. */
function listOf<T>(list: T[] | undefined, name: string, key: keyof T & string): T[] | undefined {
  if (list === undefined || (Array.isArray(list) && list.every((item) => typeof item?.[key] === "string"))) return list;
  throw new Error(`its ${name} must be an array of objects that each have a ${key}`);
}

/** Copies, since a plug-in may give views of a buffer that it goes on to reuse. */
function toFrames(given: unknown, name: string): (Uint8Array | Error)[] {
  if (given instanceof Promise) given.catch(() => {});
  if (!Array.isArray(given)) throw new Error("frames must return an array");
  return Array.from(given, (frame: unknown) => {
    if (frame instanceof Uint8Array) return new Uint8Array(frame);
    return new Error(`plug-in ${name}: ${frame instanceof Error ? frame.message : "a frame must be a Uint8Array"}`);
  });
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
    const { state, shape } = opened;
    // A plug-in from before `frames` may have a count of that name.
    const hasFrames = typeof opened.frames === "function";
    if (hasFrames && !state) throw new Error("a decoder with frames needs state, for the bytes that wait");
    /** Once its state cannot be kept, whatever it decodes could be wrong. */
    let stateFailure: unknown;
    const keeping = <T>(call: () => T): T | undefined => {
      try {
        return blame(call);
      } catch (error) {
        stateFailure = error;
        return undefined;
      }
    };
    const textOf = (read: () => unknown): string | undefined => orNothing(() => read()?.toString());
    const frames = (payload: Uint8Array): (Uint8Array | Error)[] => {
      try {
        if (stateFailure) throw stateFailure;
        return blame(() => toFrames(opened.frames?.(new Uint8Array(payload)), plugin.name));
      } catch (error) {
        // The payload is lost, so what waited for it can no longer be completed.
        keeping(() => state?.interrupt());
        return [error as Error];
      }
    };
    return {
      frames: hasFrames ? frames : undefined,
      decode(payload, trace) {
        if (stateFailure) throw stateFailure;
        // A copy, so that the plug-in sees a buffer of its own and cannot change the records around it.
        return blame(() => toValue(opened.decode(new Uint8Array(payload), trace), { values: MAX_VALUES }));
      },
      shape: shape && ((size) => blame(() => shape.call(opened, size))),
      describe: (path) => orNothing(() => opened.describe?.(path)),
      identify: (payload) => textOf(() => opened.identify?.(new Uint8Array(payload))),
      fixed: opened.fixed,
      state: state && {
        save: () => keeping(() => state.save()),
        restore: (saved) => keeping(() => state.restore(saved)),
        interrupt: () => keeping(() => state.interrupt()),
      },
      partial: opened.partial,
      get schemaText() {
        return textOf(() => opened.schemaText);
      },
      note: textOf(() => opened.note),
    };
  };
  return {
    name: plugin.name,
    languages: listOf(plugin.languages, "languages", "name"),
    options: listOf(plugin.options, "options", "key"),
    accepts: (type) => Boolean(orNothing(() => plugin.accepts(type))),
    open: (channel) => blame(() => containChannel(plugin.open(channel))),
    suggestTypes: (schemas) => orNothing(() => Array.from(plugin.suggestTypes?.(schemas) ?? [], String)) ?? [],
  };
}

async function importModule(path: string): Promise<{ default?: Partial<Decoder> }> {
  if (!existsSync(path)) throw new Error("there is no such file");
  try {
    return await import(pathToFileURL(resolve(path)).href);
  } catch (error) {
    // A plug-in is an ES module even where a package.json above it, its extension's case or UTF-16 says otherwise.
    const isNotTakenForModule = /Unexpected token 'export'|outside a module|Unknown file extension/;
    const bytes = readFileSync(path);
    if (!isNotTakenForModule.test(messageOf(error)) && !bytes.subarray(0, 4).includes(0)) throw error;
    const source = bytes.includes(0) ? Buffer.from(decodeTextFile(bytes)) : bytes;
    return import(`data:text/javascript;base64,${source.toString("base64")}`);
  }
}

/** A top-level `await` that never settles would otherwise keep Pitscope from starting. */
function inTime<T>(loading: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error(`it took over ${LOAD_SECONDS} s to load`)), LOAD_SECONDS * 1000);
    loading.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

/** One that cannot be loaded is left out, and `problems` says why. */
export async function loadPlugins(paths: readonly string[], problems: string[]): Promise<Decoder[]> {
  const plugins: Decoder[] = [];
  for (const path of paths) {
    try {
      const plugin = (await inTime(importModule(path))).default;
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
