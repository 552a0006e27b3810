import { existsSync } from "node:fs";
import { readdir, stat } from "node:fs/promises";
import { homedir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { logsAmong } from "../formats/log-files.ts";
import { isLogName } from "../formats/registry.ts";
import { dataPath } from "../platform/data-folder.ts";
import { fileProblem } from "../platform/file-errors.ts";
import type { FolderListing } from "./protocol/index.ts";

function places(): FolderListing["places"] {
  const own = ["Desktop", "Documents", "Downloads"].map((name) => ({ name, path: join(homedir(), name) }));
  const drives =
    process.platform === "win32" ? [..."CDEFGHIJ"].map((letter) => `${letter}:\\`) : ["/Volumes", "/media"];
  return [
    { name: "Home", path: homedir() },
    ...own,
    { name: "Recordings", path: dataPath("recordings") },
    ...drives.map((path) => ({ name: path, path })),
  ].filter(({ path }) => existsSync(path));
}

/** The folders and logs in a folder: folders by name, then the newest log first. */
export async function listFolder(given: string): Promise<FolderListing> {
  const folder = resolve(given);
  const found = await readdir(folder, { withFileTypes: true }).catch((error) => {
    throw new Error(`Cannot list ${folder}: ${fileProblem(error)}`);
  });
  const entries: FolderListing["entries"] = [];
  const logs = new Set(logsAmong(found.map(({ name }) => join(folder, name))));
  for (const { name } of found.filter((entry) => !entry.isFile() || isLogName(entry.name))) {
    const path = join(folder, name);
    const stats = name.startsWith(".") ? undefined : await stat(path).catch(() => undefined);
    if (!stats || (!stats.isDirectory() && !logs.has(path))) continue;
    entries.push({ name, path, isFolder: stats.isDirectory(), bytes: stats.size, modifiedAt: stats.mtimeMs });
  }
  entries.sort(
    (a, b) =>
      Number(b.isFolder) - Number(a.isFolder) ||
      (a.isFolder ? 0 : b.modifiedAt - a.modifiedAt) ||
      a.name.localeCompare(b.name),
  );
  return { folder, parent: dirname(folder) === folder ? undefined : dirname(folder), places: places(), entries };
}

/** Windows' "Copy as path" adds quotes. */
export const unquoted = (typed: string): string => typed.trim().replace(/^"(.*)"$/, "$1");
