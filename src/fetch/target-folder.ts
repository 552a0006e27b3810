import { lstat, open, readdir } from "node:fs/promises";
import { join } from "node:path";
import type { ReadAt } from "./robot-files.ts";
import { LOG_EXTENSION, type RobotLog } from "./robot-logs.ts";

/** On the name of a copy that has not yet reached the size that was listed. */
export const PART = ".part";

/** Records carry microseconds, so no two logs agree in both of these stretches. */
const HEAD_BYTES = 512;
const TAIL_BYTES = 1024;
/** Any log starts like any other, so less than this does not show that a file under another name is the same. */
const LEAST_EVIDENCE_BYTES = 32;

export interface LocalCopy {
  name: string;
  bytes: number;
  modifiedAt: number;
  head?: Buffer;
}

/** As Windows compares names, and without the mark of an unfinished copy. */
const keyOf = (name: string): string => (name.endsWith(PART) ? name.slice(0, -PART.length) : name).toLowerCase();

/**
 * The folder that logs are copied to. It needs no list of what was fetched: a copy is known by its contents,
 * because a robot renames a log while it is still growing, and may use a name again.
 */
export class TargetFolder {
  readonly path: string;
  /** All names in it, also of links and folders, which are never written through. */
  readonly #taken: Set<string>;
  readonly #unclaimed: Set<LocalCopy>;

  static async read(path: string): Promise<TargetFolder> {
    const names = await readdir(path).catch((error) => (error.code === "ENOENT" ? [] : Promise.reject(error)));
    const copies: LocalCopy[] = [];
    for (const name of names.filter((name) => LOG_EXTENSION.test(keyOf(name)))) {
      const stats = await lstat(join(path, name));
      if (stats.isFile()) copies.push({ name, bytes: stats.size, modifiedAt: Math.round(stats.mtimeMs / 1000) });
    }
    return new TargetFolder(path, names, copies);
  }

  private constructor(path: string, names: string[], copies: LocalCopy[]) {
    this.path = path;
    this.#taken = new Set(names.map((name) => name.toLowerCase()));
    this.#unclaimed = new Set(copies.sort((a, b) => b.bytes - a.bytes));
  }

  /** The finished copy of a log that has not changed since, which takes no reading to tell. */
  claimUnchanged({ name, bytes, modifiedAt }: RobotLog): LocalCopy | undefined {
    const copies = [...this.#unclaimed];
    return this.#claim(copies.find((c) => c.name === name && c.bytes === bytes && c.modifiedAt === modifiedAt));
  }

  /** The file that holds this log or its beginning, under its own name or under one that the robot no longer has. */
  async claimByContents(log: RobotLog, allLogs: RobotLog[], read: ReadAt): Promise<LocalCopy | undefined> {
    const robotNames = new Set(allLogs.map(({ name }) => keyOf(name)));
    const copies = [...this.#unclaimed];
    const namesakes = copies.filter(({ name }) => keyOf(name) === keyOf(log.name));
    const others = copies.filter(
      ({ name, bytes }) => !robotNames.has(keyOf(name)) && bytes >= LEAST_EVIDENCE_BYTES && bytes <= log.bytes,
    );
    let head: Buffer | undefined;
    for (const copy of [...namesakes, ...others]) {
      const shared = Math.min(copy.bytes, log.bytes);
      head ??= await read(0, Math.min(HEAD_BYTES, log.bytes));
      copy.head ??= await this.#readLocal(copy, 0, HEAD_BYTES);
      if (!head.subarray(0, shared).equals(copy.head.subarray(0, shared))) continue;
      const from = Math.max(HEAD_BYTES, shared - TAIL_BYTES);
      if (from >= shared) return this.#claim(copy);
      const tail = await read(from, shared - from);
      if (tail.equals(await this.#readLocal(copy, from, shared - from))) return this.#claim(copy);
    }
    return undefined;
  }

  /** Reserves the wanted name, or `NAME (2)` when another file has it. `own` is about to be given up. */
  reserve(wanted: string, own?: string): string {
    if (own !== undefined) this.#taken.delete(own.toLowerCase());
    for (let copy = 1; ; copy++) {
      const name = copy === 1 ? wanted : wanted.replace(LOG_EXTENSION, ` (${copy})$&`);
      const key = name.toLowerCase();
      if (this.#taken.has(key) || this.#taken.has(key + PART)) continue;
      this.#taken.add(key);
      return name;
    }
  }

  #claim(copy: LocalCopy | undefined): LocalCopy | undefined {
    if (copy) this.#unclaimed.delete(copy);
    return copy;
  }

  async #readLocal({ name }: LocalCopy, position: number, length: number): Promise<Buffer> {
    const file = await open(join(this.path, name));
    try {
      const { buffer, bytesRead } = await file.read(Buffer.alloc(length), 0, length, position);
      return buffer.subarray(0, bytesRead);
    } finally {
      await file.close();
    }
  }
}
