import { HardDriveDownload } from "lucide-preact";
import { useEffect, useRef } from "preact/hooks";
import { Button, type Feature, formatBytes, isHost, openDialog, toast, usePulse, useRequest } from "../../api.ts";
import { FetchDialog } from "./fetch-dialog.tsx";
import "./fetch.css";

const showFetch = () => openDialog(<FetchDialog />);

/** A fetch goes on without its dialog, and an automatic one never had one. */
function FetchStatus() {
  const [pulse] = usePulse(1000);
  const state = useRequest("fetchState", isHost.value ? null : undefined, pulse).result;
  const isCopying = state?.activity === "copying";
  const wasCopying = useRef(false);
  useEffect(() => {
    const count = state?.logs.filter((log) => log.state === "copied").length ?? 0;
    if (wasCopying.current && count > 0) toast(`Copied ${count} log${count === 1 ? "" : "s"} to ${state?.settings.to}`);
    wasCopying.current = isCopying;
  }, [isCopying]);
  const hasFailed = state?.settings.automatic && state.error;
  if (!isCopying && !hasFailed) return null;
  return (
    <Button kind="quiet" icon={HardDriveDownload} title={state.error} onClick={showFetch}>
      {isCopying ? `Fetching logs, ${formatBytes(state.bytesPerSecond)}/s` : <span class="warning">Fetch failed</span>}
    </Button>
  );
}

export default {
  statusBar: FetchStatus,
  commands: [
    {
      id: "fetch-logs",
      title: "Fetch logs from the robot…",
      icon: HardDriveDownload,
      keys: ["Ctrl+D"],
      inMenu: true,
      available: () => isHost.value,
      run: showFetch,
    },
  ],
} satisfies Feature;
