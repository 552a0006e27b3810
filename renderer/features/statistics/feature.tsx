import "./statistics.css";
import { ChartColumn } from "lucide-preact";
import { useRequest } from "../../engine/use-request.ts";
import { definePanel, type Feature, type PanelProps } from "../../feature.ts";
import { usePathsOnScreen } from "../../state/on-screen.ts";
import { activeSource, activeTimeline, revisionAt } from "../../state/sources.ts";
import { calmView, formatTime, selection } from "../../state/time.ts";
import { Select } from "../../ui/controls.tsx";
import { EmptyOfSignals } from "../../ui/empty-of-signals.tsx";
import { acceptLeaves, mayHoldNumbers, withoutPath } from "../../ui/path-list.ts";
import { namesOf } from "../../workspace/formulas.ts";
import { Card } from "./card.tsx";
import { type StatisticsState, statisticsSchema } from "./state.ts";

const SCOPES = [
  ["view", "The view"],
  ["selection", "The selection"],
  ["all", "The whole source"],
  ["enabled", "Enabled"],
  ["autonomous", "Autonomous"],
  ["teleop", "Teleop"],
  ["test", "Test"],
  ["disabled", "Disabled"],
] as const;

const accept = acceptLeaves(32);

function StatisticsPanel({ state: { paths, over }, update }: PanelProps<StatisticsState>) {
  const source = activeSource.value;
  const range = over === "view" ? calmView.value : over === "selection" ? selection.value : undefined;
  const mode = over === "view" || over === "selection" || over === "all" ? undefined : over;
  const lacksSelection = over === "selection" && !range;
  const asked = source && paths.length > 0 && !lacksSelection ? { source: source.id, paths, range, mode } : undefined;
  const { result, params, error } = useRequest("statistics", asked, revisionAt(source, range?.toUs));
  usePathsOnScreen(paths);
  if (paths.length === 0) {
    return (
      <EmptyOfSignals
        icon={ChartColumn}
        title="Statistics and histograms"
        onTake={async (taken) => update(await accept(taken))}
      />
    );
  }

  const lacksModes = mode && activeTimeline.value?.modes.length === 0;
  const remark = lacksSelection
    ? "Hold Shift and drag on a plot"
    : lacksModes
      ? "This source has no robot modes"
      : range && `${formatTime(range.fromUs, 2)} to ${formatTime(range.toUs, 2)} s`;
  const names = namesOf(paths);
  return (
    <>
      <div class="panel-bar">
        <span class="muted">Over</span>
        <Select
          label="Over"
          value={over}
          options={SCOPES}
          onChange={(chosen) => update((state) => ({ ...state, over: chosen }))}
        />
        <span class="muted number grow ellipsis">{error ?? remark}</span>
      </div>
      <div class="scroll">
        {paths.map((path, index) => (
          <Card
            key={path}
            path={path}
            name={names[index]}
            result={result?.[params?.paths.indexOf(path) ?? -1]}
            onRemove={() => update(withoutPath(path))}
          />
        ))}
      </div>
    </>
  );
}

export default {
  order: 24,
  panels: [
    definePanel<StatisticsState>({
      type: "statistics",
      title: "Statistics",
      icon: ChartColumn,
      restore: statisticsSchema.parse,
      component: StatisticsPanel,
      suits: mayHoldNumbers,
      accept,
    }),
  ],
} satisfies Feature;
