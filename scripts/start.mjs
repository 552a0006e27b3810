// Installs, builds and opens the app. Arguments go to the command: `npm start -- match.wpilog`.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { networkSettings } from "./electron-advice.mjs";
import { installPackages, root, runNode } from "./project.mjs";

const electron = join(root, "node_modules", "electron");

/** A failure is told, and the page then opens in the browser. Node reads its certificates only as it starts. */
function installElectron() {
  if (existsSync(join(electron, "path.txt"))) return;
  const env = { ...process.env, ...networkSettings(process.env) };
  spawnSync(process.execPath, [join(root, "scripts/install-electron.mjs"), electron], { env, stdio: "inherit" });
}

installPackages();
runNode("scripts/build.mjs");
installElectron();
// In this process, so that whatever stops npm reaches the command, which has recordings to finish.
process.chdir(process.env.INIT_CWD ?? root);
await import("../dist/cli.js");
