// Chart.js does scales, axes and layout. It gets no datasets: a plug-in draws from typed arrays, many times faster.
import { Chart, type ChartArea, LinearScale, type Scale, type ScaleOptions } from "chart.js";
import type { RefObject } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { canvasColors } from "../state/theme.ts";
import type { Axis } from "./axis.ts";

Chart.register(LinearScale);

export type AxisId = "x" | "left" | "right";

export interface ChartFrame {
  width: number;
  height: number;
  axes: Partial<Record<AxisId, Axis & { title?: string; hideLabels?: boolean; tickSpacing?: number }>>;
  padding: { top: number; right: number; bottom: number; left: number };
  /** Drawn over the grid. */
  draw(context: CanvasRenderingContext2D, area: ChartArea): void;
}

/** So wide at least, which lines up stacked plots. */
export const AXIS_WIDTH = 62;
const TIME_AXIS_HEIGHT = 22;
const LETTER_PX = 6.4;

/** From a value to its pixel along an axis that runs from `start` to `end`. What is off the axis stays near its edge. */
export function pixelMap(axis: Axis, start: number, end: number, scale = 1, offset = 0): (value: number) => number {
  const { min, project, isPlain } = axis;
  const perUnit = 1 / (axis.max - min);
  return (value) => {
    const converted = value * scale + offset;
    let share = ((isPlain ? converted : project(converted)) - min) * perUnit;
    if (share > 11) share = share === Infinity ? 0.998 : 11;
    else if (share < -10) share = share === -Infinity ? 0.002 : -10;
    return start + share * (end - start);
  };
}

class FramedChart {
  readonly #chart: Chart;
  #frame?: ChartFrame;
  #style = "";

  constructor(canvas: HTMLCanvasElement) {
    this.#chart = new Chart(canvas, {
      type: "scatter",
      data: { datasets: [] },
      options: { responsive: false, maintainAspectRatio: false, animation: false, events: [] },
      plugins: [{ id: "frame", afterDraw: ({ ctx, chartArea }) => this.#frame?.draw(ctx, chartArea) }],
    });
  }

  /** Draws at once, and says where the area inside the axes is. */
  show(frame: ChartFrame): ChartArea {
    const chart = this.#chart;
    const { width, height, axes, padding } = frame;
    if (chart.width !== width || chart.height !== height || chart.currentDevicePixelRatio !== devicePixelRatio) {
      this.#frame = undefined;
      chart.resize(width, height);
    }
    this.#frame = frame;
    const entries = Object.entries(axes) as [AxisId, NonNullable<ChartFrame["axes"]["x"]>][];
    const style = JSON.stringify([
      [canvasColors.value("text"), padding, width, height],
      entries.map(([id, axis]) => [id, axis.title, axis.hideLabels, axis.tickSpacing]),
    ]);
    const options = chart.config.options as { layout: unknown; scales: Record<string, ScaleOptions<"linear">> };
    if (style !== this.#style) {
      this.#style = style;
      options.layout = { padding, autoPadding: false };
      options.scales = Object.fromEntries(entries.map(([id]) => [id, this.#scaleOptions(id, frame)]));
    }
    for (const [id, { min, max }] of entries) Object.assign(options.scales[id], { min, max });
    chart.update("none");
    return chart.chartArea;
  }

  destroy(): void {
    this.#chart.destroy();
  }

  #scaleOptions(id: AxisId, { axes, width, height, padding }: ChartFrame): ScaleOptions<"linear"> {
    const color = canvasColors.value;
    const font = { family: color("font"), size: 11 };
    const { title, hideLabels, tickSpacing = 26 } = axes[id] ?? {};
    const most = Math.min(
      Math.max(Math.floor((id === "x" ? width - AXIS_WIDTH : height - padding.top - 10) / tickSpacing), 2),
      id === "x" ? 30 : 12,
    );
    const room = Math.max(Math.floor((id === "x" ? width - AXIS_WIDTH : height - 2 * TIME_AXIS_HEIGHT) / LETTER_PX), 6);
    const text = title && title.length > room ? `…${title.slice(1 - room)}` : title;
    const current = () => this.#frame?.axes[id];
    return {
      type: "linear",
      axis: id === "x" ? "x" : "y",
      position: id === "x" ? "bottom" : id,
      title: { display: Boolean(title), text, color: color("muted"), font, padding: 1 },
      border: { color: color("outline") },
      grid: { color: color("grid"), drawOnChartArea: id !== "right" || !axes.left, tickLength: hideLabels ? 0 : 4 },
      ticks: {
        display: !hideLabels,
        color: color("muted"),
        font,
        padding: 3,
        includeBounds: false,
        autoSkip: false,
        maxRotation: 0,
        maxTicksLimit: most + 1,
        callback: (value, _, ticks) =>
          current()?.label(Number(value), ticks.length > 1 ? ticks[1].value - ticks[0].value : 1e-3),
      },
      afterBuildTicks(scale: Scale) {
        const axis = current();
        if (!axis) return;
        const values = axis.ticks?.(most) ?? scale.ticks.map(({ value }) => value);
        scale.ticks = values.filter((value) => value >= axis.min && value <= axis.max).map((value) => ({ value }));
        Object.assign(scale, { min: axis.min, max: axis.max, start: axis.min, end: axis.max });
      },
      afterFit(scale: Scale) {
        // Labels at the ends must not move the area as they come and go.
        scale.paddingLeft = scale.paddingRight = scale.paddingTop = scale.paddingBottom = 0;
        if (id !== "x") scale.width = Math.max(scale.width, AXIS_WIDTH);
        // Chart.js gives an axis half of the height at most, which is too little under a plot of bands alone.
        else if (!hideLabels) scale.height = Math.max(scale.height, TIME_AXIS_HEIGHT);
      },
    };
  }
}

export function useChart(canvas: RefObject<HTMLCanvasElement | null>): RefObject<FramedChart | null> {
  const chart = useRef<FramedChart>(null);
  useLayoutEffect(() => {
    chart.current = new FramedChart(canvas.current as HTMLCanvasElement);
    return () => chart.current?.destroy();
  }, []);
  return chart;
}
