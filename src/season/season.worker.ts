import { parentPort, workerData } from "node:worker_threads";
import { loadDecodeSettings } from "../recording/decoding/load-settings.ts";
import type { LogJob, LogToOpen, SeasonWork } from "./season.ts";
import { workOnLog } from "./season.ts";

type AnyJob = LogJob<unknown, unknown>;

const jobs = import.meta.glob<AnyJob>("./jobs/*.ts", { eager: true, import: "default" });
const work: SeasonWork = workerData;
const job = Object.values(jobs).find(({ name }) => name === work.job);
if (!job) throw new Error(`There is no job called ${work.job}`);
const settings = await loadDecodeSettings(work.decoding);

parentPort?.on("message", async (log: LogToOpen) =>
  parentPort?.postMessage(await workOnLog(job, log, work.params, { settings })),
);
parentPort?.postMessage("ready");
