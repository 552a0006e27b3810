import { spawn, spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { describe } from "vitest";
import { findPython, pythonCommand } from "../../scripts/peers.mjs";

const python = findPython();
const python2027 = pythonCommand(2027);
if (!(python && python2027) && process.env.CI) throw new Error("CI needs RobotPy: run the tests with `npm test`");

export const describeWithPython = describe.skipIf(!python);
export const describeWithPython2027 = describe.skipIf(!python2027);

const peerScript = (name) => fileURLToPath(new URL(`../peers/${name}`, import.meta.url));
const env = () => ({ ...process.env, PYTHONUTF8: "1", PYTHONUNBUFFERED: "1" });

/** Runs a script of test/peers to its end, and returns what it printed. */
export function runPeer(name, ...args) {
  const options = { encoding: "utf8", maxBuffer: 1 << 28, env: env(), cwd: process.env.PITSCOPE_HOME };
  const { status, stdout, stderr } = spawnSync(python, [peerScript(name), ...args], options);
  if (status !== 0) throw new Error(`${name} ended with ${status}: ${stderr}`);
  return stdout;
}

export const startPeer = (name, ...args) =>
  spawn(python, [peerScript(name), ...args], { env: env(), cwd: process.env.PITSCOPE_HOME });

/** Starts a script of test/peers on RobotPy 2027. A robot program leaves files in the folder that it runs in. */
export const startPeer2027 = (name, cwd, ...args) =>
  spawn(python2027[0], [...python2027.slice(1), peerScript(name), ...args], { env: env(), cwd });
