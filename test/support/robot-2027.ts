// Real robot programs on RobotPy 2027, in simulation. Use them inside `describeWithPython2027`.
import { once } from "node:events";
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
