import { BrowserWindow, dialog, type IpcMainInvokeEvent, ipcMain, nativeTheme } from "electron";
import { packageFile } from "../platform/package-files.ts";

const LOG_FILTERS = [
  { name: "Robot logs", extensions: ["wpilog", "zcmlog", "lcmlog"] },
  { name: "All files", extensions: ["*"] },
];

/** The one window. It can show the engine's page, and nothing else. */
export function createWindow(url: string): BrowserWindow {
  const window = new BrowserWindow({
    width: 1366,
    height: 768,
    minWidth: 720,
    minHeight: 480,
    title: "Pitscope",
    icon: packageFile("resources", "icon.png"),
    backgroundColor: nativeTheme.shouldUseDarkColors ? "#14171c" : "#ffffff",
    webPreferences: {
      preload: packageFile("dist", "preload.cjs"),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      // It would download its dictionaries, and a pit has no internet.
      spellcheck: false,
    },
  });
  const { webContents } = window;
  const isOurs = (address = ""): boolean => address.startsWith(`${new URL(url).origin}/`);
  webContents.setWindowOpenHandler(() => ({ action: "deny" }));
  webContents.on("will-navigate", (event) => isOurs(event.url) || event.preventDefault());
  webContents.session.setPermissionRequestHandler((_, permission, allow) =>
    allow(permission === "clipboard-sanitized-write"),
  );
  webContents.on("render-process-gone", (_, { reason }) => reason === "clean-exit" || webContents.reload());

  const handle = (channel: string, answer: (argument: unknown) => Promise<unknown>): void =>
    ipcMain.handle(channel, (event: IpcMainInvokeEvent, argument: unknown) =>
      isOurs(event.senderFrame?.url) ? answer(argument) : undefined,
    );
  handle("choose-logs", async () => {
    const chosen = await dialog.showOpenDialog(window, {
      properties: ["openFile", "multiSelections"],
      filters: LOG_FILTERS,
    });
    return chosen.filePaths;
  });
  handle(
    "choose-save-path",
    async (name) => (await dialog.showSaveDialog(window, { defaultPath: String(name) })).filePath || undefined,
  );

  // A load that fails is repeated when the engine is next ready.
  window.loadURL(url).catch(() => {});
  return window;
}
