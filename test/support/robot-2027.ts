// Real robot programs on RobotPy 2027, in simulation. Use them inside `describeWithPython2027`.
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { onTestFinished, vi } from "vitest";
import { freePort } from "./ports.ts";
import { startPeer2027 } from "./python.ts";
import { scratchFolder } from "./scratch.ts";

async function startProgram(script) {
  const [port, folder] = [await freePort(), scratchFolder()];
  const child = startPeer2027(script, folder, String(port));
  const closed = once(child, "close");
  let stderr = "";
  child.stderr.on("data", (text) => (stderr += text));
  onTestFinished(async () => {
    child.kill("SIGKILL");
    await closed;
  });
  return { port, folder, child, closed, failure: () => new Error(`${script} ended with ${child.exitCode}: ${stderr}`) };
}

/** See test/peers/tunable_robot_2027.py. */
export async function startTunableRobot() {
  const { port, child, failure } = await startProgram("tunable_robot_2027.py");
  let read: Record<string, unknown> | undefined;
  createInterface(child.stdout).on("line", (line) => {
    if (line.startsWith("reads ")) read = JSON.parse(line.slice(6));
  });
  await vi.waitUntil(() => read || child.exitCode !== null, { timeout: 40_000 });
  if (!read) throw failure();
  return {
    address: `127.0.0.1:${port}`,
    /** What the program itself reads of each tunable. */
    reads: () => read,
    /** Stops the program's loop. Its server goes on. */
    async hang() {
      child.stdin.write("hang\n");
      await vi.waitUntil(() => read.hung, { timeout: 20_000 });
    },
  };
}

/**
 * The robot's own log of CASJ's qualification match 28, as red 2, in about 2 s. In seconds from `startUs`:
 *
 * - 1: the field attaches. 3 to 5: autonomous. 6 to 9 and 9.6 to 11: teleop. 12 to 13: utility. 15: the end.
 * - 9 to 9.6: disabled. The program asks for a lost Driver Station, which the simulator does not show.
 * - 7 to 7.4: the hub reads 6.5 V. 7 to 8, and from 4 on: two alerts, which reach no log.
 * - 8.2 to 8.34: one loop overruns, logs "shot 1 fired", reports an error and reads a missing joystick.
 * - Throughout, the pose goes round (0, 0), 3 m by 2 m, with targets at (1, 1) and (-2, 1). Nothing is tuned.
 *
 * The date is the present one. Call it inside a test.
 */
export async function writeMatchLog2027() {
  const { folder, child, closed, failure } = await startProgram("match_robot_2027.py");
  let stdout = "";
  child.stdout.on("data", (text) => (stdout += text));
  await closed;
  const started = /^started (\d+)/m.exec(stdout);
  if (!started) throw failure();
  const name = readdirSync(folder).find((each) => each.endsWith(".wpilog"));
  return { path: join(folder, name), startUs: Number(started[1]) };
}
