import { useComputed, useSignal } from "@preact/signals";
import { ArrowDown, ArrowUp, ChartLine, EllipsisVertical, ImageDown, Lock, SlidersHorizontal, X } from "lucide-preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import {
  activeSourceId,
  type ChartFrame,
  CommandButton,
  Contributions,
  changePlot,
  comparingPanels,
  droppedLeaves,
  Empty,
  formatDuration,
  formatTime,
  formulas,
  IconButton,
  type MenuItem,
  openDialog,
  openMenu,
  type PanelProps,
  type Plot,
  type PlotPanelState,
  type Side,
  selection,
  signalDrop,
  sourceLabel,
  sources,
  spanOf,
  usePathsOnScreen,
  useSize,
  withoutTrace,
  withTraces,
} from "../../api.ts";
import { AxesDialog } from "./dialogs.tsx";
import { TraceFeed } from "./feed.ts";
import { LANE_HEIGHT } from "./frame.ts";
import { savePlotImage } from "./image.ts";
import { Legend } from "./legend.tsx";
import { traceMenu } from "./menus.tsx";
import { PlotCanvas } from "./plot-canvas.tsx";
import { isAbsent, isDrawn, type Series, seriesOf } from "./series.ts";

export const MOST_TRACES_AT_ONCE = 32;

/** By panel id: the plot that was last touched, where the next signal goes, and how to save a picture. */
export const mountedPanels = new Map<string, { targetPlot: number; saveImage(): Promise<void> }>();

type Panel = PanelProps<PlotPanelState>;

const dropOn = ({ update }: Panel, index: number) =>
  signalDrop(async (paths) => {
    const leaves = await droppedLeaves(paths, MOST_TRACES_AT_ONCE);
    update((state) =>
      withTraces(
        state,
        index,
        leaves.map((path) => ({ path })),
      ),
    );
  });

interface StackedPlotProps {
  panel: Panel;
  index: number;
  series: Series[];
  feed: TraceFeed;
  alignsRight: boolean;
  /** Only its legend shows. */
  isFolded: boolean;
  showsTime: boolean;
}

function StackedPlot({ panel, index, series, feed, alignsRight, isFolded, showsTime }: StackedPlotProps) {
  const { plots } = panel.state;
  const plot = plots[index];
  const shownAxes = useSignal<ChartFrame["axes"]>({});
  const change = (how: (plot: Plot) => Plot, gesture?: string) =>
    panel.update((state) => changePlot(state, index, how), gesture);
  const editAxes = () =>
    openDialog(<AxesDialog plot={plot} onSave={(axes) => change((old) => ({ ...old, ...axes }))} />);
  const isLocked = [plot.left, plot.right].some((axis) => axis?.min !== undefined || axis?.max !== undefined);

  function toggleLock() {
    const limits = (side: Side) => {
      const axis = isLocked ? undefined : shownAxes.value[side];
      const [min, max] = axis ? [axis.min, axis.max].map(axis.unproject) : [];
      const log = plot[side]?.log;
      return Number.isFinite(max - min) ? { min, max, log } : log ? { log } : undefined;
    };
    change((old) => ({ ...old, left: limits("left"), right: limits("right") }));
  }

  const swapWith = (other: number) =>
    panel.update(() => ({ plots: plots.with(index, plots[other]).with(other, plot) }));
  const menu = (): MenuItem[] => [
    { label: "Axes…", icon: SlidersHorizontal, run: editAxes },
    { label: "Lock the axes", icon: Lock, checked: isLocked, run: toggleLock },
    { label: "Save as PNG", icon: ImageDown, run: () => mountedPanels.get(panel.id)?.saveImage() },
    "separator",
    { label: "Move up", icon: ArrowUp, disabled: index === 0, run: () => swapWith(index - 1) },
    { label: "Move down", icon: ArrowDown, disabled: index === plots.length - 1, run: () => swapWith(index + 1) },
    { label: "Remove this plot", icon: X, run: () => change(() => ({ traces: [] })) },
  ];

  const drawn = series.filter(isDrawn);
  const lanes = drawn.filter(({ place }) => place === "band").length;
  const hasOnlyBands = lanes > 0 && lanes === drawn.length;
  const target = () => Object.assign(mountedPanels.get(panel.id) ?? {}, { targetPlot: index });
  return (
    <figure
      class={hasOnlyBands || isFolded ? "plot compact" : "plot"}
      aria-label={`Plot ${index + 1}`}
      onPointerDown={target}
      onFocusIn={target}
      {...dropOn(panel, index)}
    >
      <div class="plot-head">
        <Legend
          series={series}
          menuFor={(each) => traceMenu(panel, index, each)}
          onRemove={({ trace }) => change((old) => withoutTrace(old, trace))}
        />
        {isLocked && <IconButton icon={Lock} label="Unlock the axes" onClick={toggleLock} />}
        <IconButton icon={EllipsisVertical} label="Plot options" onClick={(event) => openMenu(event, menu())} />
      </div>
      {!isFolded && (
        <PlotCanvas
          {...{ plot, series, feed, showsTime, alignsRight, shownAxes, editAxes }}
          minHeight={lanes * LANE_HEIGHT + (hasOnlyBands ? 9 : 64) + (showsTime ? 20 : 0)}
          setAxis={(side, settings) => change((old) => ({ ...old, [side]: settings }), "axis")}
        />
      )}
    </figure>
  );
}

function SelectionReadout() {
  const picked = selection.value;
  if (!picked) return null;
  return (
    <div class="plot-selection row number">
      <strong>{`Δt ${formatDuration(spanOf(picked))}`}</strong>
      <span class="muted grow ellipsis">{`${formatTime(picked.fromUs)} to ${formatTime(picked.toUs)} s`}</span>
      <CommandButton id="zoom-selection" />
      <CommandButton id="clear-cursor" icon={X} label="Clear the selection" />
    </div>
  );
}

export function PlotPanel(panel: Panel) {
  const { plots } = panel.state;
  const box = useRef<HTMLDivElement>(null);
  const feed = useMemo(() => new TraceFeed(), []);
  const { width } = useSize(box);
  const traces = plots.flatMap((plot) => plot.traces);
  const compares = traces.some(({ compare }) => compare);
  const sourceNames = useComputed(() =>
    JSON.stringify(sources.value.map(({ id }) => ({ id, name: sourceLabel(id) }))),
  ).value;
  const series = useMemo(
    () => plots.map((plot) => seriesOf(plot, JSON.parse(sourceNames), activeSourceId.value, feed.facts.value)),
    [plots, formulas.value, sourceNames, activeSourceId.value, feed.facts.value],
  );

  usePathsOnScreen(traces.map(({ path }) => path));
  useLayoutEffect(() => feed.start(), []);
  useLayoutEffect(() => {
    feed.traces.value = traces;
    feed.pixels.value = width;
  }, [plots, width]);
  useLayoutEffect(() => {
    if (!compares) return undefined;
    comparingPanels.value++;
    return () => void comparingPanels.value--;
  }, [compares]);
  useLayoutEffect(() => () => void mountedPanels.delete(panel.id), []);
  mountedPanels.set(panel.id, {
    targetPlot: mountedPanels.get(panel.id)?.targetPlot ?? 0,
    saveImage: () => savePlotImage([...(box.current?.querySelectorAll("canvas") ?? [])], series),
  });

  const alignsRight = series.flat().some((each) => isDrawn(each) && each.place === "right");
  // Plots of signals that this source lacks leave their room to the others.
  const absent = series.map((own) => own.every(isAbsent));
  const folded = absent.includes(false) ? absent : absent.map(() => false);
  return (
    <div class="plots" ref={box}>
      {plots.length === 0 ? (
        <div class="scroll plot-overview">
          <Contributions to="overview" />
          <Empty icon={ChartLine} title="Nothing is plotted yet">
            Double-click a signal in the list, or drag it here. A struct brings all its members.
          </Empty>
        </div>
      ) : (
        <>
          <div class="plot-stack">
            {plots.map((_, index) => (
              <StackedPlot
                key={index}
                {...{ panel, index, feed, alignsRight }}
                series={series[index]}
                isFolded={folded[index]}
                showsTime={index === folded.lastIndexOf(false)}
              />
            ))}
          </div>
          <SelectionReadout />
          <div class="plot-new" {...dropOn(panel, plots.length)}>
            Drop here for a new plot
          </div>
        </>
      )}
    </div>
  );
}
