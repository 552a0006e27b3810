// Opens the built page in a real Chromium, for the screenshots and the benchmark.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { chromium } from "playwright-core";
import { BROWSER_ARGUMENTS } from "./browser-arguments.mjs";
import { findBrowser } from "./peers.mjs";
import { root } from "./project.mjs";

export function launchBrowser() {
  const executablePath = findBrowser();
  if (!executablePath) throw new Error("No Chrome, Edge or Chromium was found. `npm test` gets one.");
  return chromium.launch({ executablePath, args: BROWSER_ARGUMENTS });
}

/** Starts a Node program, and waits for the first line that it prints. */
export async function startProgram(args, env = {}) {
  const child = spawn(process.execPath, args, { env: { ...process.env, ...env }, stdio: ["pipe", "pipe", "pipe"] });
  const exited = once(child, "exit");
  let stderr = "";
  child.stderr.on("data", (text) => (stderr += text));
  const [line] = await Promise.race([once(createInterface(child.stdout), "line"), exited.then(() => [])]);
  if (!line) throw new Error(`${args[0]} ended: ${stderr}`);
  const stop = async () => {
    child.kill();
    await exited;
  };
  return { line, child, stop };
}

/** Runs `pitscope serve` with `home` as its data folder. */
export async function serve(args, home) {
  const command = [join(root, "dist/cli.js"), "serve", ...args, "--port", "0", "--no-open"];
  const { line, ...engine } = await startProgram(command, { PITSCOPE_HOME: home });
  return { url: line, ...engine };
}
