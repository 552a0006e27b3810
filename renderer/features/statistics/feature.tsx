import "./statistics.css";
import { ChartColumn } from "lucide-preact";
import type { Params, SourceStatus } from "../../../src/server/protocol/index.ts";
import {
  acceptLeaves,
  activeSourceId,
  activeTimeline,
  calmView,
  comparing,
  definePanel,
  EmptyOfSignals,
  type Feature,
  formatTime,
  MODE_CHOICES,
  mayHoldNumbers,
  namesOf,
  type PanelProps,
  revisionAt,
  Select,
  selection,
  shifted,
  shiftUs,
  sourceLabel,
  sources,
  usePathsOnScreen,
  useRequest,
  withoutPath,
} from "../../api.ts";
import { Card } from "./card.tsx";
import { type StatisticsState, statisticsSchema } from "./state.ts";

const SCOPES = [
  ["view", "The view"],
  ["selection", "The selection"],
  ["all", "The whole source"],
  ...MODE_CHOICES,
] as const;

const accept = acceptLeaves(32);

type Scope = Pick<Params<"statistics">, "range" | "mode">;

interface CardsProps {
  source: SourceStatus;
  paths: string[];
  /** On the shared clock. Nothing while there is none to work on. */
  scope?: Scope;
  onRemove(path: string): void;
}

function SourceCards({ source, paths, scope, onRemove }: CardsProps) {
  const range = scope?.range && shifted(scope.range, shiftUs(source.id));
  const asked = scope && { source: source.id, paths, range, mode: scope.mode };
  const { result, params, error } = useRequest("statistics", asked, revisionAt(source, range?.toUs));
  const suffix = comparing.value ? ` · ${sourceLabel(source.id)}` : "";
  const names = namesOf(paths);
  return paths.map((path, index) => (
    <Card
      key={path}
      path={path}
      name={names[index] + suffix}
      result={error ? { error, absent: false } : result?.[params?.paths.indexOf(path) ?? -1]}
      onRemove={() => onRemove(path)}
    />
  ));
}

function StatisticsPanel({ state: { paths, over }, update }: PanelProps<StatisticsState>) {
  const shown = sources.value.filter(({ id }) => comparing.value || id === activeSourceId.value);
  const range = over === "view" ? calmView.value : over === "selection" ? selection.value : undefined;
  const mode = over === "view" || over === "selection" || over === "all" ? undefined : over;
  const lacksSelection = over === "selection" && !range;
  usePathsOnScreen(paths, { beyondView: over !== "view" });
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
        <span class="muted number grow ellipsis">{remark}</span>
      </div>
      <div class="scroll">
        {shown.map((source) => (
          <SourceCards
            key={source.id}
            {...{ source, paths }}
            scope={lacksSelection ? undefined : { range, mode }}
            onRemove={(path) => update(withoutPath(path))}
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
