import { type Dirent, existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { onePerLog, seasonOf } from "../formats/log-files.ts";
import { globMatcher, isGlob } from "../platform/glob.ts";

/** So that a whole disk, named by mistake, is refused and not searched. */
const MOST_FOLDERS = 10_000;

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).filter(({ name }) => !name.startsWith("."));
  } catch {
    return [];
  }
}

/** Paths below a folder, with `/` between their steps. Hidden files, and folders that may not be read, are passed over. */
function filesBelow(top: string, depth: number): string[] {
  const [files, folders] = [[] as string[], [{ prefix: "", depth }]];
  for (const { prefix, depth: left } of folders) {
    for (const entry of entriesOf(join(top, prefix))) {
      if (!entry.isDirectory()) files.push(prefix + entry.name);
      else if (left > 1) folders.push({ prefix: `${prefix}${entry.name}/`, depth: left - 1 });
    }
    if (folders.length > MOST_FOLDERS)
      throw new Error(`${top} holds more than the limit of ${MOST_FOLDERS} folders: name the one that has the logs`);
  }
  return files;
}

/** Windows' shells leave globs to the program, and its file names have no case. */
function matchGlob(glob: string): string[] {
  const isWindows = process.platform === "win32";
  const pattern = isWindows ? glob.replaceAll("\\", "/") : glob;
  const baseEnd = pattern.lastIndexOf("/", pattern.indexOf("*")) + 1;
  const [base, rest] = [pattern.slice(0, baseEnd), pattern.slice(baseEnd)];
  const fold = (text: string): string => (isWindows ? text.toLowerCase() : text);
  const matches = globMatcher(fold(rest));
  const files = filesBelow(base || ".", rest.includes("**") ? Infinity : rest.split("/").length);
  const matched = files.filter((path) => matches(fold(path))).map((path) => join(base, path));
  return rest.endsWith("*") ? seasonOf(matched) : matched;
}

/** Whether an argument may stand for several logs. */
export const isLogSet = (argument: string): boolean =>
  existsSync(argument) ? statSync(argument).isDirectory() : isGlob(argument);

/** The logs that files, folders and globs stand for, each once. Throws for a folder or glob that has none. */
export function findLogs(given: readonly string[]): string[] {
  const logs = given.flatMap((argument) => {
    if (!isLogSet(argument)) return [argument];
    const inFolder = (): string[] => seasonOf(filesBelow(argument, Infinity).map((path) => join(argument, path)));
    const found = existsSync(argument) ? inFolder() : matchGlob(argument);
    if (found.length === 0) throw new Error(`There is no log in ${argument}`);
    return found.sort();
  });
  return onePerLog(logs);
}
