// Where an export may be written.
import { randomBytes } from "node:crypto";
import { existsSync, realpathSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileProblem } from "../../platform/file-errors.ts";

/** Hidden, so that nothing takes it for a log or a part of a data set. */
export const partialPathIn = (folder: string): string =>
  join(folder, `.pitscope-${randomBytes(6).toString("hex")}.partial`);

/** Some of Windows' virtual drives cannot say how a name is really spelled. */
function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return realpathSync(path);
  }
}

/** What tells these files from others, through links and in any case. Some file systems number every file 0. */
export function identitiesOf(paths: readonly string[]): Set<string> {
  return new Set(
    paths.filter(existsSync).flatMap((path) => {
      const { dev, ino } = statSync(path, { bigint: true });
      const isCaseless = process.platform === "win32";
      return [isCaseless ? realPath(path).toLowerCase() : realPath(path), ...(ino === 0n ? [] : [`${dev}:${ino}`])];
    }),
  );
}

/** Where the bytes will go: a link is followed, not replaced. Throws why they must not. */
export function targetOf(given: string, sources: ReadonlySet<string>): string {
  // The name that is checked is the one that is written: `missing/../log` does not exist, but resolves to the log.
  const path = resolve(given);
  const existing = statSync(path, { throwIfNoEntry: false });
  if (!existing) return path;
  if (!existing.isFile()) throw new Error(existing.isDirectory() ? "it is a folder" : "it is not a regular file");
  if ([...identitiesOf([path])].some((identity) => sources.has(identity)))
    throw new Error("it is a source, which is never overwritten");
  return realPath(path);
}

export const writeFailure = (path: string, error: unknown): Error =>
  new Error(`Cannot write ${path}: ${fileProblem(error)}`, { cause: error });

export function writing<T>(path: string, operation: () => T): T {
  try {
    return operation();
  } catch (error) {
    throw writeFailure(path, error);
  }
}
