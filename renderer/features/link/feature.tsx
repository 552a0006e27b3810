import { Eye, Gauge, Layers } from "lucide-preact";
import { attempt, Button, type Feature, followLink, isHost, link, openDialog, setLinkMode } from "../../api.ts";
import { BandwidthBar, formatBits, formatMs, LinkDialog } from "./link-dialog.tsx";
import { MissingHistory } from "./missing-history.tsx";
import "./link.css";

const showLink = () => openDialog(<LinkDialog />);
const switchMode = () => setLinkMode(link.value?.mode === "everything" ? "on-screen" : "everything");

function LinkStatus() {
  if (!link.value) return null;
  const { meter, mode } = link.value;
  const isEverything = mode === "everything";
  return (
    <div class="row link-status">
      {meter && (
        <Button kind="quiet" title="Bandwidth against the field's cap, and lag behind the robot" onClick={showLink}>
          <BandwidthBar bits={meter.bitsPerSecond} />
          <span class="number">{formatBits(meter.bitsPerSecond)}</span>
          <span class={`number ${meter.isDropping ? "warning" : ""}`}>
            lag {formatMs(meter.lagMs ?? meter.roundTripMs / 2)}
          </span>
        </Button>
      )}
      <Button
        kind="quiet"
        icon={isEverything ? Layers : Eye}
        title={isEverything ? "Click to receive only what is on screen" : "Click to receive and record every topic"}
        disabled={!isHost.value}
        onClick={() => attempt(switchMode)}
      >
        {isEverything ? "Everything" : "On screen only"}
      </Button>
    </div>
  );
}

export default {
  start: followLink,
  statusBar: LinkStatus,
  strip: MissingHistory,
  commands: [
    { id: "link", title: "Link meter…", icon: Gauge, available: () => link.value !== undefined, run: showLink },
    {
      id: "link-mode",
      title: "Switch between everything and only what is on screen",
      icon: Eye,
      available: () => isHost.value && link.value !== undefined,
      run: switchMode,
    },
  ],
} satisfies Feature;
