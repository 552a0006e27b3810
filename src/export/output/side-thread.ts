import { Worker } from "node:worker_threads";
import { workerFile } from "../../platform/package-files.ts";

/** A worker that answers each job in turn. It starts with the first. */
export class SideThread<Job, Result> {
  readonly #name: string;
  readonly #waiting: { done(result: Result): void; fail(error: Error): void }[] = [];
  #worker?: Worker;
  #failure?: Error;

  constructor(name: string) {
    this.#name = name;
  }

  /** The memory in `moved` is the thread's from now on. */
  run(job: Job, moved: ArrayBufferLike[]): Promise<Result> {
    if (this.#failure) return Promise.reject(this.#failure);
    this.#worker ??= this.#start();
    this.#worker.postMessage(job, moved as ArrayBuffer[]);
    return new Promise((done, fail) => this.#waiting.push({ done, fail }));
  }

  async close(): Promise<void> {
    await this.#worker?.terminate();
  }

  #start(): Worker {
    const end = (error: Error): void => {
      this.#failure ??= error;
      for (const { fail } of this.#waiting.splice(0)) fail(error);
    };
    return new Worker(workerFile(this.#name))
      .on("message", (result: Result) => this.#waiting.shift()?.done(result))
      .on("error", end)
      .on("exit", () => end(new Error("A thread of the export has ended")));
  }
}
