// Which of a folder's files are logs, and which of those are one and the same.
import { closeSync, openSync, readSync, statSync } from "node:fs";
import { basename, parse, resolve } from "node:path";
import { isLogName, transcodedFormatNamed } from "./registry.ts";

/** Empty for what cannot be read, or is no regular file. */
export function headOf(path: string, bytes = 1 << 16): Uint8Array {
  const head = new Uint8Array(bytes);
  let descriptor: number | undefined;
  try {
    if (statSync(path).isFile()) descriptor = openSync(path, "r");
    return head.subarray(0, descriptor === undefined ? 0 : readSync(descriptor, head));
  } catch {
    return head.subarray(0, 0);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** The files that are read when this one is opened, such as a .dslog and its .dsevents. */
export const filesOfLog = (path: string): string[] => transcodedFormatNamed(path)?.filesOf?.(path) ?? [path];

/** Each log once, however many of its files are given and however they are spelled. */
export function onePerLog(paths: readonly string[]): string[] {
  const logs = new Map<string, string>();
  for (const path of paths) {
    const log = resolve(filesOfLog(path)[0]);
    if (!logs.has(log) || resolve(path) === log) logs.set(log, path);
  }
  return [...logs.values()];
}

function isLog(path: string): boolean {
  const format = transcodedFormatNamed(path);
  return format?.sharesExtension ? format.matches?.(headOf(path)) === true : isLogName(basename(path));
}

/** The logs among files that were not named one by one. */
export const logsAmong = (paths: readonly string[]): string[] => onePerLog(paths.filter(isLog));

/** As `logsAmong`, without those that cannot be opened on this computer, and without tables exported from the others. */
export function seasonOf(paths: readonly string[]): string[] {
  const logs = logsAmong(paths).filter((path) => transcodedFormatNamed(path)?.isAvailable?.() !== false);
  const mayBeExport = (path: string): boolean => transcodedFormatNamed(path)?.sharesExtension === true;
  const originals = new Set(logs.filter((path) => !mayBeExport(path)).map((path) => parse(path).name));
  return logs.filter((path) => !mayBeExport(path) || !originals.has(parse(path).name));
}
