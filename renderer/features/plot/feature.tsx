import "./plot.css";
import { ChartLine, GitCompareArrows, ImageDown, Layers, Rows2 } from "lucide-preact";
import {
  currentPanel,
  definePanel,
  droppedLeaves,
  type Feature,
  hasSource,
  keyHint,
  type MenuItem,
  type PlotPanelState,
  plotPanelSchema,
  plotPaths,
  type SignalRow,
  selectedRow,
  showPanel,
  sources,
  withTraces,
} from "../../api.ts";
import { plotFirstSignals } from "./first-plots.ts";
import { MOST_TRACES_AT_ONCE, mountedPanels, PlotPanel } from "./plot-panel.tsx";

const mounted = () => mountedPanels.get(currentPanel("plot")?.id ?? "");
const currentPlots = () => plotPanelSchema.safeParse(currentPanel("plot")?.state ?? {}).data?.plots ?? [];

async function plotBelow(path: string, compare?: true): Promise<void> {
  const traces = (await droppedLeaves([path], MOST_TRACES_AT_ONCE)).map((leaf) => ({ path: leaf, compare }));
  showPanel<PlotPanelState>("plot", (state) => withTraces(state, Infinity, traces));
  Object.assign(mounted() ?? {}, { targetPlot: Infinity });
}

// `Modules/2/speed` gives `Modules/*/speed`; `Module2/speed`, where each has channels of its own, `Module*/speed`.
function acrossSiblings({ path, channel }: SignalRow): string | undefined {
  const glob = path.replace(/^(.*\/[^/\d]*)\d+(?=\/)/, "$1*");
  return channel && glob !== path ? glob : undefined;
}

function rowActions(row: SignalRow): MenuItem[] {
  const glob = acrossSiblings(row);
  const everyLabel = `Plot every ${glob?.slice(glob.lastIndexOf("/", glob.lastIndexOf("*") - 2) + 1)}`;
  return [
    { label: "Plot", icon: ChartLine, hint: row.shape && keyHint("Enter"), run: () => plotPaths([row.path]) },
    { label: "Plot below the others", icon: Rows2, run: () => plotBelow(row.path) },
    ...(glob ? [{ label: everyLabel, icon: Layers, run: () => plotPaths([glob]) }] : []),
    ...(sources.value.length > 1
      ? [{ label: "Compare across sources", icon: GitCompareArrows, run: () => plotBelow(row.path, true) }]
      : []),
  ];
}

export default {
  order: 20,
  start: plotFirstSignals,
  rowActions,
  panels: [
    definePanel<PlotPanelState>({
      type: "plot",
      title: "Plot",
      icon: ChartLine,
      placement: "tab",
      restore: plotPanelSchema.parse,
      component: PlotPanel,
      async accept(paths) {
        const traces = (await droppedLeaves(paths, MOST_TRACES_AT_ONCE)).map((path) => ({ path }));
        return (state) =>
          withTraces(state, Math.max(Math.min(mounted()?.targetPlot ?? 0, state.plots.length - 1), 0), traces);
      },
    }),
  ],
  commands: [
    {
      id: "plot-below",
      title: "Plot the selected signal below the others",
      icon: Rows2,
      keys: ["B"],
      available: () => hasSource.value && selectedRow.value !== undefined,
      run: () => plotBelow(selectedRow.value?.path ?? ""),
    },
    {
      id: "compare",
      title: "Compare the selected signal across sources",
      icon: GitCompareArrows,
      keys: ["C"],
      available: () => sources.value.length > 1 && selectedRow.value !== undefined,
      run: () => plotBelow(selectedRow.value?.path ?? "", true),
    },
    {
      id: "save-plot",
      title: "Save the plot as PNG",
      icon: ImageDown,
      available: () => mounted() !== undefined && currentPlots().length > 0,
      run: () => mounted()?.saveImage(),
    },
  ],
} satisfies Feature;
