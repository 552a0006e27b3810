// Says what went wrong before anything is plotted.
import "./pit-check.css";
import { ClipboardCheck, FileUp, Gauge, Tags } from "lucide-preact";
import { Button, currentPanel, definePanel, type Feature, hasSource, isHost, screenId, showPanel } from "../../api.ts";
import { Findings } from "./findings.tsx";
import { Overview } from "./overview.tsx";
import { keepOverview, OVERVIEW } from "./overview-state.ts";
import { PitCheckPanel, VerdictLine } from "./panel.tsx";
import { checkByItself, chooseTeamRules, outcome } from "./report.ts";
import { editRobot } from "./robot-dialog.tsx";

const FINDINGS_IN_OVERVIEW = 4;

const open = () => void showPanel("pit-check");

const Toolbar = () =>
  hasSource.value && (
    <span class="pit-button">
      <Button title="The pit check: what went wrong (P)" onClick={open}>
        <span class="pit-label">Pit check</span> <VerdictLine />
      </Button>
    </span>
  );

function Summary() {
  if (currentPanel("pit-check")) return null;
  const findings = outcome.value instanceof Error ? [] : (outcome.value?.findings ?? []);
  return (
    <section class="section pit-overview" aria-label="Pit check summary">
      <div class="row pit-verdict">
        <h2>Pit check</h2>
        <VerdictLine />
        <span class="grow" />
        <Button onClick={open}>Details</Button>
      </div>
      {findings.length > 0 && <Findings findings={findings.slice(0, FINDINGS_IN_OVERVIEW)} onShow={open} />}
    </section>
  );
}

export default {
  order: 26,
  start() {
    checkByItself();
    keepOverview();
  },
  toolbar: Toolbar,
  overview: Summary,
  screens: [{ id: OVERVIEW, title: "Overview", icon: Gauge, component: Overview, available: () => hasSource.value }],
  panels: [
    definePanel({
      type: "pit-check",
      title: "Pit check",
      icon: ClipboardCheck,
      restore: () => ({}),
      component: PitCheckPanel,
    }),
  ],
  commands: [
    {
      id: "pit-check",
      title: "Show the pit check",
      icon: ClipboardCheck,
      keys: ["P"],
      available: () => hasSource.value,
      run: open,
    },
    {
      id: "overview",
      title: "Show the overview",
      icon: Gauge,
      keys: ["O"],
      available: () => hasSource.value,
      run() {
        screenId.value = OVERVIEW;
      },
    },
    {
      id: "team-robot",
      title: "Name your battery and power channels…",
      icon: Tags,
      available: () => hasSource.value && isHost.value,
      run: editRobot,
    },
    {
      id: "team-rules",
      title: "Load team rules for the pit check…",
      icon: FileUp,
      available: () => hasSource.value && isHost.value,
      run() {
        open();
        return chooseTeamRules();
      },
    },
  ],
} satisfies Feature;
