// Installs, builds and opens the app. Arguments go to the command: `npm start -- match.wpilog`.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { installPackages, root, runNode } from "./project.mjs";

const electron = join(root, "node_modules", "electron");
const DOWNLOAD_MINUTES = 10;

/** Asked first, because on a pit's Wi-Fi, or behind its login page, the download would hang before it failed. */
async function canReachDownload() {
  const { version } = JSON.parse(readFileSync(join(electron, "package.json"), "utf8"));
  const site = process.env.ELECTRON_MIRROR ?? "https://github.com/electron/electron/releases/download/";
  const asking = fetch(`${site}v${version}/SHASUMS256.txt`, { signal: AbortSignal.timeout(3000) });
  return (await asking.then((response) => response.text()).catch(() => "")).includes(`electron-v${version}`);
}

async function installElectron() {
  if (existsSync(join(electron, "path.txt"))) return;
  if (await canReachDownload()) {
    console.error("Downloading Electron, once...");
    const options = { stdio: "ignore", timeout: DOWNLOAD_MINUTES * 60_000 };
    if (spawnSync(process.execPath, [join(electron, "install.js")], options).status === 0) return;
  }
  console.error("Electron could not be downloaded. `npx install-electron` tries again, and says why.");
}

installPackages();
runNode("scripts/build.mjs");
await installElectron();
// In this process, so that whatever stops npm reaches the command, which has recordings to finish.
process.chdir(process.env.INIT_CWD ?? root);
await import("../dist/cli.js");
