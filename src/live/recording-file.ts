import { constants, openSync } from "node:fs";
import { access, type FileHandle, open, rename } from "node:fs/promises";
import { dirname } from "node:path";
import { makeFolder } from "../platform/folders.ts";
import type { Extent } from "./messages.ts";
import { Salvage } from "./salvage.ts";
import { TAIL_BYTES } from "./tail-store.ts";

const WRITE_EVERY_MS = 200;
const RETRY_MS = 1000;
/** Against a laptop's battery running out. A crash of Pitscope alone loses nothing that was written. */
const SYNC_EVERY_MS = 5000;

export interface RecordingFileOptions {
  path: string;
  /** The file's first bytes, which are also the recording's. */
  header: Uint8Array;
  mayOverwrite: boolean;
  /** How much may wait for a disk that is full. */
  backlogBytes?: number;
  essentialIds: ReadonlySet<number>;
  /** Records that mark where a stretch that had to be left out begins, and where it ends. */
  gapStart(atUs: number): Uint8Array;
  gapEnd(atUs: number): Uint8Array;
  onFile(path: string, readDescriptor?: number): void;
  onWritten(extent: Extent): void;
  onProblem(): void;
}

interface Chunk {
  bytes: Uint8Array;
  position: number;
  atUs: number;
}

const isDiskFull = ({ code }: NodeJS.ErrnoException): boolean => ["ENOSPC", "EDQUOT", "EFBIG"].includes(code ?? "");
const exists = (path: string): Promise<boolean> =>
  access(path).then(
    () => true,
    () => false,
  );

/** Writes a recording without ever blocking its thread. Whatever happens to the disk, the file ends on a whole record. */
export class RecordingFile {
  /** Why writing fails at the moment. */
  problem: string | undefined;
  /** Something had to be left out. */
  isIncomplete = false;

  readonly #options: RecordingFileOptions;
  #path: string;
  #wantedPath: string | undefined;
  #handle: FileHandle | undefined;
  #size = 0;
  #position: number;
  #backlog: Chunk[] = [];
  #backlogBytes = 0;
  #salvage: Salvage | undefined;
  #timer: NodeJS.Timeout | undefined;
  #writing: Promise<void> | undefined;
  #syncing: Promise<unknown> | undefined;
  #syncedAt = performance.now();
  #isClosing = false;

  constructor(options: RecordingFileOptions) {
    this.#options = options;
    this.#path = options.path;
    this.#position = options.header.length;
    this.#schedule(0);
  }

  /** Takes whole records, and when they arrived in stored time. */
  append(bytes: Uint8Array, atUs: number): void {
    this.#backlog.push({ bytes, position: this.#position, atUs });
    this.#position += bytes.length;
    this.#backlogBytes += bytes.length;
    this.#schedule(WRITE_EVERY_MS);
  }

  /** Takes effect with a later write, and is tried again if Windows has the file locked. */
  renameTo(path: string): void {
    this.#wantedPath = path;
    this.#schedule(WRITE_EVERY_MS);
  }

  async close(): Promise<void> {
    this.#isClosing = true;
    clearTimeout(this.#timer);
    await this.#writing;
    await this.#flush();
    this.isIncomplete ||= this.problem !== undefined;
    await this.#handle?.datasync().catch(() => {});
    await this.#handle?.close().catch(() => {});
  }

  #schedule(delayMs: number): void {
    if (this.#timer || this.#isClosing) return;
    this.#timer = setTimeout(() => {
      this.#writing = this.#flush().then(() => {
        this.#timer = undefined;
        if (this.problem) this.#schedule(RETRY_MS);
        else if (this.#backlog.length > 0) this.#schedule(WRITE_EVERY_MS);
      });
    }, delayMs);
  }

  async #flush(): Promise<void> {
    const before = this.problem;
    try {
      this.#handle ??= await this.#create();
      if (this.#size === 0) await this.#write(this.#handle, this.#options.header, 0);
      await this.#writeBacklog(this.#handle);
      this.problem = undefined;
      await this.#rename();
    } catch (error) {
      this.problem = isDiskFull(error as Error) ? "the disk is full" : (error as Error).message;
      this.#shedBacklog();
    }
    if (this.problem !== before) this.#options.onProblem();
  }

  async #create(): Promise<FileHandle> {
    makeFolder(dirname(this.#path));
    for (let copy = 2; ; copy++) {
      try {
        const handle = await open(this.#path, this.#options.mayOverwrite ? "w" : "wx");
        this.#options.onFile(this.#path, openSync(this.#path, constants.O_RDONLY));
        return handle;
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
        this.#path = this.#options.path.replace(/(\.wpilog)?$/, `-${copy}$1`);
      }
    }
  }

  async #writeBacklog(handle: FileHandle): Promise<void> {
    if (this.#salvage) {
      const resumeUs = this.#backlog[0]?.atUs;
      const end = resumeUs === undefined ? [] : [this.#options.gapEnd(resumeUs)];
      await this.#write(handle, Buffer.concat([this.#salvage.bytes(), ...end]));
      this.#salvage = undefined;
    }
    const count = this.#backlog.length;
    if (count === 0) return;
    const bytes = Buffer.concat(this.#backlog.map((chunk) => chunk.bytes));
    await this.#write(handle, bytes, this.#backlog[0].position);
    this.#backlog.splice(0, count);
    this.#backlogBytes -= bytes.length;
    if (this.#syncing || performance.now() - this.#syncedAt < SYNC_EVERY_MS) return;
    this.#syncedAt = performance.now();
    this.#syncing = handle
      .datasync()
      .catch(() => {})
      .then(() => (this.#syncing = undefined));
  }

  /** All of the bytes or none. `position` is their place in the recording, if they have one. */
  async #write(handle: FileHandle, bytes: Uint8Array, position?: number): Promise<void> {
    try {
      for (let done = 0; done < bytes.length; ) {
        done += (await handle.write(bytes, done, bytes.length - done, this.#size + done)).bytesWritten;
      }
    } catch (error) {
      await handle.truncate(this.#size).catch(() => {});
      throw error;
    }
    if (position !== undefined) this.#options.onWritten({ position, filePosition: this.#size, length: bytes.length });
    this.#size += bytes.length;
  }

  /** The newest records go on waiting for the disk, and the oldest make room for them. */
  #shedBacklog(): void {
    while (this.#backlogBytes > (this.#options.backlogBytes ?? TAIL_BYTES / 2) && this.#backlog.length > 1) {
      const [{ bytes, atUs }] = this.#backlog.splice(0, 1);
      if (!this.#salvage) {
        this.#salvage = new Salvage(this.#options.essentialIds);
        this.#salvage.add(this.#options.gapStart(atUs));
      }
      this.#salvage.add(bytes);
      this.#backlogBytes -= bytes.length;
      this.isIncomplete = true;
    }
  }

  async #rename(): Promise<void> {
    const path = this.#wantedPath;
    if (path === undefined || path === this.#path || (await exists(path))) return;
    try {
      await rename(this.#path, path);
    } catch {
      return;
    }
    this.#path = path;
    this.#options.onFile(path);
  }
}
