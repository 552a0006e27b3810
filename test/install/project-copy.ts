import { execFile } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { root } from "../../scripts/project.mjs";
import { scratchFolder } from "../support/scratch.ts";

export const run = async (program, args, options) => (await promisify(execFile)(program, args, options)).stdout;

/** Under a name such as Windows users have. */
export function emptyFolder() {
  const folder = join(scratchFolder(), "Zoé's robot");
  mkdirSync(folder);
  return folder;
}

const NOT_IN_A_CLONE = /^(\.git|\.venv.*|\.cache|node_modules|dist|release|test|test-results)$/;

/** The project as it is now, so that building it cannot disturb the other tests. `more` adds ignored folders. */
export function copyProject(folder, more = []) {
  const cloned = readdirSync(root).filter((name) => !NOT_IN_A_CLONE.test(name));
  for (const path of [...cloned, ...more].filter((path) => existsSync(join(root, path)))) {
    cpSync(join(root, path), join(folder, path), { recursive: true, dereference: true });
  }
  return folder;
}
