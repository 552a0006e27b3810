// CTRE's converter is closed and under its own licence, so it is the user's copy that runs.
import { chmodSync, copyFileSync, readdirSync } from "node:fs";
import { basename, delimiter, isAbsolute, join } from "node:path";
import { dataPath } from "../../platform/data-folder.ts";
import { fileProblem } from "../../platform/file-errors.ts";
import { makeFolder } from "../../platform/folders.ts";

/** As renamed, or as downloaded: `owlet-26.1.0-windowsx86-64.exe`. */
const PROGRAM = process.platform === "win32" ? /^owlet(-\d.*)?\.exe$/i : /^owlet(-\d.*)?$/;

export const owletFolder = (): string => dataPath("owlet");

function programsIn(folder: string): string[] {
  try {
    const found = readdirSync(folder, { withFileTypes: true }).filter(
      (one) => PROGRAM.test(one.name) && !one.isDirectory(),
    );
    return found.map(({ name }) => join(folder, name)).sort((a, b) => b.localeCompare(a, "en", { numeric: true }));
  } catch {
    return [];
  }
}

/** Each build reads the logs of its own season only, so there may be several: the data folder's first, newest first. */
export function findOwlets(): string[] {
  const onPath = (process.env.PATH ?? "").split(delimiter).filter(isAbsolute);
  return [...new Set([owletFolder(), ...onPath])].flatMap(programsIn);
}

/** Copies the user's download to where it is looked for first. */
export function keepOwlet(path: string): void {
  // A browser numbers a second download.
  const name = basename(path).replace(/ ?\(\d+\)/, "");
  if (!PROGRAM.test(name)) throw new Error(`${name} is not named as owlet is, such as owlet-26.1.0-windowsx86-64.exe`);
  const copy = join(owletFolder(), name);
  try {
    makeFolder(owletFolder());
    copyFileSync(path, copy);
    chmodSync(copy, 0o755);
  } catch (error) {
    throw new Error(`Cannot copy ${path}: ${fileProblem(error)}`);
  }
}
