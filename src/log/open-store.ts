import type { ByteStore } from "./byte-store.ts";
import { FileStore } from "./file-store.ts";

/** The records of a file of any format. `options` are the user's `--option`s, by key. Throws if it cannot be read. */
export function openStore(path: string, _options: Readonly<Record<string, string>>): ByteStore {
  return new FileStore(path);
}
