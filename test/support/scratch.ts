import { mkdtempSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/** A new empty folder, removed when the test file ends. */
export const scratchFolder = () => mkdtempSync(join(process.env.PITSCOPE_HOME, "scratch-"));

export function scratchFile(name, contents) {
  const path = join(scratchFolder(), name);
  writeFileSync(path, contents);
  return path;
}
