import { existsSync, readdirSync, rmdirSync, rmSync, statSync } from "node:fs";
import { basename, dirname, extname, join, resolve } from "node:path";
import { makeFolder } from "../../platform/folders.ts";
import { renameFile } from "../../platform/rename-file.ts";
import type { ExportFormat } from "../request.ts";
import { uniqueNames } from "../unique-names.ts";
import { identitiesOf, partialPathIn, targetOf, writing } from "./target.ts";

const PARTITION = "log=";
const PART = "data.parquet";

/** As Hive escapes a partition's value, which DuckDB, Arrow and Spark all undo. */
const escaped = (name: string): string =>
  name.replace(/[^\p{L}\p{N}_.-]|\.$/gu, (text) =>
    Buffer.from(text).toString("hex").toUpperCase().replace(/../g, "%$&"),
  );

const visibleIn = (folder: string): string[] =>
  existsSync(folder) ? readdirSync(folder).filter((name) => !/^[._]|^(thumbs\.db|desktop\.ini)$/i.test(name)) : [];

/** The exports of several logs: a Parquet data set with a partition for each, or else a file for each. */
export class OutputFolder {
  /** By log: where to write its export, from where `commit` takes it. */
  readonly staged: Record<string, string>;
  readonly #folder: string;
  readonly #staging: string;
  readonly #targets: Map<string, string>;
  readonly #isDataSet: boolean;
  readonly #isNew: boolean;

  constructor(folder: string, logs: readonly string[], format: ExportFormat) {
    this.#folder = resolve(folder);
    this.#isDataSet = format === "parquet";
    this.#isNew = !existsSync(this.#folder);
    this.#staging = partialPathIn(this.#folder);
    writing(folder, () => {
      if (!this.#isNew && !statSync(this.#folder).isDirectory())
        throw new Error("it is a file, and several logs need a folder");
      if (this.#isDataSet) this.#partitions();
    });
    const stems = logs.map((log) => basename(log, /^\.[a-z]+$/i.test(extname(log)) ? extname(log) : ""));
    const names = uniqueNames(stems, { keyOf: (name) => name.toLowerCase() });
    const sources = identitiesOf(logs);
    const targets = names
      .map((name) => join(folder, this.#isDataSet ? join(PARTITION + escaped(name), PART) : `${name}.${format}`))
      .map((path) => writing(path, () => targetOf(path, sources)));
    this.#targets = new Map(logs.map((log, i) => [log, targets[i]]));
    this.staged = Object.fromEntries(logs.map((log, i) => [log, join(this.#staging, `${names[i]}.partial`)]));
    writing(folder, () => makeFolder(this.#staging));
  }

  /** A data set is replaced whole, so that no log of an earlier export stays in it. */
  commit(logs: readonly string[]): void {
    writing(this.#folder, () => {
      for (const partition of this.#isDataSet ? this.#partitions() : []) rmSync(partition, { recursive: true });
      for (const log of logs) {
        const target = this.#targets.get(log) as string;
        makeFolder(dirname(target));
        renameFile(this.staged[log], target);
      }
    });
  }

  /** Removes whatever was not committed. */
  close(): void {
    rmSync(this.#staging, { recursive: true, force: true, maxRetries: 3 });
    if (this.#isNew && existsSync(this.#folder) && readdirSync(this.#folder).length === 0) rmdirSync(this.#folder);
  }

  /** Throws if the folder holds anything else. */
  #partitions(): string[] {
    return visibleIn(this.#folder).map((name) => {
      const path = join(this.#folder, name);
      const isOurs =
        name.startsWith(PARTITION) && readdirSync(path).every((file) => file === PART || file === ".DS_Store");
      if (!isOurs) throw new Error(`a data set needs a folder of its own, and this one holds ${name}`);
      return path;
    });
  }
}
