/** What the native menus ask of the page: the ids of its commands. */
export type MenuCommand =
  "open-log" | "open-folder" | "add-log" | "connect" | "demo" | "palette" | "export" | "fetch-logs";

/** `window.pitscopeDesktop`, which exists only inside Electron. */
export interface DesktopBridge {
  /** The native open dialog; empty when cancelled. */
  chooseLogs(startIn: string, wantsFolders?: boolean): Promise<string[]>;
  /** The native save dialog. */
  chooseSavePath(suggestedName: string): Promise<string | undefined>;
  /** The path of a dropped `File`. */
  pathOf(file: unknown): string;
  onCommand(listener: (command: MenuCommand) => void): void;
}
