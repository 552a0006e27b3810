// Electron's main process: one instance, one window, and an engine beside it.
import { mkdirSync } from "node:fs";
import { app, type BrowserWindow, dialog } from "electron";
import { dataPath } from "../platform/data-folder.ts";
import type { Launch } from "./engine-messages.ts";
import { EngineProcess } from "./engine-process.ts";
import { launchOf } from "./launch-arguments.ts";
import { installMenu } from "./menu.ts";
import { createWindow } from "./window.ts";

function run(launch: Launch): void {
  let engine: EngineProcess | undefined;
  let window: BrowserWindow | undefined;
  let engineUrl = "";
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
    void Promise.resolve(engine?.quit()).then(() => app.exit(0));
  });

  void app.whenReady().then(() => {
    installMenu((command) => window?.webContents.send("command", command));
    engine = new EngineProcess(launch)
      .on("ready", (url) => {
        engineUrl = url;
        window ??= createWindow(() => engineUrl).once("closed", () => (window = undefined));
        // A page that did load reconnects by itself, and keeps its view. One that fails to is loaded again next time.
        if (window.webContents.getURL() !== url) window.loadURL(url).catch(() => {});
      })
      .on("problem", (message) => {
        const options = { type: "warning", title: "Pitscope", message } as const;
        // Without a window to belong to, it would block this process on macOS.
        void (window ? dialog.showMessageBox(window, options) : dialog.showMessageBox(options));
      })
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
const launch = launchOf(process.argv, process.defaultApp === true);
if (app.requestSingleInstanceLock(launch)) run(launch);
else app.quit();
