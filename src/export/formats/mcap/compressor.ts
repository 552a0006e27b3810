import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { workerFile } from "../../../platform/package-files.ts";

/** One thread compresses about as fast as messages are made, and a second keeps that from being the limit. */
const MOST_THREADS = 2;

export interface Compressed {
  records: Uint8Array;
  /** Of the bytes before they were compressed. */
  crc: number;
  /** The memory that they were in, to be used again. */
  spare: ArrayBuffer;
}

interface Lane {
  worker: Worker;
  waiting: { done(chunk: Compressed): void; fail(error: Error): void }[];
  failure?: Error;
}

/** Compresses chunks with zstd on other threads. */
export class Compressor {
  readonly #lanes: Lane[] = [];
  readonly #threads = Math.max(1, Math.min(MOST_THREADS, availableParallelism() - 1));
  #given = 0;

  /** Takes the buffer away. */
  compress({ buffer }: Buffer, length: number): Promise<Compressed> {
    const number = this.#given++ % this.#threads;
    this.#lanes[number] ??= startLane();
    const { worker, waiting, failure } = this.#lanes[number];
    if (failure) return Promise.reject(failure);
    worker.postMessage({ buffer, length }, [buffer as ArrayBuffer]);
    return new Promise((done, fail) => waiting.push({ done, fail }));
  }

  close(): Promise<unknown> {
    return Promise.all(this.#lanes.map(({ worker }) => worker.terminate()));
  }
}

function startLane(): Lane {
  const lane: Lane = { worker: new Worker(workerFile("zstd")), waiting: [] };
  const end = (error: Error): void => {
    lane.failure ??= error;
    for (const { fail } of lane.waiting.splice(0)) fail(error);
  };
  lane.worker.on("message", (chunk: Compressed) => lane.waiting.shift()?.done(chunk));
  lane.worker.on("error", end).on("exit", () => end(new Error("The thread that compresses has ended")));
  return lane;
}
