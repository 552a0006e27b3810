// A program that keeps a log open through the library. Prints its times in seconds, as JSON.
//   cache-session.mjs LOG IDLE_SECONDS FIRST_PATH FURTHER_PATH...
import { setTimeout as sleep } from "node:timers/promises";
import { openLog } from "../../dist/index.js";

const [file, idleSeconds, firstPath, ...furtherPaths] = process.argv.slice(2);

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

const first = await timed(open);
if (idleSeconds > first.seconds) await sleep(1000 * (idleSeconds - first.seconds));
const megabytes = process.resourceUsage().maxRSS / 1000;
const further = [];
for (const path of furtherPaths) further.push(await timed(() => log.signal(path)));
await log.close();
const again = await timed(open);
await log.close();
console.log(JSON.stringify({ first, further, again, megabytes }));
