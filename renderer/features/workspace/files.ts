import { request } from "../engine/client.ts";
import { panelType } from "../feature.ts";
import { download } from "../ui/files.ts";
import { toast } from "../ui/toasts.tsx";
import { explain, parseWorkspace, workspaceText } from "./document.ts";
import { reconciled } from "./layout.ts";
import { changeWorkspace, workspace } from "./store.ts";

const MAX_FILE_BYTES = 8 << 20;

export function exportWorkspace(): void {
  download("pitscope-workspace.json", new Blob([workspaceText(workspace.value)], { type: "application/json" }));
}

/** Changes nothing unless all of the file is right. */
export async function importWorkspace(file: File): Promise<void> {
  if (file.size > MAX_FILE_BYTES) throw new Error(`${file.name} is over the limit of 8 MiB for a workspace.`);
  const imported = parseWorkspace(await request("textOfFile", { bytes: new Uint8Array(await file.arrayBuffer()) }));
  for (const { id, type, state } of imported.panels) {
    try {
      panelType(type)?.restore(state ?? {});
    } catch (error) {
      throw new Error(`${file.name}: the panel "${id}" is wrong (${explain(error)}).`);
    }
  }
  changeWorkspace(reconciled(imported));
  toast(`Imported ${file.name}. Undo brings back the workspace that you had.`);
}
