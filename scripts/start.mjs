// Installs, builds and opens the app. Arguments go to the command: `npm start -- match.wpilog`.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { installPackages, root, run, runNode } from "./project.mjs";

const electron = join(root, "node_modules", "electron");

/** Asked first, because on a pit's Wi-Fi the download would hang for minutes before it failed. */
async function canReachDownload() {
  const site = process.env.ELECTRON_MIRROR ?? "https://github.com/electron/electron/releases";
  const response = await fetch(site, { method: "HEAD", signal: AbortSignal.timeout(3000) }).catch(() => undefined);
  return response !== undefined;
}

async function installElectron() {
  if (existsSync(join(electron, "path.txt"))) return;
  if (await canReachDownload()) {
    console.error("Downloading Electron, once...");
    if (spawnSync(process.execPath, [join(electron, "install.js")], { stdio: "ignore" }).status === 0) return;
  }
  console.error("Electron could not be downloaded. `npx install-electron` tries again, and says why.");
}

installPackages();
runNode("scripts/build.mjs");
await installElectron();
// Ctrl-C is the command's to handle: it has recordings to finish.
process.on("SIGINT", () => {});
run(process.execPath, [join(root, "dist", "cli.js"), ...process.argv.slice(2)], { cwd: process.env.INIT_CWD ?? root });
