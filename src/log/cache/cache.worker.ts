import { workerData } from "node:worker_threads";
import { type ArrangeJob, arrange } from "./arrange.ts";

const { job, reads, quietMs } = workerData as { job: ArrangeJob; reads: Int32Array; quietMs: number };
let seen = Atomics.load(reads, 0);

await arrange(job, () => {
  while (Atomics.load(reads, 0) !== seen) {
    seen = Atomics.load(reads, 0);
    Atomics.wait(reads, 0, seen, quietMs);
  }
});
