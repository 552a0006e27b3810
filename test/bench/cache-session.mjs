// A program that keeps a log open through the library. Prints its times in seconds, as JSON.
//   cache-session.mjs LOG cached|uncached FIRST_PATH FURTHER_PATH...
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { openLog } from "../../dist/index.js";

const [file, mode, firstPath, ...furtherPaths] = process.argv.slice(2);

async function timed(work) {
  const started = performance.now();
  const { timesUs, values } = await work();
  const seconds = (performance.now() - started) / 1000;
  return { seconds, answer: [timesUs.length, timesUs.at(-1), values.reduce((sum, value) => sum + (value || 0), 0)] };
}

let log;
async function open() {
  log = await openLog(file);
  return log.signal(firstPath);
}

const cache = join(process.env.PITSCOPE_HOME, "cache");
const isReady = () => existsSync(cache) && readdirSync(cache).some((name) => name.endsWith(".entry"));

const openedAt = performance.now();
const first = await timed(open);
if (mode === "cached") {
  while (!isReady()) {
    if (performance.now() - openedAt > 100_000 * first.seconds) throw new Error("No cache was built");
    await sleep(20);
  }
  // The entry is taken up when its thread has ended.
  await sleep(100);
}
const readySeconds = (performance.now() - openedAt) / 1000;
const megabytes = process.resourceUsage().maxRSS / 1000;
const further = [];
for (const path of furtherPaths) further.push(await timed(() => log.signal(path)));
await log.close();
const again = await timed(open);
await log.close();
console.log(JSON.stringify({ first, readySeconds, further, again, megabytes }));
