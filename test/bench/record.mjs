// The CPU time of `pitscope record` against a client that only counts, side by side, each with a robot of its own.
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { promisify } from "node:util";
import { here, pitscope } from "./timing.mjs";

const TOPICS = 500;
const HERTZ = 50;
const TELLS_CPU = `import { isMainThread } from "node:worker_threads";
  if (isMainThread) process.on("exit", () => console.log(JSON.stringify(process.cpuUsage())));`;

/** Of the whole process: all its threads, and its start. */
async function cpuOf(commandFor) {
  const robot = spawn(process.execPath, [here("load-robot.mjs"), TOPICS, HERTZ], {
    stdio: ["pipe", "pipe", "inherit"],
  });
  try {
    const [node, ...args] = commandFor((await once(createInterface(robot.stdout), "line"))[0]);
    const preload = ["--import", `data:text/javascript,${encodeURIComponent(TELLS_CPU)}`];
    const [said, usage] = (await promisify(execFile)(node, [...preload, ...args])).stdout.trim().split("\n");
    const { user, system } = JSON.parse(usage);
    return { seconds: (user + system) / 1e6, values: Number(/(\d+) values/.exec(said)[1]) };
  } finally {
    robot.kill();
  }
}

export default async function ({ scratchFolder }) {
  const rows = [];
  for (const seconds of ["10", "60"]) {
    const out = join(scratchFolder, `record-${seconds}.wpilog`);
    const [ours, bare] = await Promise.all([
      cpuOf((port) => pitscope("record", `127.0.0.1:${port}`, "--out", out, "--seconds", seconds)),
      cpuOf((port) => [process.execPath, here("count-values.mjs"), port, seconds]),
    ]);
    // For each value, so that a client that connects late gains nothing.
    const ratio = ours.seconds / ours.values / (bare.seconds / bare.values);
    rows.push({
      work: `\`record\`, ${TOPICS} topics at ${HERTZ} Hz for ${seconds} s`,
      measured: `${ratio.toFixed(2)} times the CPU of a client that only counts (${ours.seconds.toFixed(2)} s against ${bare.seconds.toFixed(2)} s)`,
      target: "2 times",
      holds: ratio <= 2,
    });
  }
  return rows;
}
