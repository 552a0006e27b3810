import type { TranscodedFormat } from "../formats/contract.ts";
import { fileProblem } from "../platform/file-errors.ts";
import { Pacer } from "../platform/pacer.ts";
import type { ByteStore, FileChange } from "./byte-store.ts";
import { FileStore } from "./file-store.ts";
import { MemoryStore } from "./memory-store.ts";
import { type LogWarning, Warnings } from "./warnings.ts";

/** Files up to this size are transcoded about as quickly as the cache is written and checked. */
const UNCACHED_BYTES = 2 << 20;

type OnProgress = (fraction: number) => void;

/** The .wpilog that a file of another format stands for. It is empty until it has been prepared. */
export class TranscodedStore implements ByteStore {
  readonly key: string;
  warnings: LogWarning[] = [];
  readonly #format: TranscodedFormat;
  readonly #named: string;
  readonly #paths: string[];
  readonly #files: FileStore[] = [];
  readonly #options: Record<string, string>;
  readonly #closing = new AbortController();
  #preparing?: Promise<void>;
  #log?: ByteStore;

  constructor(format: TranscodedFormat, named: FileStore, options: Readonly<Record<string, string>>) {
    this.#format = format;
    this.#named = named.path;
    this.#options = Object.fromEntries(
      (format.options ?? []).filter((key) => key in options).map((key) => [key, options[key]]),
    );
    this.#paths = format.filesOf?.(named.path) ?? [named.path];
    for (const path of this.#paths) {
      try {
        this.#files.push(path === named.path ? named : new FileStore(path));
      } catch (error) {
        this.warnings.push({ kind: "companion", message: `${path} was left out: ${fileProblem(error)}` });
      }
    }
    this.key = JSON.stringify([format.name, format.version, this.#options, ...this.#files.map(({ key }) => key)]);
  }

  get size(): number {
    return this.#log?.size ?? 0;
  }

  prepare(onProgress: OnProgress = () => {}): Promise<void> {
    this.#preparing ??= this.#prepare(onProgress).catch((error) => {
      if (!this.#closing.signal.aborted) throw error;
    });
    return this.#preparing;
  }

  read(into: Uint8Array, position: number): boolean {
    if (this.#closing.signal.aborted) throw new Error("The log has been closed");
    return this.#log?.read(into, position) ?? into.length === 0;
  }

  change(): FileChange | undefined {
    if (this.#closing.signal.aborted) return undefined;
    const changes = this.#files.map((file) => file.change());
    if (changes.includes("rewritten")) return "rewritten";
    const hasNewCompanion = (this.#format.filesOf?.(this.#named).length ?? 1) > this.#paths.length;
    return hasNewCompanion || changes.includes("grown") ? "grown" : undefined;
  }

  close(): void {
    this.#closing.abort();
    for (const store of [...this.#files, this.#log]) store?.close();
  }

  async #prepare(onProgress: OnProgress): Promise<void> {
    const build = (write: (piece: Uint8Array) => void) => this.#transcode(write, onProgress);
    const isSmall = this.#files.reduce((sum, { size }) => sum + size, 0) <= UNCACHED_BYTES;
    if (isSmall && !this.#format.isSlow) {
      const memory = new MemoryStore();
      this.warnings.push(...(await build((piece) => memory.append(piece))));
      this.#log = memory;
    } else {
      const { cached } = await import("./cache/cache.ts");
      const { store, notes } = await cached(this.key, build);
      this.warnings.push(...notes);
      this.#log = store;
    }
    if (this.#closing.signal.aborted) this.#log.close();
  }

  async #transcode(write: (piece: Uint8Array) => void, progress: OnProgress): Promise<LogWarning[]> {
    const { transcode } = await this.#format.load();
    const { signal } = this.#closing;
    const [warnings, pacer] = [new Warnings(), new Pacer()];
    const warn = (kind: string, message: string): void => void warnings.add(kind, message);
    for await (const piece of transcode({ files: this.#files, options: this.#options, warn, progress, signal })) {
      if (piece.length > 0) write(piece);
      if (pacer.isDue) await pacer.pause();
      signal.throwIfAborted();
    }
    return warnings.list();
  }
}
