// The workspace as a whole: its panels, its history and its files.
import "./palette.css";
import {
  Command as CommandIcon,
  Copy,
  FileDown,
  FileUp,
  PanelLeft,
  Plus,
  Redo2,
  Search,
  SunMoon,
  Undo2,
} from "lucide-preact";
import {
  activatePanel,
  activePanelId,
  addPanelMenu,
  Button,
  CommandButton,
  canRedo,
  canUndo,
  changeWorkspace,
  chooseFiles,
  closePanel,
  copyText,
  type Feature,
  FIRST_WORKSPACE,
  findPanel,
  focusSearch,
  givenFile,
  groupsOf,
  hasSource,
  openDialog,
  openGiven,
  openMenu,
  panelTypes,
  prefer,
  preferences,
  redo,
  resizePanel,
  sendToPanel,
  startAutosave,
  theme,
  toggleMaximized,
  toggleSidebar,
  undo,
  workspace,
} from "../../api.ts";
import { exportWorkspace, importWorkspace } from "./files.ts";
import { Palette } from "./palette.tsx";

const available = () => hasSource.value;
const hasActivePanel = () => hasSource.value && findPanel(activePanelId.value) !== undefined;

function focusPanel(step: 1 | -1): void {
  const ids = groupsOf(workspace.value.layout).flatMap(({ tabs }) => tabs);
  const id = ids.at((ids.indexOf(activePanelId.value ?? "") + step) % ids.length);
  if (id === undefined) return;
  activatePanel(id);
  requestAnimationFrame(() => document.querySelector<HTMLElement>(`[data-panel="${CSS.escape(id)}"]`)?.focus());
}

const Toolbar = () =>
  hasSource.value && (
    <>
      <Button kind="quiet" icon={Plus} onClick={(event) => openMenu(event, addPanelMenu())}>
        Panel
      </Button>
      <CommandButton id="undo" />
      <CommandButton id="redo" />
      <span class="divider" />
    </>
  );

export default {
  order: 50,
  start: startAutosave,
  toolbar: Toolbar,
  openers: [
    {
      claims: ({ name, file }) => file !== undefined && /\.json$/i.test(name),
      async open(items) {
        for (const { file } of items) if (file) await importWorkspace(file);
      },
    },
  ],
  rowActions: (row) => [
    "separator",
    ...panelTypes()
      .filter(({ suits }) => suits?.(row))
      .map(({ type, title, icon }) => ({ label: `Add to ${title}`, icon, run: () => sendToPanel(type, [row.path]) })),
    "separator",
    { label: "Copy path", icon: Copy, run: () => copyText(row.path) },
  ],
  commands: [
    {
      id: "import-workspace",
      title: "Import a workspace…",
      icon: FileUp,
      inMenu: true,
      available,
      run: async () => openGiven((await chooseFiles(".json")).map(givenFile), false),
    },
    {
      id: "export-workspace",
      title: "Export the workspace…",
      icon: FileDown,
      keys: ["Ctrl+S"],
      inMenu: true,
      available,
      run: exportWorkspace,
    },
    {
      id: "clear-workspace",
      title: "Clear the workspace",
      inMenu: true,
      available,
      run: () => changeWorkspace(FIRST_WORKSPACE),
    },
    { id: "undo", title: "Undo", icon: Undo2, keys: ["Ctrl+Z"], available: () => canUndo.value, run: undo },
    {
      id: "redo",
      title: "Redo",
      icon: Redo2,
      keys: ["Ctrl+Shift+Z", "Ctrl+Y"],
      available: () => canRedo.value,
      run: redo,
    },
    { id: "search", title: "Search signals", icon: Search, keys: ["Ctrl+F", "/"], available, run: focusSearch },
    { id: "next-panel", title: "Go to the next panel", keys: ["F6"], available, run: () => focusPanel(1) },
    {
      id: "previous-panel",
      title: "Go to the previous panel",
      keys: ["Shift+F6"],
      available,
      run: () => focusPanel(-1),
    },
    {
      id: "maximize-panel",
      title: "Maximize or restore this panel",
      keys: ["M"],
      available: hasActivePanel,
      run: () => toggleMaximized(activePanelId.value as string),
    },
    {
      id: "grow-panel",
      title: "Make this panel larger",
      keys: ["G"],
      available: hasActivePanel,
      run: () => resizePanel(activePanelId.value as string, 60),
    },
    {
      id: "shrink-panel",
      title: "Make this panel smaller",
      keys: ["Shift+G"],
      available: hasActivePanel,
      run: () => resizePanel(activePanelId.value as string, -60),
    },
    {
      id: "close-panel",
      title: "Close this panel",
      keys: ["Alt+W"],
      available: hasActivePanel,
      run: () => closePanel(activePanelId.value as string),
    },
    {
      id: "toggle-sidebar",
      title: "Show or hide the signal list",
      icon: PanelLeft,
      keys: ["Ctrl+B"],
      inMenu: true,
      available,
      run: toggleSidebar,
    },
    {
      id: "toggle-theme",
      title: "Switch between dark and light",
      icon: SunMoon,
      run: () => prefer({ theme: theme.value === "dark" ? "light" : "dark" }),
    },
    {
      id: "system-theme",
      title: "Follow the system's theme",
      available: () => preferences.value.theme !== undefined,
      run: () => prefer({ theme: undefined }),
    },
    {
      id: "palette",
      title: "All commands…",
      icon: CommandIcon,
      keys: ["Ctrl+P", "Ctrl+Shift+P", "F1", "?"],
      inMenu: true,
      run: () => openDialog(<Palette />),
    },
  ],
} satisfies Feature;
