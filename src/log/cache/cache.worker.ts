import { workerData } from "node:worker_threads";
import { watchActivity } from "../../platform/activity.ts";
import { type ArrangeJob, arrange } from "./arrange.ts";

const { job, activity } = workerData as { job: ArrangeJob; activity: Int32Array };
const waitMs = watchActivity(activity);
const never = new Int32Array(new SharedArrayBuffer(4));
// The engine's thread has just waited out all that happened until now.
waitMs();

await arrange(job, () => {
  for (let ms = waitMs(); ms > 0; ms = waitMs()) Atomics.wait(never, 0, 0, ms);
});
