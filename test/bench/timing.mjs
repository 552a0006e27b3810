// Times whole processes against each other.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export const here = (path) => fileURLToPath(new URL(path, import.meta.url));
export const pitscope = (...args) => [process.execPath, here("../../dist/cli.js"), ...args];
export const floor = (log) => [process.execPath, here("walk-log.mjs"), log];

export function run([program, ...args]) {
  const started = performance.now();
  const { status, stdout, stderr } = spawnSync(program, args, { encoding: "utf8", maxBuffer: 1 << 30 });
  if (status !== 0) throw new Error(`${args.join(" ")} failed: ${stderr}`);
  return { seconds: (performance.now() - started) / 1000, stdout, stderr };
}

/** Each command's median time in seconds. They take turns, so that a busy moment costs them alike. */
export function race(commands, rounds) {
  const times = Array.from({ length: rounds }, () => commands.map((command) => run(command).seconds));
  return commands.map((_, i) => times.map((round) => round[i]).sort((a, b) => a - b)[rounds >> 1]);
}

/** A Node command's output and its peak resident memory, from a run that is not timed. */
export function runWeighed([node, ...args]) {
  const { stdout, stderr } = run([node, "--require", here("peak-memory.cjs"), ...args]);
  return { stdout, megabytes: Math.round(Number(/peak kB: (\d+)\s*$/.exec(stderr)[1]) / 1000) };
}
