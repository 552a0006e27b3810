import { open, utimes } from "node:fs/promises";
import { join } from "node:path";
import { makeFolder } from "../platform/folders.ts";
import { renameFile } from "../platform/rename-file.ts";
import type { ReadAt } from "./robot-files.ts";
import type { RobotLog } from "./robot-logs.ts";
import { type LocalCopy, PART, type TargetFolder } from "./target-folder.ts";

/** Every SFTP server answers a read of this size whole. */
const CHUNK_BYTES = 30 << 10;
/** Enough to fill Wi-Fi, whose round trips would otherwise set the pace. */
const CHUNKS_IN_FLIGHT = 24;

/** The names that a robot gives a log until it knows the date or the match. */
const PROVISIONAL_NAME = /^(FRC|WPILIB|akit|Log|REV)_(TBD_\w+|[\da-f_-]+)\.\w+$/i;

/** A finished copy under any other name was probably renamed by the user, and keeps that name. */
export const isUpToDate = (log: RobotLog, copy: LocalCopy): boolean =>
  copy.bytes >= log.bytes && !copy.name.endsWith(PART) && (copy.name === log.name || !PROVISIONAL_NAME.test(copy.name));

/** Strictly in order, so that whatever a cut leaves behind is the log's beginning. */
async function append(
  path: string,
  isNew: boolean,
  from: number,
  to: number,
  read: ReadAt,
  onBytes: OnBytes,
): Promise<void> {
  const file = await open(path, isNew ? "ax" : "a");
  const inFlight: Promise<Buffer>[] = [];
  try {
    for (let asked = from, have = from; have < to; ) {
      for (; asked < to && inFlight.length < CHUNKS_IN_FLIGHT; asked += CHUNK_BYTES) {
        const chunk = read(asked, Math.min(CHUNK_BYTES, to - asked));
        chunk.catch(() => {}); // Only the first failure is awaited.
        inFlight.push(chunk);
      }
      const bytes = (await inFlight.shift()) as Buffer;
      if (bytes.length < Math.min(CHUNK_BYTES, to - have)) throw new Error("it became shorter while it was copied");
      await file.appendFile(bytes);
      have += bytes.length;
      onBytes(bytes.length);
    }
  } finally {
    await file.close();
  }
}

type OnBytes = (count: number) => void;

/** Brings a log's copy up to date, fetching only what it lacks. Returns the copy's name. */
export async function copyLog(
  log: RobotLog,
  copy: LocalCopy | undefined,
  target: TargetFolder,
  read: ReadAt,
  onBytes: OnBytes,
): Promise<string> {
  const name = target.reserve(log.name, copy?.name);
  const workingPath = join(target.path, copy?.name ?? name + PART);
  makeFolder(target.path);
  await append(workingPath, copy === undefined, copy?.bytes ?? 0, log.bytes, read, onBytes);
  await utimes(workingPath, new Date(), log.modifiedAt);
  if (copy?.name !== name) renameFile(workingPath, join(target.path, name));
  return name;
}
