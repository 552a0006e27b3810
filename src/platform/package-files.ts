import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

function findRoot(): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, "package.json")) && dirname(folder) !== folder) folder = dirname(folder);
  return folder;
}

/** A file that ships with Pitscope, found alike from the source and from the bundle. */
export const packageFile = (...parts: string[]): string => join(findRoot(), ...parts);

/** The built form of `NAME.worker.ts`. */
export const workerFile = (name: string): string => packageFile("dist", `${name}.worker.js`);

export const packageVersion = (): string => JSON.parse(readFileSync(packageFile("package.json"), "utf8")).version;
