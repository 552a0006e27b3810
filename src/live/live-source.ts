import { EventEmitter } from "node:events";
import { join, resolve } from "node:path";
import { Worker } from "node:worker_threads";
import type { ByteStore } from "../log/byte-store.ts";
import { parseRobotAddress } from "../networktables/addresses.ts";
import { localUs } from "../networktables/server-clock.ts";
import { workerFile } from "../platform/package-files.ts";
import type { LinkMode, LiveStatus, SessionCommand, SessionMessage, SessionOptions, Tuned } from "./messages.ts";
import { recordingName, recordingsFolder } from "./recording-names.ts";
import { recordingWriter } from "./recording-start.ts";
import { TailStore } from "./tail-store.ts";

export type { LinkMode, LiveStatus };

export interface LiveSourceOptions {
  /** A team number, `host[:port]` or `sim`. */
  address: string;
  /** Is overwritten. By default, a new recording in the data folder, made when the robot first answers. */
  file?: string;
  /** Stays with every topic on a competition field too. */
  alwaysEverything?: boolean;
  /** For a source that is only recorded: `store` stays empty. */
  fileOnly?: boolean;
}

/**
 * A robot as a log that is still growing. The socket and the file belong to another thread, so no query can block them.
 * Emits "data" when `store` has grown, and "status" when `status` or `file` may have changed.
 */
export class LiveSource extends EventEmitter<{ data: []; status: [] }> {
  /** Changes when the recording is renamed after its match. */
  file: string;
  status: LiveStatus;
  /** Resolves once the recording is over and its file is closed. */
  readonly ended: Promise<void>;

  readonly #store = new TailStore();
  readonly #worker: Worker;

  readonly #tunings = new Map<number, (answer: Tuned | { error: string }) => void>();
  #lastTuning = 0;
  #clockOffsetUs: number | undefined;
  #nowUs = Number.NEGATIVE_INFINITY;
  #isClosing = false;
  #hasEnded = false;

  /** Throws when the address is none. */
  constructor({ address, file, alwaysEverything = false, fileOnly = false }: LiveSourceOptions) {
    super();
    const parsed = parseRobotAddress(address);
    const label = parsed.team ? `team ${parsed.team}` : address.trim();
    this.file = file === undefined ? join(recordingsFolder(), recordingName(new Date())) : resolve(file);
    this.status = {
      state: "connecting",
      detail: `looking for ${label}`,
      warnings: [],
      mode: "everything",
      modeIsAutomatic: false,
      onField: false,
      values: 0,
      isIncomplete: false,
    };
    this.#store.append(recordingWriter().take());
    const namesItself = file === undefined;
    const options: SessionOptions = {
      address: parsed,
      label,
      file: this.file,
      namesItself,
      alwaysEverything,
      fileOnly,
    };
    this.#worker = new Worker(workerFile("live"), {
      workerData: options,
      // A thread inherits Node's flags, and cannot start under this one, which a script using the library may have.
      execArgv: process.execArgv.some((flag) => flag.startsWith("--input-type")) ? [] : undefined,
      // The store reads through a descriptor that the thread opens, also after the thread has ended.
      trackUnmanagedFds: false,
      // Nothing there lives long, and by default V8 would let its young generation grow for minutes.
      resourceLimits: { maxYoungGenerationSizeMb: 8 },
    });
    this.#worker.on("message", (message: SessionMessage) => this.#receive(message));
    this.#worker.on("error", (error) => this.#fail(error));
    this.ended = new Promise<void>((done) => this.#worker.once("exit", () => done())).then(() => this.#end());
  }

  /** Holds the log's header from the start. It can still be read after `close`, until it is closed itself. */
  get store(): ByteStore {
    return this.#store;
  }

  /** The robot's present in stored time, which never goes back. Nothing before the first connection. */
  nowUs(): number | undefined {
    if (this.#clockOffsetUs === undefined) return undefined;
    if (!this.#hasEnded) this.#nowUs = Math.max(this.#nowUs, localUs() + this.#clockOffsetUs);
    return this.#nowUs;
  }

  setMode(mode: LinkMode): void {
    this.#command({ kind: "mode", mode });
  }

  /** Names the topics that are on screen. */
  watch(topics: string[]): void {
    this.#command({ kind: "watch", topics });
  }

  /** Sets a number, boolean or string on the robot from its text. */
  tune(topic: string, text: string): Promise<Tuned> {
    return new Promise((done, fail) => {
      const id = ++this.#lastTuning;
      this.#tunings.set(id, (answer) => ("error" in answer ? fail(new Error(answer.error)) : done(answer)));
      if (this.#hasEnded) this.#end();
      else this.#command({ kind: "tune", id, topic, text });
    });
  }

  /** Resolves once all that was received is in the file. */
  close(): Promise<void> {
    if (!this.#isClosing) this.#command({ kind: "close" });
    this.#isClosing = true;
    return this.ended;
  }

  #command(command: SessionCommand): void {
    this.#worker.postMessage(command);
  }

  #receive(message: SessionMessage): void {
    if (message.kind === "data") {
      this.#store.append(message.bytes);
      this.emit("data");
    } else if (message.kind === "written") {
      this.#store.noteWritten(message.extent);
    } else if (message.kind === "tuned") {
      this.#tunings.get(message.id)?.(message.answer);
      this.#tunings.delete(message.id);
    } else if (message.kind === "file") {
      this.file = message.path;
      if (message.descriptor !== undefined) this.#store.attach(message.descriptor);
      this.emit("status");
    } else {
      this.status = message.status;
      this.#clockOffsetUs = message.clockOffsetUs;
      this.emit("status");
    }
  }

  #fail(error: Error): void {
    const detail = `The recording stopped: ${error.message}`;
    const warnings = [detail, ...this.status.warnings];
    this.status = { ...this.status, state: "lost", detail, warnings, meter: undefined, isIncomplete: true };
    this.emit("status");
  }

  #end(): void {
    this.nowUs();
    this.#hasEnded = true;
    for (const answer of this.#tunings.values()) answer({ error: "The robot is not connected" });
    this.#tunings.clear();
  }
}
