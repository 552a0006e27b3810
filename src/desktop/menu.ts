import { Menu, type MenuItemConstructorOptions } from "electron";
import type { MenuCommand } from "../server/protocol/index.ts";

export function installMenu(run: (command: MenuCommand) => void): void {
  // The page handles the keys itself, as it must in a browser; here they are only shown.
  const item = (label: string, command: MenuCommand, accelerator?: string): MenuItemConstructorOptions => ({
    label,
    accelerator,
    registerAccelerator: false,
    click: () => run(command),
  });
  const separator: MenuItemConstructorOptions = { type: "separator" };
  const isMac = process.platform === "darwin";
  const file = [
    item("Open Log…", "open-log", "CmdOrCtrl+O"),
    item("Open Folder…", "open-folder"),
    item("Add Log to Compare…", "add-log", "CmdOrCtrl+Shift+O"),
    separator,
    item("Connect to Robot…", "connect", "CmdOrCtrl+K"),
    item("Demo Robot", "demo"),
    item("Fetch Logs from Robot…", "fetch-logs", "CmdOrCtrl+D"),
    separator,
    item("Export…", "export", "CmdOrCtrl+E"),
    separator,
  ];
  const roles = (...names: MenuItemConstructorOptions["role"][]): MenuItemConstructorOptions[] =>
    names.map((role) => ({ role }));
  Menu.setApplicationMenu(
    Menu.buildFromTemplate([
      ...(isMac ? roles("appMenu") : []),
      { label: "&File", submenu: [...file, ...roles(isMac ? "close" : "quit")] },
      ...roles("editMenu"),
      {
        label: "&View",
        submenu: [
          item("All Commands…", "palette", "CmdOrCtrl+P"),
          separator,
          ...roles("resetZoom", "zoomIn", "zoomOut", "togglefullscreen"),
          separator,
          ...roles("reload", "toggleDevTools"),
        ],
      },
      ...roles("windowMenu"),
    ]),
  );
}
