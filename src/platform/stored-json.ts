import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { fileProblem } from "./file-errors.ts";
import { renameFile } from "./rename-file.ts";
import { readTextFile } from "./text-file.ts";

const MAX_STORED_BYTES = 16 << 20;

/** A JSON file of ours in the user's data folder. One that cannot be read is set aside, never overwritten. */
export class StoredJson<T> {
  readonly #path: string;
  readonly #parse: (json: unknown) => T;
  /** Why the file was last set aside, for the user. */
  problem?: string;
  #isStuck = false;

  /** `parse` checks the version and shape, migrates, and throws for what it cannot use. */
  constructor(path: string, parse: (json: unknown) => T) {
    this.#path = path;
    this.#parse = parse;
  }

  load(): T | undefined {
    if (!existsSync(this.#path)) return undefined;
    try {
      return this.#parse(JSON.parse(readTextFile(this.#path, MAX_STORED_BYTES)));
    } catch (error) {
      this.#setAside(fileProblem(error).replace(/\s+/g, " ").slice(0, 200));
      return undefined;
    }
  }

  /** Written beside the file and then renamed, so that a crash leaves the old one whole. */
  save(value: T): void {
    if (this.#isStuck) throw new Error(this.problem);
    mkdirSync(dirname(this.#path), { recursive: true });
    const temporary = `${this.#path}.${process.pid}.part`;
    writeFileSync(temporary, `${JSON.stringify(value, null, 2)}\n`);
    renameFile(temporary, this.#path);
  }

  #setAside(reason: string): void {
    const aside = `${this.#path}.${new Date().toISOString().replace(/\W/g, "")}.damaged`;
    try {
      renameFile(this.#path, aside);
      this.problem = `${this.#path} could not be read (${reason}), and was set aside as ${aside}`;
    } catch {
      this.#isStuck = true;
      this.problem = `${this.#path} could not be read (${reason}), so changes to it are not saved`;
    }
  }
}
