import { transcodedFormatOf } from "../formats/registry.ts";
import type { ByteStore } from "./byte-store.ts";
import { FileStore } from "./file-store.ts";
import { TranscodedStore } from "./transcoded-store.ts";

/** The records of a file of any format. `options` are the user's `--option`s, by key. Throws if it cannot be read. */
export function openStore(path: string, options: Readonly<Record<string, string>>): ByteStore {
  const file = new FileStore(path);
  try {
    const format = transcodedFormatOf(path, file.head());
    return format ? new TranscodedStore(format, file, options) : file;
  } catch (error) {
    file.close();
    throw error;
  }
}
