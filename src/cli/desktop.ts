import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import { LAUNCH_FLAG, type Launch } from "../desktop/engine-messages.ts";
import { packageFile } from "../platform/package-files.ts";
import { decodeRequestOf } from "./decode-options.ts";
import { warn } from "./output.ts";
import { type ServeOptions, serve } from "./serving.ts";

/** An Electron that fails within this time did not start; one that fails later crashed. */
const STARTING_MS = 15_000;

/** Not `require("electron")`, which would start a download that a pit cannot finish. */
function findElectron(): string | undefined {
  try {
    const folder = dirname(createRequire(packageFile("package.json")).resolve("electron/package.json"));
    const binary = join(folder, "dist", readFileSync(join(folder, "path.txt"), "utf8"));
    return existsSync(binary) ? binary : undefined;
  } catch {
    return undefined;
  }
}

/** Runs the desktop app until it is closed. Returns why it could not start, or nothing. */
async function runElectron(launch: Launch): Promise<string | undefined> {
  const binary = process.env.PITSCOPE_ELECTRON ?? findElectron();
  if (!binary) return "its binary is not installed";
  if (process.platform === "linux" && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY)
    return "there is no display";
  // VS Code's terminals can set this, which would make Electron a plain Node.
  const { ELECTRON_RUN_AS_NODE: _, ...env } = process.env;
  const startedAt = performance.now();
  const args = [packageFile(), LAUNCH_FLAG + encodeURIComponent(JSON.stringify(launch))];
  const child = spawn(binary, args, { env, stdio: ["ignore", "inherit", "pipe"] });
  let lastWords = "";
  child.stderr.on("data", (text: Buffer) => {
    lastWords = (lastWords + text).slice(-2000);
  });
  const [code, signal] = await once(child, "close").catch((error) => [error.code]);
  if (code === 0) return undefined;
  const why = lastWords.trim().split("\n").at(-1) || `it ended with ${signal ?? code}`;
  if (performance.now() - startedAt > STARTING_MS) throw new Error(`The window closed unexpectedly: ${why}`);
  return why;
}

/** The desktop app, or else the same page in the browser. */
export async function openApp(sources: string[], options: ServeOptions): Promise<void> {
  const request = decodeRequestOf(options);
  const absolute = (paths: readonly string[] = []): string[] => paths.map((path) => resolve(path));
  const whyNot = await runElectron({
    sources: sources.map((source) => (existsSync(source) ? resolve(source) : source)),
    demo: options.demo,
    decoding: { ...request, schemaPaths: absolute(request.schemaPaths), pluginPaths: absolute(request.pluginPaths) },
  });
  if (whyNot === undefined) return;
  warn(`Electron cannot start (${whyNot}), so Pitscope opens in your browser.`);
  await serve(sources, options);
}
