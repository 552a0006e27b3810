// Opening, switching and closing sources.
import "./sources.css";
import { effect } from "@preact/signals";
import { Bot, Cable, FilePlus, FolderOpen, Folders, Link2 } from "lucide-preact";
import {
  activeSource,
  activeSourceId,
  closeSource,
  type Feature,
  hasSource,
  isHost,
  openDialog,
  openSource,
  sources,
} from "../../api.ts";
import { ChangedFiles } from "./changed-files.tsx";
import { ConnectDialog } from "./connect.tsx";
import { Joins } from "./joins.tsx";
import { askForFolder, askForLogs } from "./open-dialog.tsx";
import { openLogs } from "./open-logs.ts";
import { OpenQuestion } from "./question-dialog.tsx";
import { Start } from "./start.tsx";
import { SourceStatusItems } from "./status.tsx";
import { SourceTabs } from "./tabs.tsx";

const forHost = { inMenu: true, available: () => isHost.value };

export default {
  order: 10,
  start() {
    effect(() => {
      const name = sources.value.find(({ id }) => id === activeSourceId.value)?.name;
      const title = name ? `${name} – Pitscope` : "Pitscope";
      if (document.title !== title) document.title = title;
    });
  },
  openers: [{ open: openLogs }],
  toolbar: SourceTabs,
  statusBar: SourceStatusItems,
  welcome: Start,
  strip: () => (
    <>
      <OpenQuestion />
      <ChangedFiles />
      <Joins />
    </>
  ),
  commands: [
    {
      id: "open-log",
      title: "Open a log…",
      icon: FolderOpen,
      keys: ["Ctrl+O"],
      ...forHost,
      run: () => askForLogs("open"),
    },
    { id: "open-folder", title: "Open a folder of matches…", icon: Folders, ...forHost, run: askForFolder },
    {
      id: "add-log",
      title: "Add a log to compare…",
      icon: FilePlus,
      keys: ["Ctrl+Shift+O"],
      ...forHost,
      run: () => askForLogs("compare"),
    },
    {
      id: "join-log",
      title: "Add to this log…",
      icon: Link2,
      inMenu: true,
      available: () => isHost.value && activeSource.value?.kind === "log",
      run: () => askForLogs("join"),
    },
    {
      id: "connect",
      title: "Connect to a robot…",
      icon: Cable,
      keys: ["Ctrl+K"],
      ...forHost,
      run: () => openDialog(<ConnectDialog />),
    },
    { id: "demo", title: "Start the demo robot", icon: Bot, ...forHost, run: () => openSource({ kind: "demo" }) },
    {
      id: "next-source",
      title: "Switch to the next source",
      keys: ["S"],
      available: () => sources.value.length > 1,
      run() {
        const at = sources.value.findIndex(({ id }) => id === activeSourceId.value);
        activeSourceId.value = sources.value[(at + 1) % sources.value.length].id;
      },
    },
    {
      id: "close-source",
      title: "Close this source",
      available: () => isHost.value && hasSource.value,
      run: () => closeSource(activeSourceId.value as number),
    },
  ],
} satisfies Feature;
