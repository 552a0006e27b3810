// Has logs' entries built on another thread, one at a time, and only while this one is idle.
import { setTimeout as sleep } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import { activity, watchActivity } from "../../platform/activity.ts";
import { cacheFolder, partialPath, remove } from "../../platform/cache-folder.ts";
import { workerFile } from "../../platform/package-files.ts";
import type { ArrangeJob } from "./arrange.ts";

let queue: Promise<unknown> = Promise.resolve();

async function runWorker(job: Omit<ArrangeJob, "partial">, signal: AbortSignal): Promise<void> {
  const partial = partialPath(cacheFolder());
  const worker = new Worker(workerFile("cache"), {
    workerData: { job: { ...job, partial }, activity },
    // Those of a program that uses the library may not suit a thread.
    execArgv: [],
    resourceLimits: { maxYoungGenerationSizeMb: 4 },
  });
  const [stop, tidy] = [() => void worker.terminate().then(tidy), (): void => remove(partial)];
  signal.addEventListener("abort", stop);
  process.once("exit", tidy);
  // However it fails, the log is still there to be read.
  await new Promise((resolve) =>
    worker
      .on("error", () => {})
      .on("exit", resolve)
      .unref(),
  );
  signal.removeEventListener("abort", stop);
  process.off("exit", tidy);
  tidy();
}

/** `jobNow` is asked when its turn has come, and may have no job by then. Nothing here keeps the process alive. */
export function buildWhenIdle(
  jobNow: () => Omit<ArrangeJob, "partial"> | undefined,
  signal: AbortSignal,
): Promise<void> {
  const done = queue.then(async () => {
    const waitMs = watchActivity(activity);
    for (let ms = waitMs(); ms > 0; ms = waitMs()) await sleep(ms, undefined, { ref: false, signal });
    const job = jobNow();
    if (job) await runWorker(job, signal);
  });
  queue = done.catch(() => {});
  return queue as Promise<void>;
}
