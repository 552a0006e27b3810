import { FileOutput } from "lucide-preact";
import { useEffect } from "preact/hooks";
import type { ExportState } from "../../../src/server/protocol/export.ts";
import {
  attempt,
  Button,
  closeDialog,
  Dialog,
  fileNameOf,
  formatBytes,
  Notice,
  openDialog,
  request,
  toast,
} from "../../api.ts";
import { exportState } from "./state.ts";

const TITLES = { running: "Exporting", done: "Exported", cancelled: "Export cancelled", failed: "Export failed" };

let isShown = false;

const outcome = ({ state, path, bytes, error }: ExportState): string =>
  state === "done" ? `Saved ${path} (${formatBytes(bytes)})` : `${error ? `${error}\n` : ""}Nothing was written.`;

/** An export goes on without its dialog. */
export function announceEnd(ended: ExportState): void {
  if (!isShown) toast(`${TITLES[ended.state]}: ${outcome(ended)}`, ended.state === "failed" ? "error" : "info");
}

export function ProgressDialog() {
  useEffect(() => {
    isShown = true;
    return () => {
      isShown = false;
    };
  }, []);
  const current = exportState.value;
  if (!current) return null;
  const { state, path, progress, warnings } = current;
  const actions =
    state === "running" ? (
      <Button onClick={() => attempt(() => request("cancelExport", null))}>Cancel the export</Button>
    ) : (
      <Button kind="primary" onClick={closeDialog}>
        Done
      </Button>
    );
  return (
    <Dialog title={TITLES[state]} actions={actions}>
      {state === "running" ? (
        <>
          <p class="export-text">{path}</p>
          <div class="row">
            <progress class="grow" aria-label="Progress" value={progress} />
            <span class="muted number">{Math.floor(progress * 100)}%</span>
          </div>
          <small class="muted">The export goes on if you close this.</small>
        </>
      ) : (
        <div class="export-text" role="status">
          <Notice kind={state === "failed" ? "error" : "info"}>{outcome(current)}</Notice>
        </div>
      )}
      {warnings.map((warning) => (
        <Notice key={warning} kind="warning">
          {warning}
        </Notice>
      ))}
    </Dialog>
  );
}

export function ExportStatus() {
  const current = exportState.value;
  if (current?.state !== "running") return null;
  return (
    <Button kind="quiet" icon={FileOutput} onClick={() => openDialog(<ProgressDialog />)}>
      Exporting {fileNameOf(current.path)}, {Math.floor(current.progress * 100)}%
    </Button>
  );
}
