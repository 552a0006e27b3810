// What the npm scripts share. They are JavaScript so that they run alike in every system's shell.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = dirname(dirname(fileURLToPath(import.meta.url)));

/** Runs a program in the project's root, and ends this script if it fails. */
export function run(program, args, options = {}) {
  const { status, error } = spawnSync(program, args, { cwd: root, stdio: "inherit", ...options });
  if (error) console.error(`${program}: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}

export const runNode = (script, ...args) => run(process.execPath, [script, ...args]);

/** The JavaScript file behind a package's command: Windows cannot spawn the wrappers in node_modules/.bin. */
export function commandOf(packageName, command) {
  const folder = join(root, "node_modules", packageName);
  const { bin } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  return join(folder, typeof bin === "string" ? bin : bin[command]);
}

const readJson = (...parts) => JSON.parse(readFileSync(join(root, ...parts), "utf8"));

function isInstalled([folder, { version, optional }]) {
  if (folder === "" || optional) return true;
  return existsSync(join(root, folder, "package.json")) && readJson(folder, "package.json").version === version;
}

export function installPackages() {
  if (Object.entries(readJson("package-lock.json").packages).every(isInstalled)) return;
  console.error("Installing packages...");
  const args = ["ci", "--include=dev", "--ignore-scripts", "--loglevel=error"];
  const npm = process.env.npm_execpath;
  if (npm) runNode(npm, ...args);
  else run("npm", args, { shell: process.platform === "win32" });
}
