import { readdir, stat, statfs, unlink } from "node:fs/promises";
import { join } from "node:path";
import { z } from "zod";
import { dataPath } from "../platform/data-folder.ts";
import { fileProblem } from "../platform/file-errors.ts";
import { StoredJson } from "../platform/stored-json.ts";
import { recordingsFolder } from "./recording-names.ts";

export const budgetShape = z.object({ bytes: z.number().positive(), deletesOldest: z.boolean() });
const budgetFile = budgetShape.extend({ version: z.literal(1) });

type Budget = z.infer<typeof budgetShape>;

interface ShelvedRecording {
  name: string;
  path: string;
  bytes: number;
  modifiedAt: number;
  isBeingWritten: boolean;
}

interface ShelfReport {
  folder: string;
  recordings: ShelvedRecording[];
  totalBytes: number;
  budget: Budget;
  warning?: string;
}

const DEFAULT_BUDGET: Budget = { bytes: 10e9, deletesOldest: false };
const WARN_AT = 0.8;
const LOW_DISK_BYTES = 1e9;
/** Another Pitscope may still be writing a file this fresh. */
const FRESH_MS = 60_000;
/** A log that the user put in the folder, or renamed, is theirs to delete. */
const OWN_NAME = /^Pitscope_\d{4}-/;

const gigabytes = (bytes: number): string => `${Number((bytes / 1e9).toPrecision(2))} GB`;

/** The recordings in the user's data folder, and the budget for them. */
export class RecordingShelf {
  readonly #folder = recordingsFolder();
  readonly #stored = new StoredJson(dataPath("recording-budget.json"), (json) => budgetFile.parse(json));
  readonly #use: (path: string) => "writing" | "reading" | undefined;

  /** `use` tells what this Pitscope is doing with a file. */
  constructor(use: (path: string) => "writing" | "reading" | undefined) {
    this.#use = use;
  }

  setBudget(budget: Budget): void {
    this.#stored.save({ version: 1, ...budget });
  }

  async report(): Promise<ShelfReport> {
    const budget = budgetShape.parse(this.#stored.load() ?? DEFAULT_BUDGET);
    const recordings = await this.#list();
    const totalBytes = recordings.reduce((sum, { bytes }) => sum + bytes, 0);
    return { folder: this.#folder, recordings, totalBytes, budget, warning: await this.#warning(totalBytes, budget) };
  }

  async delete(name: string): Promise<void> {
    const recording = (await this.#list()).find((candidate) => candidate.name === name);
    if (!recording) throw new Error(`There is no recording ${name}`);
    if (this.#use(recording.path)) throw new Error(`${name} is open: close it first`);
    await unlink(recording.path).catch((error) => {
      throw new Error(`Cannot delete ${name}: ${fileProblem(error)}`);
    });
  }

  /** Deletes nothing unless the user chose that. */
  async keepWithinBudget(): Promise<void> {
    const { recordings, totalBytes, budget } = await this.report();
    let excess = budget.deletesOldest ? totalBytes - budget.bytes : 0;
    for (const { name, path, bytes, modifiedAt } of recordings.toReversed()) {
      if (excess <= 0) return;
      if (this.#use(path) || !OWN_NAME.test(name) || Date.now() - modifiedAt < FRESH_MS) continue;
      excess -= await unlink(path).then(
        () => bytes,
        () => 0,
      );
    }
  }

  async #list(): Promise<ShelvedRecording[]> {
    const names = await readdir(this.#folder).catch(() => []);
    const described = names
      .filter((name) => name.toLowerCase().endsWith(".wpilog"))
      .map(async (name) => {
        const path = join(this.#folder, name);
        // It may have been renamed after its match this very moment.
        const stats = await stat(path).catch(() => undefined);
        const isBeingWritten = this.#use(path) === "writing";
        return stats?.isFile() ? [{ name, path, bytes: stats.size, modifiedAt: stats.mtimeMs, isBeingWritten }] : [];
      });
    return (await Promise.all(described)).flat().sort((a, b) => b.modifiedAt - a.modifiedAt);
  }

  async #warning(totalBytes: number, { bytes, deletesOldest }: Budget): Promise<string | undefined> {
    const disk = await statfs(this.#folder).catch(() => undefined);
    const freeBytes = disk ? disk.bavail * disk.bsize : Infinity;
    if (freeBytes < LOW_DISK_BYTES) return `The disk for recordings has only ${gigabytes(freeBytes)} left`;
    if (totalBytes < bytes * (deletesOldest ? 1.05 : WARN_AT)) return undefined;
    const share = `${Math.floor((100 * totalBytes) / bytes)}% of their budget of ${gigabytes(bytes)}`;
    return `Recordings take ${share}. Recording goes on: delete some, or raise the budget`;
  }
}
