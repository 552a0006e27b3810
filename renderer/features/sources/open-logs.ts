import { UPLOAD_PATH } from "../../../src/server/protocol/index.ts";
import { adoptSource, attempt, closeDialog, engineUrl, importWorkspace, isHost, openSource, toast } from "../../api.ts";

export async function openLogs(locations: string[], beside: boolean): Promise<void> {
  for (const [index, location] of locations.entries()) await openSource({ kind: "log", location }, beside || index > 0);
}

async function upload(file: File): Promise<number> {
  if (file.size > 100e6) toast(`Copying ${file.name}…`);
  const response = await fetch(engineUrl(UPLOAD_PATH, { name: file.name }), { method: "POST", body: file });
  const answer: { source?: number; error?: string } = await response.json().catch(() => ({}));
  if (answer.source === undefined) throw new Error(answer.error ?? `${file.name} was refused (${response.status}).`);
  return answer.source;
}

/** A browser hides a file's path, so there the engine gets a copy. */
export async function openFiles(files: File[], beside: boolean): Promise<void> {
  const desktop = window.pitscopeDesktop;
  if (desktop)
    return openLogs(
      files.map((file) => desktop.pathOf(file)),
      beside,
    );
  for (const [index, file] of files.entries()) await adoptSource(await upload(file), true, beside || index > 0);
}

/** Anywhere on the page: logs open, or with Shift are added; a .json file is a workspace. */
export function acceptDroppedFiles(): void {
  const hasFiles = (event: DragEvent) => event.dataTransfer?.types.includes("Files");
  addEventListener("dragover", (event) => hasFiles(event) && event.preventDefault());
  addEventListener("drop", (event) => {
    if (!hasFiles(event) || event.defaultPrevented) return;
    event.preventDefault();
    const files = [...(event.dataTransfer?.files ?? [])];
    const workspaceFile = files.find(({ name }) => /\.json$/i.test(name));
    const logs = files.filter((file) => file !== workspaceFile);
    closeDialog();
    void attempt(async () => {
      if (logs.length > 0 && !isHost.value) throw new Error("Only the computer that shares this page can open logs.");
      await openFiles(logs, event.shiftKey);
      if (workspaceFile) await importWorkspace(workspaceFile);
    });
  });
}
