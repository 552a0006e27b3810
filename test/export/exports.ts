import { readFileSync } from "node:fs";
import { join } from "node:path";
import { exportRecording } from "../../src/export/export.ts";
import { encodePayload } from "../../src/formats/wpilog/payloads.ts";
import { WpilogWriter } from "../../src/formats/wpilog/writer.ts";
import { runPeer } from "../support/python.ts";
import { openBytes } from "../support/recordings.ts";
import { scratchFolder } from "../support/scratch.ts";

/** A log of `[name, type, seconds, value]`, in that order. */
export function bytesOf(samples) {
  const writer = new WpilogWriter("test");
  const ids = new Map();
  for (const [name, type, seconds, value] of samples) {
    if (!ids.has(name + type)) ids.set(name + type, writer.start(name, type));
    writer.append(ids.get(name + type), Math.round(seconds * 1e6), encodePayload(type, value));
  }
  return writer.take();
}

export const schema = (name, text) => [`/.schema/struct:${name}`, "structschema", 0, text];

/** Takes a recording, or samples for one. */
export async function exported(source, request, options = {}) {
  const recording = Array.isArray(source) ? await openBytes(bytesOf(source)) : source;
  const path = join(scratchFolder(), `out.${request.format}`);
  return { path, ...(await exportRecording(recording, request, path, { sources: [], ...options })) };
}

export const textOf = async (source, request) => readFileSync((await exported(source, request)).path, "utf8");
export const csvOf = async (source, request = {}) =>
  (await textOf(source, { format: "csv", ...request })).split("\n").slice(0, -1);
export const linesOf = async (source, request = {}) =>
  (await csvOf(source, { format: "jsonl", ...request })).map((line) => JSON.parse(line));
export const trimmed = async (source, request = {}) =>
  readFileSync((await exported(source, { format: "wpilog", ...request })).path);

const TAGS = { int: BigInt, float: Number, bytes: (hex) => Buffer.from(hex, "hex") };

/** What Python's readers find. Integers of a table come back as bigints. */
export function readByPeers(...args) {
  const results = JSON.parse(runPeer("read_export.py", ...args));
  for (const table of results.filter(({ rows }) => rows)) {
    table.rows = table.rows.map((row) => row.map((cell) => (Array.isArray(cell) ? TAGS[cell[0]](cell[1]) : cell)));
  }
  return results;
}
