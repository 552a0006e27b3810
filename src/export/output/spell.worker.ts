import { parentPort } from "node:worker_threads";
import { type DraftPage, memoryOf, spell } from "./draft.ts";

parentPort?.on("message", (given: DraftPage) => {
  const page = spell(given);
  parentPort?.postMessage(page, memoryOf(page));
});
