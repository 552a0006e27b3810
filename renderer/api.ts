// All that a feature needs of the shell, in one import. `feature.ts` says what a feature can contribute.
export { engineUrl, onEngineEvent, request, session } from "./engine/client.ts";
export { useRequest } from "./engine/use-request.ts";
export type { Feature, MenuItem, PanelProps, SignalRow } from "./feature.ts";
export { definePanel } from "./feature.ts";
export { runCommand } from "./shell/commands.ts";
export { channels } from "./state/channels.ts";
export { panelPaths, pathsOnScreen, selectedRow, usePathsOnScreen } from "./state/on-screen.ts";
export { activeSource, activeSourceId, isHost, openSource, revisionAt, sources } from "./state/sources.ts";
export { cursorUs, formatTime, readTimeUs, reveal, selection, setCursor, setView, view } from "./state/time.ts";
export { Button, Empty, Field, IconButton, Notice, Section, Select } from "./ui/controls.tsx";
export { closeDialog, Dialog, openDialog } from "./ui/dialog.tsx";
export { download } from "./ui/files.ts";
export { formatBytes, formatCount, formatDate, formatNumber } from "./ui/format.ts";
export { openMenu } from "./ui/menu.tsx";
export { attempt, messageOf, toast } from "./ui/toasts.tsx";
export { useVirtualRows } from "./ui/virtual-rows.ts";
export { addPanel, plotPaths, sendToPanel, showPanel } from "./workspace/panels.ts";
