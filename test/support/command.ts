// Runs the built command, as a user's script would.
import { spawn, spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export const commandFile = fileURLToPath(new URL("../../dist/cli.js", import.meta.url));

export const pitscope = (...args) =>
  spawnSync(process.execPath, [commandFile, ...args], { encoding: "utf8", maxBuffer: 1 << 28 });

export function pitscopeJson(...args) {
  const { status, stdout, stderr } = pitscope(...args, "--json");
  if (status !== 0) throw new Error(`exit ${status}: ${stderr}`);
  return JSON.parse(stdout);
}

export const startPitscope = (args, options = {}) => spawn(process.execPath, [commandFile, ...args], options);
