// What is costly to work out from a file is kept in the data folder. Deleting any of it, at any time, loses nothing.
import { createHash, randomUUID } from "node:crypto";
import { readdirSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { dataPath } from "../../platform/data-folder.ts";
import { makeFolder } from "../../platform/folders.ts";
import { renameFile } from "../../platform/rename-file.ts";
import { MemoryStore } from "../memory-store.ts";
import { DiskError, type Entry, EntryFile } from "./entry.ts";

const BUDGET_BYTES = 4 * 2 ** 30;
/** A partial entry that has not grown for this long was left by a process that died. */
const ABANDONED_MS = 3_600_000;

/** Writes an entry's bytes, in pieces that it will not change again, and returns its notes. It may be called again. */
export type Builder<Notes> = (write: (piece: Uint8Array) => void) => Promise<Notes>;

/** Another process may get there first, and the disk may be read-only. */
function ifPossible(act: () => void): void {
  try {
    act();
  } catch {}
}

const remove = (path: string): void => ifPossible(() => rmSync(path, { force: true }));

/** Deletes the least recently used entries until the rest fit. The one just built stays, however large. */
function trim(folder: string, spared: string, budget: number): void {
  const entries = readdirSync(folder).flatMap((name) => {
    const path = join(folder, name);
    const stats = statSync(path, { throwIfNoEntry: false });
    if (stats && name.endsWith(".partial") && Date.now() - stats.mtimeMs > ABANDONED_MS) remove(path);
    return stats && name.endsWith(".entry") ? [{ path, bytes: stats.size, usedAt: stats.mtimeMs }] : [];
  });
  let total = entries.reduce((sum, { bytes }) => sum + bytes, 0);
  for (const { path, bytes } of entries.sort((a, b) => a.usedAt - b.usedAt)) {
    if (total <= budget || path === spared) continue;
    remove(path);
    total -= bytes;
  }
}

/** Builds under a name of its own, which `keep` may change. Nothing if the disk is full or read-only. */
async function buildIn<Notes>(
  folder: string,
  key: string,
  build: Builder<Notes>,
  keep?: (path: string) => void,
): Promise<Entry<Notes> | undefined> {
  const partial = join(folder, `pitscope-${randomUUID()}.partial`);
  let store: EntryFile | undefined;
  try {
    ifPossible(() => makeFolder(folder));
    const file = EntryFile.create(partial);
    store = file;
    const notes = await build((piece) => file.append(piece));
    store.seal(key, notes);
    ifPossible(() => keep?.(partial));
    return { store, notes };
  } catch (error) {
    store?.close();
    if (error instanceof DiskError) return undefined;
    throw error;
  } finally {
    remove(partial);
  }
}

async function buildInMemory<Notes>(build: Builder<Notes>): Promise<Entry<Notes>> {
  const store = new MemoryStore();
  return { notes: await build((piece) => store.append(piece)), store };
}

/**
 * The entry for a key, which is built if it is missing or damaged. The key must hold all that the entry depends on:
 * each input's `FileStore.key`, the options, and the builder's name and version. The caller closes the store.
 */
export async function cached<Notes>(key: string, build: Builder<Notes>, budget = BUDGET_BYTES): Promise<Entry<Notes>> {
  const folder = dataPath("cache");
  const path = join(folder, `${createHash("sha256").update(key).digest("hex").slice(0, 32)}.entry`);
  const keep = (partial: string): void => {
    renameFile(partial, path);
    trim(folder, path, budget);
  };
  return (
    (await EntryFile.open<Notes>(path, key)) ??
    (await buildIn(folder, key, build, keep)) ??
    (await buildIn(tmpdir(), key, build)) ??
    buildInMemory(build)
  );
}
