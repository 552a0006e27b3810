import { type ReadonlySignal, type Signal, useSignal } from "@preact/signals";
import type { ChartArea } from "chart.js";
import { useEffect, useMemo, useRef } from "preact/hooks";
import {
  type AxisSettings,
  type ChartFrame,
  cursorUs,
  formatDuration,
  formatTime,
  hoverUs,
  type Plot,
  placed,
  type Side,
  selection,
  spanOf,
  useChart,
  useDrawing,
  useSize,
  view,
} from "../../api.ts";
import type { TraceFeed } from "./feed.ts";
import { type PlotLook, plotFrame, watchFrame } from "./frame.ts";
import { plotGestures } from "./gestures.ts";
import type { Series } from "./series.ts";

/** The cursor and the selection are elements over the canvas, so that moving them redraws no trace. */
function Overlay({ area, showsTime }: { area: ReadonlySignal<ChartArea | undefined>; showsTime: boolean }) {
  if (!area.value) return null;
  const { left, width, bottom } = area.value;
  const cursor = cursorUs.value;
  const hover = hoverUs.value;
  const picked = selection.value;
  const line = (timeUs: number | undefined, kind: string, note = "") => {
    if (timeUs === undefined || timeUs < view.value.fromUs || timeUs > view.value.toUs) return null;
    const share = (timeUs - view.value.fromUs) / spanOf(view.value);
    return (
      <div class={`time-cursor ${kind}`} style={{ left: `${share * 100}%` }}>
        {showsTime && (
          <span class="plot-time number" style={{ translate: share > 0.85 ? "-100%" : share < 0.1 ? "0" : "-50%" }}>
            {`${formatTime(timeUs, spanOf(view.value) < 2e5 ? 6 : 3)} s${note}`}
          </span>
        )}
      </div>
    );
  };
  const away =
    hover !== undefined && cursor !== undefined && hover !== cursor ? `  Δ ${formatDuration(hover - cursor)}` : "";
  return (
    <div class="plot-overlay" style={{ left: `${left}px`, width: `${width}px`, height: `${bottom}px` }}>
      {picked && picked.toUs >= view.value.fromUs && picked.fromUs <= view.value.toUs && (
        <div class="time-selection" style={placed(picked, view.value)} />
      )}
      {line(cursor, "")}
      {line(hover, "hover", away)}
    </div>
  );
}

interface PlotCanvasProps extends Pick<PlotLook, "showsTime" | "alignsRight"> {
  plot: Plot;
  series: Series[];
  feed: TraceFeed;
  minHeight: number;
  /** Gets the axes as they are drawn. */
  shownAxes: Signal<ChartFrame["axes"]>;
  setAxis(side: Side, settings: AxisSettings): void;
  editAxes(): void;
}

export function PlotCanvas(props: PlotCanvasProps) {
  const { plot, series, feed, showsTime, alignsRight, shownAxes } = props;
  const box = useRef<HTMLDivElement>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  const chart = useChart(canvas);
  const area = useSignal<ChartArea>();
  const { width, height } = useSize(box);
  const latest = useRef(props);
  latest.current = props;

  useDrawing(() => [watchFrame(), feed.data.value], () => {
    if (width === 0 || height === 0) return;
    const frame = plotFrame(plot, series, feed.data.value, { width, height, showsTime, alignsRight });
    const drawn = chart.current?.show(frame);
    shownAxes.value = frame.axes;
    if (JSON.stringify(drawn) !== JSON.stringify(area.value)) area.value = drawn && { ...drawn };
    const ranges = (["left", "right"] as const).flatMap((side) => {
      const axis = frame.axes[side];
      const step = axis ? (axis.max - axis.min) / 100 : 0;
      return axis ? [`${side} axis ${axis.label(axis.min, step)} to ${axis.label(axis.max, step)}`] : [];
    });
    const when = `${formatTime(view.value.fromUs)} to ${formatTime(view.value.toUs)} s`;
    canvas.current?.setAttribute("aria-label", [`Traces from ${when}`, ...ranges].join(", "));
  }, [plot, series, width, height, showsTime, alignsRight]);

  useEffect(
    () => () => {
      hoverUs.value = undefined;
    },
    [],
  );

  const gestures = useMemo(
    () =>
      plotGestures(() => area.value, {
        editAxes: () => latest.current.editAxes(),
        zoomAxis(side, factor, share) {
          const axis = shownAxes.value[side];
          if (!axis) return;
          const pivot = axis.min + (axis.max - axis.min) * share;
          const [min, max] = [axis.min, axis.max].map((end) => axis.unproject(pivot + (end - pivot) * factor));
          if (Number.isFinite(max - min)) latest.current.setAxis(side, { ...latest.current.plot[side], min, max });
        },
      }),
    [],
  );

  return (
    <div class="plot-canvas" ref={box} style={{ minHeight: `${props.minHeight}px` }} {...gestures}>
      <canvas ref={canvas} role="img" aria-label="Traces" />
      <Overlay area={area} showsTime={showsTime} />
    </div>
  );
}
