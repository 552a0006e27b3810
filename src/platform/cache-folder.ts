// What is costly to work out from a file is kept in the data folder. Deleting any of it, at any time, loses nothing.
import { readdirSync, rmSync, statfsSync, statSync } from "node:fs";
import { join } from "node:path";
import { dataPath } from "./data-folder.ts";
import { StoredJson } from "./stored-json.ts";

const DEFAULT_BUDGET_BYTES = 4e9;
/** Is left free on the disk, so that the cache never takes the room of a robot's recording. */
const SPARED_DISK_BYTES = 2e9;
/** A partial entry that has not grown for this long is abandoned, even if its writer's process id is in use again. */
const ABANDONED_MS = 3_600_000;

export const cacheFolder = (): string => dataPath("cache");

/** Two keys may share a name: an entry holds its key, and is checked against it. */
export function entryPath(key: string): string {
  let hash = 0;
  for (let i = 0; i < key.length; i++) hash = Math.imul(hash ^ key.charCodeAt(i), 0x01000193) >>> 0;
  return join(cacheFolder(), `${hash.toString(16)}-${key.length}.entry`);
}

export const partialPath = (folder: string): string =>
  join(folder, `pitscope-${process.pid}-${Math.random().toString(36).slice(2)}.partial`);

/** Another process may get there first, and the disk may be read-only. */
export function ifPossible<T>(act: () => T): T | undefined {
  try {
    return act();
  } catch {
    return undefined;
  }
}

export const remove = (path: string): void => ifPossible(() => rmSync(path, { force: true }));

const storedBudget = (): StoredJson<{ version: 1; bytes: number }> =>
  new StoredJson(dataPath("cache-budget.json"), (json) => {
    const { version, bytes } = Object(json);
    if (version !== 1 || typeof bytes !== "number" || bytes < 0) throw new Error("it is not a budget of version 1");
    return { version, bytes };
  });

export const cacheBudget = (): number => storedBudget().load()?.bytes ?? DEFAULT_BUDGET_BYTES;

export function setCacheBudget(bytes: number): void {
  storedBudget().save({ version: 1, bytes });
  trim(bytes);
}

interface CacheFile {
  path: string;
  bytes: number;
  usedAt: number;
}

function isAbandoned({ path, usedAt }: CacheFile): boolean {
  const writer = /pitscope-(\d+)-\w+\.partial$/.exec(path)?.[1];
  try {
    if (writer) process.kill(Number(writer), 0);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ESRCH") return true;
  }
  return Date.now() - usedAt > ABANDONED_MS;
}

/** The least recently used first. */
function cacheFiles(): CacheFile[] {
  const folder = cacheFolder();
  const names = ifPossible(() => readdirSync(folder))?.filter((name) => /\.(entry|partial)$/.test(name)) ?? [];
  const files = names.flatMap((name) => {
    const path = join(folder, name);
    const stats = ifPossible(() => statSync(path));
    return stats ? [{ path, bytes: stats.size, usedAt: stats.mtimeMs }] : [];
  });
  return files.sort((a, b) => a.usedAt - b.usedAt);
}

const totalOf = (files: CacheFile[]): number => files.reduce((sum, { bytes }) => sum + bytes, 0);

export const cacheBytes = (): number => totalOf(cacheFiles());

/** How large the cache may get: by its budget, and by what is free on its disk. */
export function cacheRoom(): number {
  const disk = ifPossible(() => statfsSync(cacheFolder()));
  return Math.min(cacheBudget(), disk ? cacheBytes() + disk.bavail * disk.bsize - SPARED_DISK_BYTES : Infinity);
}

/** Deletes what dead processes left, and the least recently used entries until the rest fit. */
export function trim(budget: number, spared?: string): void {
  for (const file of cacheFiles()) if (file.path.endsWith(".partial") && isAbandoned(file)) remove(file.path);
  const files = cacheFiles();
  let total = totalOf(files);
  for (const { path, bytes } of files) {
    if (total <= budget || path === spared || path.endsWith(".partial")) continue;
    remove(path);
    total -= bytes;
  }
}
