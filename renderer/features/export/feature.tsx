import "./export.css";
import { effect } from "@preact/signals";
import { FileOutput } from "lucide-preact";
import { activeSource, type Feature, isHost, onEngineEvent, openDialog, request, session } from "../../api.ts";
import { ExportDialog } from "./export-dialog.tsx";
import { announceEnd, ExportStatus, ProgressDialog } from "./progress.tsx";
import { exportState } from "./state.ts";

async function showExport(pattern?: string): Promise<void> {
  const source = activeSource.value;
  if (exportState.value?.state === "running") return openDialog(<ProgressDialog />);
  if (!source) return;
  const suggestedPath = await request("exportPath", { source: source.id });
  openDialog(<ExportDialog source={source} suggestedPath={suggestedPath} pattern={pattern} />);
}

export default {
  start() {
    onEngineEvent("export", (state) => {
      exportState.value = state;
      if (state.state !== "running") announceEnd(state);
    });
    effect(() => {
      if (session.value?.role !== "host") return;
      request("exportState", null).then(
        (state) => (exportState.value = state),
        () => {},
      );
    });
  },
  statusBar: ExportStatus,
  commands: [
    {
      id: "export",
      title: "Export signals…",
      icon: FileOutput,
      keys: ["Ctrl+E"],
      inMenu: true,
      available: () => isHost.value && activeSource.value !== undefined,
      run: () => showExport(),
    },
  ],
  rowActions({ path, channel }) {
    const pattern = channel || path.startsWith("=") ? path : `${path.replace(/\/$/, "")}/**`;
    return isHost.value && path !== "" ? [{ label: "Export…", icon: FileOutput, run: () => showExport(pattern) }] : [];
  },
} satisfies Feature;
