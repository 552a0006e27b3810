// Draws held values from typed arrays: as steps, or as labelled bands.
import type { ChartArea } from "chart.js";
import type { TraceData } from "../../../src/server/protocol/index.ts";
import { formatNumber } from "../../api.ts";

/** The part of a trace that is in sight. */
export interface Visible {
  data: TraceData;
  /** Samples `first` up to `end`; the first may be before the view, and holds into it. */
  first: number;
  end: number;
  /** The view's start and span, and the end of the last sample's hold, on the source's own clock. */
  fromUs: number;
  spanUs: number;
  holdUntilUs: number;
}

export function countUpTo(times: Float64Array, timeUs: number): number {
  let low = 0;
  for (let high = times.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if (times[middle] <= timeUs) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function visiblePart(data: TraceData, fromUs: number, toUs: number, sourceEndUs: number): Visible {
  const end = countUpTo(data.times, toUs);
  const holdUntilUs = end < data.times.length ? toUs : Math.min(Math.max(sourceEndUs, data.times[end - 1] ?? 0), toUs);
  const first = holdUntilUs < fromUs ? end : Math.max(countUpTo(data.times, fromUs) - 1, 0);
  return { data, first, end, fromUs, spanUs: toUs - fromUs, holdUntilUs };
}

const timeToPixel =
  ({ fromUs, spanUs }: Visible, { left, width }: ChartArea) =>
  (timeUs: number) =>
    left + Math.max((timeUs - fromUs) / spanUs, -0.01) * width;

/** For each column of device pixels, a stretch of rows that the traces on top have filled. */
export class Covered {
  readonly #tops: Float32Array;
  readonly #bottoms: Float32Array;

  constructor(columns: number) {
    this.#tops = new Float32Array(columns).fill(Infinity);
    this.#bottoms = new Float32Array(columns).fill(-Infinity);
  }

  /** Answers whether any of these rows was still free. */
  claim(column: number, top: number, bottom: number): boolean {
    const oldTop = this.#tops[column];
    const oldBottom = this.#bottoms[column];
    if (top >= oldTop && bottom <= oldBottom) return false;
    const touches = top <= oldBottom && bottom >= oldTop;
    if (touches || bottom - top > oldBottom - oldTop) {
      this.#tops[column] = touches ? Math.min(top, oldTop) : top;
      this.#bottoms[column] = touches ? Math.max(bottom, oldBottom) : bottom;
    }
    return true;
  }
}

export interface Pen {
  /** Device pixels to a CSS pixel. */
  ratio: number;
  dash: number[];
  isThin: boolean;
  /** Shared by a plot's traces, which come from the topmost down. Filling what is hidden was most of a busy frame. */
  covered: Covered;
}

/**
 * Steps are only ever level or upright, so they are rectangles on whole device pixels: one for each hold, and one
 * for each column from its lowest to its highest value. That is sharper than a stroke and far cheaper, and a spike
 * of one sample always has its column. Gives x, y, width and height for each.
 */
export function stepRectangles(
  area: ChartArea,
  visible: Visible,
  toY: (value: number) => number,
  { ratio, dash, isThin, covered }: Pen,
): number[] {
  const { data, first, end, fromUs } = visible;
  const { times, values } = data;
  const toX = timeToPixel(visible, area);
  const thickness = Math.max(Math.round(ratio * (isThin ? 1.2 : 1.6)), 1);
  const half = thickness >> 1;
  const pattern = dash.flatMap((length, i) => Array<boolean>(Math.round(length * ratio * 1.4)).fill(i % 2 === 0));
  /** A column taller than this is never dashed. */
  const tall = 9 * ratio;
  const rectangles: number[] = [];

  // Neighbouring columns that reach equally far are one rectangle, so a calm trace takes few.
  const bar = { from: 0, to: 0, top: Number.NaN, bottom: Number.NaN };
  let travelled = 0;
  const add = (from: number, to: number, top: number, bottom: number) => {
    if (from !== bar.to || top !== bar.top || bottom !== bar.bottom) {
      const height = bar.bottom - bar.top + thickness;
      const isWhole = pattern.length === 0 || height > tall;
      if (isWhole && height > 0)
        rectangles.push(bar.from - half, bar.top - half, bar.to - bar.from - 1 + thickness, height);
      for (let x = bar.from; !isWhole && x < bar.to; x++) {
        travelled += (height - thickness || 1) | 0;
        if (pattern[travelled % pattern.length]) rectangles.push(x - half, bar.top - half, 1, height);
      }
      bar.from = from;
      bar.top = top;
      bar.bottom = bottom;
    }
    bar.to = to;
  };
  const rowOf = (value: number) => Math.floor(toY(value) * ratio + 0.5);
  const lastColumn = Math.round(toX(visible.holdUntilUs) * ratio);
  const perUs = (area.width * ratio) / visible.spanUs;
  const zero = area.left * ratio + 0.5;
  let held = Number.NaN;
  let next = Math.round(toX(times[first]) * ratio);
  for (let i = first; i < end; ) {
    const column = next;
    let low = held;
    let high = held;
    do {
      held = values[i];
      if (held < low || Number.isNaN(low)) low = held;
      if (held > high || Number.isNaN(high)) high = held;
      next = ++i < end ? ((times[i] - fromUs) * perUs + zero) | 0 : lastColumn;
    } while (i < end && next === column);
    const top = rowOf(high);
    const bottom = rowOf(low);
    if (!(bottom - top > tall) || covered.claim(column, top, bottom)) add(column, column + 1, top, bottom);
    if (next <= column + 1) continue;
    const row = rowOf(held);
    add(column + 1, next, row, row);
  }
  add(0, 0, Number.NaN, Number.NaN);
  return rectangles;
}

/** Zoomed in far enough, each sample gets a dot. */
export function drawDots(
  context: CanvasRenderingContext2D,
  area: ChartArea,
  visible: Visible,
  toY: (value: number) => number,
): void {
  const { data, first, end, fromUs } = visible;
  const { times, values } = data;
  if ((end - first) * 14 > area.width) return;
  const toX = timeToPixel(visible, area);
  context.beginPath();
  for (let i = first; i < end; i++) {
    const isCrowded = ((times[i] - times[i - 1]) / visible.spanUs) * area.width < 6;
    if (times[i] < fromUs || isCrowded || Number.isNaN(values[i])) continue;
    context.moveTo(toX(times[i]), toY(values[i]));
    context.arc(toX(times[i]), toY(values[i]), 2.4, 0, 2 * Math.PI);
  }
  context.fill();
}

function bandLabel({ kind, labels, texts }: TraceData, value: number): string {
  if (texts) return (texts[value] ?? "").slice(0, 200).replace(/\s+/g, " ");
  if (kind === "boolean") return value ? "true" : "false";
  return labels && Object.hasOwn(labels, value) ? labels[value] : formatNumber(value);
}

/** The same for a label wherever it appears, so that a state keeps its colour as the view moves. */
function bandShade(data: TraceData, value: number, label: string): number {
  if (!data.texts && Number.isInteger(value)) return Math.abs(value);
  let hash = 0;
  for (let i = 0; i < label.length; i++) hash = (hash * 31 + label.charCodeAt(i)) % 1009;
  return hash;
}

/** Text cut to a width, or nothing where too little of it would be left. */
export function fitted(context: CanvasText, text: string, width: number): string {
  const whole = context.measureText(text).width;
  if (whole <= width) return text;
  const kept = Math.floor((text.length * (width - 10)) / whole);
  return kept < 3 ? "" : `${text.slice(0, kept)}…`;
}

export function drawBand(
  context: CanvasRenderingContext2D,
  area: ChartArea,
  visible: Visible,
  lane: { top: number; height: number },
  colors: { own: string; text: string; off: string; shade(index: number): string },
): void {
  const { data, first, end } = visible;
  const toX = (timeUs: number) => Math.max(timeToPixel(visible, area)(timeUs), area.left);
  for (let start = first, next = first + 1; start < end; next++) {
    const value = data.values[start];
    if (next < end && data.values[next] === value) continue;
    const left = Math.min(Math.round(toX(data.times[start])), area.right - 1);
    // At least a pixel, and translucent, so that the next state cannot hide a short one.
    const width = Math.max(Math.round(toX(next < end ? data.times[next] : visible.holdUntilUs)) - left, 1);
    start = next;
    if (Number.isNaN(value)) continue;
    const label = bandLabel(data, value);
    const isOff = data.kind === "boolean" && !value;
    context.fillStyle = isOff
      ? colors.off
      : data.kind === "boolean"
        ? colors.own
        : colors.shade(bandShade(data, value, label));
    context.globalAlpha = isOff ? 1 : 0.38;
    context.fillRect(left, lane.top, width, lane.height);
    context.globalAlpha = 1;
    if (!isOff) context.fillRect(left, lane.top, 1, lane.height);
    if (width < 24) continue;
    context.fillStyle = colors.text;
    context.globalAlpha = isOff ? 0.7 : 1;
    context.fillText(fitted(context, label, width - 8), left + 5, lane.top + lane.height / 2 + 0.5);
    context.globalAlpha = 1;
  }
}
