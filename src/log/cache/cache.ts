// Building entries of the cache.
import { tmpdir } from "node:os";
import { dirname } from "node:path";
import {
  cacheBudget,
  cacheFolder,
  entryPath,
  ifPossible,
  partialPath,
  remove,
  trim,
} from "../../platform/cache-folder.ts";
import { makeFolder } from "../../platform/folders.ts";
import { renameFile } from "../../platform/rename-file.ts";
import { MemoryStore } from "../memory-store.ts";
import { DiskError, type Entry, EntryFile } from "./entry.ts";

/** Writes an entry's bytes, in pieces that it will not change again, and returns its notes. It may be called again. */
export type Builder<Notes> = (write: (piece: Uint8Array) => void) => Promise<Notes>;

/** Builds under a name of its own. With a budget, it is then kept in the cache. Nothing if the disk refuses. */
export async function buildAt<Notes>(
  partial: string,
  key: string,
  build: (file: EntryFile) => Promise<Notes>,
  budget?: () => number,
): Promise<Entry<Notes> | undefined> {
  let store: EntryFile | undefined;
  try {
    ifPossible(() => makeFolder(dirname(partial)));
    store = EntryFile.create(partial);
    const notes = await build(store);
    store.seal(key, notes);
    if (budget) {
      ifPossible(() => renameFile(partial, entryPath(key)));
      trim(budget(), entryPath(key));
    }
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
 * The entry for a key, which is built if it is missing or damaged, and then stays however large it is. The key must hold
 * all that the entry depends on: each input's `FileStore.key`, the options, and the builder's name and version. The
 * caller closes the store.
 */
export async function cached<Notes>(key: string, build: Builder<Notes>, budget?: number): Promise<Entry<Notes>> {
  const found = EntryFile.open<Notes>(entryPath(key), key);
  if (found && (await found.store.isWhole())) return found;
  found?.store.close();
  const fill = (file: EntryFile): Promise<Notes> => build((piece) => file.append(piece));
  return (
    (await buildAt(partialPath(cacheFolder()), key, fill, () => budget ?? cacheBudget())) ??
    (await buildAt(partialPath(tmpdir()), key, fill)) ??
    buildInMemory(build)
  );
}
