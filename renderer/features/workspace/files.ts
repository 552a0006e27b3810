import {
  changeWorkspace,
  download,
  explain,
  panelType,
  parseWorkspace,
  reconciled,
  request,
  toast,
  workspace,
  workspaceText,
} from "../../api.ts";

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
