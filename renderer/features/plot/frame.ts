// Works out one picture of a plot: its axes, and how to draw what is between them.
import { computed } from "@preact/signals";
import type { ChartArea } from "chart.js";
import type { TimeRange, TraceData, Unavailable } from "../../../src/server/protocol/index.ts";
import {
  AXIS_WIDTH,
  activeModes,
  activeSource,
  Bounds,
  type ChartFrame,
  canvasColor,
  canvasColors,
  canvasFont,
  linearAxis,
  liveSources,
  logAxis,
  marks,
  originUs,
  type Plot,
  pixelMap,
  type Side,
  shiftUs,
  spanOf,
  view,
} from "../../api.ts";
import { Covered, drawBand, drawDots, fitted, stepRectangles, type Visible, visiblePart } from "./draw.ts";
import { fillLayers } from "./fill.ts";
import { isDrawn, type Series } from "./series.ts";

export const LANE_HEIGHT = 20;
/** One letter on its side is hard to read: V looks like >. */
const UNIT_WORDS = new Map(Object.entries({ "°": "degrees", V: "volts", A: "amps", m: "metres", s: "seconds" }));

const clipped = <Span extends TimeRange>(spans: Span[] = []): Span[] =>
  spans
    .filter(({ fromUs, toUs }) => toUs >= view.value.fromUs && fromUs <= view.value.toUs)
    .map((span) => ({ ...span, toUs: Math.min(span.toUs, view.value.toUs) }));

const backdrop = computed(() => ({
  modes: clipped(activeModes.value).filter(({ mode }) => mode !== "disabled"),
  gaps: clipped(activeSource.value?.gaps),
  restartsUs: activeSource.value?.restartsUs.filter((us) => us <= view.value.toUs) ?? [],
  sources: liveSources.value.map(({ id, range }) => ({
    id,
    shiftUs: shiftUs(id),
    endUs: Math.min(range?.toUs ?? Infinity, view.value.toUs + shiftUs(id)),
  })),
}));
// Cut to the view, so that what a live robot does beyond a paused plot redraws nothing.
const backdropText = computed(() => JSON.stringify(backdrop.value));

/** Reads all the shared state that a picture depends on. */
export const watchFrame = () => [view.value, originUs.value, backdropText.value, marks.value, canvasColors.value];

function drawBackdrop(context: CanvasRenderingContext2D, area: ChartArea, showsModes: boolean): void {
  const color = canvasColors.value;
  const { fromUs } = view.value;
  const toX = (timeUs: number) =>
    area.left + Math.min(Math.max((timeUs - fromUs) / spanOf(view.value), 0), 1) * area.width;
  const shade = (spans: TimeRange[], name: string, alpha: number, top = area.top, height = area.height) => {
    context.fillStyle = color(name);
    context.globalAlpha = alpha;
    let reached = -1;
    for (const span of spans) {
      if (span.toUs < fromUs || span.fromUs > view.value.toUs) continue;
      const left = Math.max(Math.floor(toX(span.fromUs)), reached);
      const right = Math.max(Math.ceil(toX(span.toUs)), Math.floor(toX(span.fromUs)) + 2);
      if (right > left) context.fillRect(left, top, right - left, height);
      reached = right;
    }
    context.globalAlpha = 1;
  };
  const { modes, gaps, restartsUs } = backdrop.value;
  for (const span of modes) {
    shade([span], "text", 0.03);
    // Below the axis, where it cannot be taken for a trace.
    if (showsModes) shade([span], `mode-${span.mode}`, 0.85, area.bottom + 1, 3);
  }
  shade(gaps, "error", 0.13);
  shade(
    restartsUs.map((us) => ({ fromUs: us, toUs: us })),
    "error",
    0.7,
  );
  shade(marks.value, "mark", 0.16);
}

function timeAxis(width: number, hideLabels: boolean): ChartFrame["axes"]["x"] {
  const min = (view.value.fromUs - originUs.value) / 1e6;
  const max = (view.value.toUs - originUs.value) / 1e6;
  const label = (seconds: number, step: number) =>
    `${seconds.toFixed(Math.min(Math.max(-Math.floor(Math.log10(step) + 1e-3), 0), 7)).replace(/^-(?=[0.]*$)/, "")} s`;
  const longest = label(Math.max(Math.abs(min), Math.abs(max)), ((max - min) * 50) / width).length;
  return {
    min,
    max,
    project: (s) => s,
    unproject: (s) => s,
    label,
    hideLabels,
    tickSpacing: Math.max(longest * 7 + 24, 64),
  };
}

export interface PlotLook {
  width: number;
  height: number;
  showsTime: boolean;
  /** Leaves room for a right axis that a plot above or below has. */
  alignsRight: boolean;
}

export function plotFrame(
  plot: Plot,
  allSeries: Series[],
  data: ReadonlyMap<string, TraceData | Unavailable>,
  { width, height, showsTime, alignsRight }: PlotLook,
): ChartFrame {
  const color = canvasColors.value;
  const parts = allSeries.filter(isDrawn).flatMap((series): { series: Series; visible: Visible }[] => {
    const trace = data.get(series.key);
    const source = backdrop.value.sources.find(({ id }) => id === series.source);
    if (!trace || "error" in trace || !source) return [];
    const { fromUs, toUs } = view.value;
    return [{ series, visible: visiblePart(trace, fromUs + source.shiftUs, toUs + source.shiftUs, source.endUs) }];
  });
  const bands = parts.filter(({ series }) => series.place === "band");
  const axes: ChartFrame["axes"] = { x: timeAxis(width, !showsTime) };
  for (const side of ["left", "right"] as Side[]) {
    const onSide = parts.filter(({ series }) => series.place === side);
    if (onSide.length === 0 && (side === "right" || parts.length > 0)) continue;
    const bounds = new Bounds();
    for (const { series, visible } of onSide) {
      const { scale, offset } = series.unit;
      for (let i = visible.first; i < visible.end; i++) bounds.add(visible.data.values[i] * scale + offset);
    }
    const { min, max, log } = plot[side] ?? {};
    const units = [...new Set(onSide.map(({ series }) => series.unit.symbol))];
    const title = units.includes("") ? "" : units.map((unit) => UNIT_WORDS.get(unit) ?? unit).join(", ");
    axes[side] = { ...(log ? logAxis : linearAxis)(bounds, min, max), title };
  }

  function draw(context: CanvasRenderingContext2D, area: ChartArea): void {
    context.save();
    context.font = canvasFont(11);
    context.textBaseline = "middle";
    bands.forEach(({ series, visible }, index) => {
      const lane = { top: 2 + index * LANE_HEIGHT, height: LANE_HEIGHT - 3 };
      const own = canvasColor(series.color, color);
      context.textAlign = "left";
      drawBand(context, area, visible, lane, {
        own,
        text: color("text"),
        off: color("grid"),
        shade: (i) => canvasColor(i % 7, color),
      });
      context.fillStyle = own;
      context.fillRect(area.left - 4, lane.top, 2, lane.height);
      context.fillStyle = color("muted");
      context.textAlign = "right";
      const name = series.trace.name ?? /[^/]*(\/\d+)?$/.exec(series.trace.path)?.[0] ?? "";
      context.fillText(
        fitted(context, series.trace.path.startsWith("=") ? series.name : name, area.left - 10),
        area.left - 7,
        lane.top + lane.height / 2,
      );
    });
    if (axes.left || axes.right) drawBackdrop(context, area, showsTime);
    context.beginPath();
    context.rect(area.left, area.top, area.width, area.height);
    context.clip();
    const isThin = parts.some(({ visible }) => visible.end - visible.first > area.width * 0.6);
    const pen = { ratio: context.getTransform().a, isThin, covered: new Covered(context.canvas.width) };
    const fromTheTop = parts.toReversed().flatMap(({ series, visible }) => {
      const axis = series.place === "band" ? undefined : axes[series.place];
      if (!axis) return [];
      const toY = pixelMap(axis, area.bottom, area.top, series.unit.scale, series.unit.offset);
      const rectangles = stepRectangles(area, visible, toY, { ...pen, dash: series.dash });
      return [{ color: canvasColor(series.color, color), rectangles, visible, toY }];
    });
    const layers = fromTheTop.reverse();
    fillLayers(context, layers);
    for (const layer of layers) {
      context.fillStyle = layer.color;
      drawDots(context, area, layer.visible, layer.toY);
    }
    context.restore();
  }

  const padding = {
    top: bands.length * LANE_HEIGHT + (axes.left || axes.right ? 6 : 2),
    left: axes.left ? 0 : AXIS_WIDTH,
    right: axes.right ? 0 : alignsRight ? AXIS_WIDTH : 16,
    bottom: showsTime ? 0 : 6,
  };
  return { width, height, axes, padding, draw };
}
