import { createWriteStream, existsSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { filesOfLog } from "../formats/log-files.ts";
import { fileProblem } from "../platform/file-errors.ts";
import { makeFolder, removeFolder, temporaryFolder } from "../platform/folders.ts";
import { renameFile } from "../platform/rename-file.ts";
import type { Engine } from "./engine.ts";
import type { Sources } from "./sources.ts";

const safeNameOf = (name: string | null): string =>
  (name ?? "")
    .replace(/[^\p{L}\p{N} ()._-]/gu, "_")
    .replace(/^\.+|[. ]+$/g, "")
    .slice(-120) || "log";

const copyRoots = new WeakMap<Engine, string>();

/** Where the files of a folder go that was dropped on a browser. They stay until the engine closes. */
export function copiesOf(engine: Engine, copy: string): string {
  const root = copyRoots.get(engine) ?? temporaryFolder();
  if (!copyRoots.has(engine)) engine.onClose(() => engine.sources.closeAll().then(() => removeFolder(root)));
  copyRoots.set(engine, root);
  return join(root, safeNameOf(copy));
}

/** `part` keeps the files of different subfolders apart. */
export async function keepUpload(engine: Engine, query: URLSearchParams, body: Readable): Promise<{ error?: string }> {
  const folder = join(copiesOf(engine, query.get("copy") ?? ""), safeNameOf(query.get("part")));
  const name = safeNameOf(query.get("name"));
  try {
    makeFolder(folder);
    await pipeline(body, createWriteStream(join(folder, name)));
    return {};
  } catch (error) {
    return { error: `Cannot copy ${name}: ${fileProblem(error)}` };
  }
}

/**
 * Opens a temporary copy of a file that was dropped on a browser, which does not tell where the file is.
 * One that is a part of the log uploaded `after` joins that.
 */
export async function openUpload(
  sources: Sources,
  query: URLSearchParams,
  body: Readable,
): Promise<{ source: number } | { error: string }> {
  const safeName = safeNameOf(query.get("name"));
  const folder = temporaryFolder();
  try {
    const path = join(folder, safeName);
    await pipeline(body, createWriteStream(path));
    const earlier = sources.all.find(
      ({ id, isTemporary, kind }) => isTemporary && kind === "log" && String(id) === query.get("after"),
    );
    const beside = earlier && join(dirname(earlier.location), safeName);
    if (!earlier || !beside || existsSync(beside) || !filesOfLog(beside).includes(earlier.location))
      return { source: sources.openLog(path, folder).id };
    renameFile(path, beside);
    await removeFolder(folder);
    earlier.readAgain();
    return { source: earlier.id };
  } catch (error) {
    await removeFolder(folder);
    return { error: `Cannot open ${safeName}: ${fileProblem(error)}` };
  }
}
