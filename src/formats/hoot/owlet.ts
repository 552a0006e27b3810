// CTRE's converter is closed and under its own licence, so it is the user's copy that runs.
import { readdirSync } from "node:fs";
import { delimiter, isAbsolute, join } from "node:path";
import { dataPath } from "../../platform/data-folder.ts";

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
