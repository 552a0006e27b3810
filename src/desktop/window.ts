import {
  BrowserWindow,
  dialog,
  type IpcMainInvokeEvent,
  ipcMain,
  nativeTheme,
  type OpenDialogOptions,
  screen,
} from "electron";
import { LOG_EXTENSIONS } from "../formats/registry.ts";
import { packageFile } from "../platform/package-files.ts";

const LOG_FILTERS = [
  { name: "Robot logs", extensions: [...LOG_EXTENSIONS] },
  { name: "All files", extensions: ["*"] },
];

/** The one window. It can show the engine's page, and nothing else. */
export function createWindow(engineUrl: () => string): BrowserWindow {
  const { workAreaSize } = screen.getPrimaryDisplay();
  const window = new BrowserWindow({
    // A 1366×768 laptop has less than that left beside its taskbar.
    width: Math.min(1366, workAreaSize.width),
    height: Math.min(768, workAreaSize.height),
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
  const isOurs = (address = ""): boolean => address.startsWith(`${new URL(engineUrl()).origin}/`);
  webContents.setWindowOpenHandler(() => ({ action: "deny" }));
  webContents.on("will-navigate", (event) => isOurs(event.url) || event.preventDefault());
  const isAllowed = (permission: string): boolean => permission === "clipboard-sanitized-write";
  webContents.session.setPermissionCheckHandler((_, permission) => isAllowed(permission));
  webContents.session.setPermissionRequestHandler((_, permission, allow) => allow(isAllowed(permission)));
  webContents.on("render-process-gone", (_, { reason }) => reason === "clean-exit" || webContents.reload());

  const handle = (channel: string, answer: (argument: unknown) => Promise<unknown>): void =>
    ipcMain.handle(channel, (event: IpcMainInvokeEvent, argument: unknown) =>
      isOurs(event.senderFrame?.url) ? answer(argument) : undefined,
    );
  const choose = (options: OpenDialogOptions) => async (startIn: unknown) => {
    // Without it, Electron starts in Downloads each time.
    const defaultPath = typeof startIn === "string" ? startIn : undefined;
    return (await dialog.showOpenDialog(window, { defaultPath, ...options })).filePaths;
  };
  handle("choose-logs", choose({ properties: ["openFile", "multiSelections"], filters: LOG_FILTERS }));
  handle("choose-folders", choose({ properties: ["openDirectory", "multiSelections"] }));
  handle(
    "choose-save-path",
    async (name) => (await dialog.showSaveDialog(window, { defaultPath: String(name) })).filePath || undefined,
  );
  return window;
}
