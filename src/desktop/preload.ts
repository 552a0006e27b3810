import { contextBridge, ipcRenderer, webUtils } from "electron";
import type { DesktopBridge } from "../server/protocol/index.ts";

const bridge: DesktopBridge = {
  chooseLogs: (startIn, wantsFolders) => ipcRenderer.invoke(wantsFolders ? "choose-folders" : "choose-logs", startIn),
  chooseSavePath: (suggestedName) => ipcRenderer.invoke("choose-save-path", suggestedName),
  pathOf: (file) => webUtils.getPathForFile(file as File),
  onCommand: (listener) => void ipcRenderer.on("command", (_, command) => listener(command)),
};

contextBridge.exposeInMainWorld("pitscopeDesktop", bridge);
