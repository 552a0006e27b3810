import { GitCompareArrows, Pencil, Ruler } from "lucide-preact";
import {
  changePlot,
  changeTrace,
  type MenuItem,
  openDialog,
  type PanelProps,
  type PlotPanelState,
  sources,
  type Trace,
  unitsLike,
  withoutTrace,
  withTraces,
} from "../../api.ts";
import { TraceDialog } from "./dialogs.tsx";
import type { Series } from "./series.ts";

const PLACES = [
  ["left", "Left axis"],
  ["right", "Right axis"],
  ["band", "Band"],
] as const;

export function traceMenu({ state, update }: PanelProps<PlotPanelState>, index: number, series: Series): MenuItem[] {
  const { trace } = series;
  const set = (change: Partial<Trace>) =>
    update((old) => changePlot(old, index, (plot) => changeTrace(plot, trace, change)));
  const remove = (old: PlotPanelState) => changePlot(old, index, (plot) => withoutTrace(plot, trace));
  const moveTo = (target: number) => update((old) => remove(withTraces(old, target, [trace])));
  const units = unitsLike(series.sourceUnit).map((unit) => ({
    label: unit,
    checked: unit === series.unit.symbol,
    run: () => set({ unit }),
  }));
  const otherPlots = state.plots.flatMap((_, i) =>
    i === index ? [] : [{ label: `Plot ${i + 1}`, run: () => moveTo(i) }],
  );
  return [
    { label: "Edit…", icon: Pencil, run: () => openDialog(<TraceDialog series={series} onSave={set} />) },
    ...(units.length > 1 ? [{ label: "Show in", icon: Ruler, items: units }] : []),
    { label: "Move to", items: [...otherPlots, { label: "A new plot below", run: () => moveTo(state.plots.length) }] },
    "separator",
    ...PLACES.map(([axis, label]) => ({ label, checked: series.place === axis, run: () => set({ axis }) })),
    "separator",
    {
      label: "Compare across sources",
      icon: GitCompareArrows,
      checked: trace.compare ?? false,
      disabled: sources.value.length < 2 && !trace.compare,
      run: () => set({ compare: !trace.compare || undefined }),
    },
    { label: "Hidden", checked: trace.hidden ?? false, run: () => set({ hidden: !trace.hidden || undefined }) },
  ];
}
