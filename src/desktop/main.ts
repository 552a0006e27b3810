// Electron's main process: one instance, one window, and an engine beside it.
import { existsSync, mkdirSync } from "node:fs";
import { resolve } from "node:path";
import { app, type BrowserWindow, dialog } from "electron";
import { dataPath } from "../platform/data-folder.ts";
import { LAUNCH_FLAG, type Launch } from "./engine-messages.ts";
import { EngineProcess } from "./engine-process.ts";
import { installMenu } from "./menu.ts";
import { createWindow } from "./window.ts";

/** The command passes all in one flag; the system passes a double-clicked log as it is. */
function launchOf(argv: string[]): Launch {
  const flag = argv.find((argument) => argument.startsWith(LAUNCH_FLAG));
  if (flag) return JSON.parse(decodeURIComponent(flag.slice(LAUNCH_FLAG.length)));
  const given = argv.slice(process.defaultApp ? 2 : 1).filter((argument) => !argument.startsWith("-"));
  const sources = given
    .filter((source) => source !== "demo")
    .map((source) => (existsSync(source) ? resolve(source) : source));
  return { sources, demo: given.includes("demo") };
}

function run(launch: Launch): void {
  let engine: EngineProcess | undefined;
  let window: BrowserWindow | undefined;
  const open = (more: Launch): void => {
    if (engine) engine.open(more);
    else launch.sources.push(...more.sources);
    if (window?.isMinimized()) window.restore();
    window?.focus();
  };
  app.on("second-instance", (_event, _argv, _folder, theirs) => open(theirs as Launch));
  app.on("open-file", (event, path) => {
    event.preventDefault();
    open({ sources: [path] });
  });
  app.on("window-all-closed", () => app.quit());
  app.once("will-quit", (event) => {
    event.preventDefault();
    window = undefined;
    void Promise.resolve(engine?.quit()).then(() => app.exit(0));
  });

  void app.whenReady().then(() => {
    installMenu((command) => window?.webContents.send("command", command));
    engine = new EngineProcess(launch)
      .on("ready", (url) => {
        // A page that did load reconnects by itself, and keeps its view.
        if (window && window.webContents.getURL() !== url) window.loadURL(url).catch(() => {});
        window ??= createWindow(url);
      })
      .on("problem", (message) => void dialog.showMessageBox({ type: "warning", title: "Pitscope", message }))
      .on("failed", () => {
        dialog.showErrorBox(
          "Pitscope",
          `Pitscope's engine keeps stopping. Your recordings are safe in ${dataPath("recordings")}.`,
        );
        app.exit(1);
      });
  });
}

// Before the lock, which lives in this folder.
mkdirSync(dataPath("window"), { recursive: true });
app.setPath("userData", dataPath("window"));
const launch = launchOf(process.argv);
if (app.requestSingleInstanceLock(launch)) run(launch);
else app.quit();
