// The first screen of a log: the match, what went wrong, the battery and current, and where the robot was.
import { FileDown, Gauge } from "lucide-preact";
import { useLayoutEffect } from "preact/hooks";
import {
  activeRoles,
  activeSource,
  activeSourceId,
  activeTimeline,
  Button,
  cursorUs,
  Empty,
  formatDate,
  isHost,
  isLive,
  LoosePanel,
  runCommand,
  setView,
} from "../../api.ts";
import { overviewConsole, overviewField, overviewPlots } from "./overview-state.ts";
import { PitCheckPanel } from "./panel.tsx";

const MARGIN_US = 5e6;
let lastFitted: string | undefined;

/** Most of a match's log is the wait before it. Once for each, so that coming back keeps the user's view. */
function useMatchInView(): void {
  const timeline = activeTimeline.value;
  const enabled = timeline?.title && !isLive.value ? timeline.modes.filter(({ mode }) => mode !== "disabled") : [];
  const [fromUs, toUs] = [
    enabled[0]?.fromUs,
    Math.min(enabled.at(-1)?.toUs ?? 0, activeSource.value?.range?.toUs ?? 0),
  ];
  const key = `${activeSourceId.value} ${fromUs} ${toUs}`;
  useLayoutEffect(() => {
    if (fromUs === undefined || key === lastFitted) return;
    lastFitted = key;
    setView({ fromUs: fromUs - MARGIN_US, toUs: toUs + MARGIN_US });
  }, [key]);
  // By the log's end the robot is off, and there is no value to show. Unless the user moves it, this cursor is only lent.
  useLayoutEffect(() => {
    const atUs = Math.round(toUs - 1000);
    if (fromUs === undefined || cursorUs.value !== undefined) return;
    cursorUs.value = atUs;
    return () => {
      if (cursorUs.value === atUs) cursorUs.value = undefined;
    };
  }, [key]);
}

function Heading() {
  const { title, wallClockUs, enabledAtUs } = activeTimeline.value ?? {};
  const startUs = enabledAtUs ?? activeSource.value?.range?.fromUs ?? 0;
  return (
    <div class="panel-bar overview-heading">
      <h2 class="ellipsis">{title ?? activeSource.value?.name}</h2>
      {wallClockUs !== undefined && <span class="muted">{formatDate((wallClockUs + startUs) / 1000)}</span>}
      <span class="grow" />
      {isHost.value && (
        <Button
          icon={FileDown}
          title="One HTML file that opens on any phone"
          onClick={() => runCommand("match-report")}
        >
          Save a report…
        </Button>
      )}
    </div>
  );
}

export function Overview() {
  useMatchInView();
  return (
    <section class="overview" aria-label="Overview">
      <Heading />
      <div class="overview-panels">
        <section class="panel overview-findings" aria-label="Pit check">
          <PitCheckPanel />
        </section>
        <div class="overview-evidence">
          {overviewPlots.value.plots.length > 0 ? (
            <LoosePanel type="plot" state={overviewPlots} />
          ) : (
            <Empty icon={Gauge} title={activeRoles.value ? "No battery or current was found" : "Reading…"}>
              {activeRoles.value && "“Your robot…” names the battery's signal."}
            </Empty>
          )}
          {overviewConsole.value && <LoosePanel type="console" state={overviewConsole} />}
        </div>
        {overviewField.value ? <LoosePanel type="field" state={overviewField} /> : null}
      </div>
    </section>
  );
}
