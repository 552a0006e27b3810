// A plot as SVG. Its labels are HTML, so that they keep their size on a phone.
import { decimate, type Points } from "../../analysis/decimate.ts";
import type { ModeSpan } from "../../analysis/robot-modes.ts";
import type { TimeRange } from "../../platform/spans.ts";
import type { Signal } from "../../recording/signal.ts";
import { type Html, html } from "./html.ts";

const [WIDTH, HEIGHT] = [600, 200];

export interface Line {
  name: string;
  signal: Signal;
}

const short = (value: number): string => String(Number(value.toPrecision(4)));
export const seconds = (timeUs: number): string => `${(timeUs / 1e6).toFixed(2)} s`;

/** Steps, as a value holds until the next. */
function pathOf({ times, values }: Points, x: (timeUs: number) => number, y: (value: number) => number): string {
  let [path, isDown, atX] = ["", false, -1];
  for (const [i, value] of values.entries()) {
    if (isDown && x(times[i]) !== atX) path += `H${x(times[i])}`;
    if (Number.isFinite(value)) path += isDown ? `V${y(value)}` : `M${x(times[i])} ${y(value)}`;
    [isDown, atX] = [Number.isFinite(value), x(times[i])];
  }
  return isDown ? `${path}H${WIDTH}` : path;
}

/** Nothing if no line has a number in the range. */
export function plot(lines: Line[], range: TimeRange, modes: readonly ModeSpan[]): Html | undefined {
  const points = lines.map(({ signal }) => decimate(signal, range, WIDTH));
  const shown = points.flatMap(({ times, values }) =>
    [...values].filter(
      (value, i) => Number.isFinite(value) && times[i] <= range.toUs && !(times[i + 1] < range.fromUs),
    ),
  );
  if (shown.length === 0) return undefined;
  const [low, high] = [Math.min(...shown), Math.max(...shown)];
  const x = (timeUs: number): number =>
    Math.round(WIDTH * Math.min(Math.max((timeUs - range.fromUs) / (range.toUs - range.fromUs), 0), 1));
  const y = (value: number): number => Math.round(high > low ? (HEIGHT * (high - value)) / (high - low) : HEIGHT / 2);
  const bands = modes.filter(({ mode, fromUs, toUs }) => mode !== "disabled" && x(toUs) > x(fromUs));
  return html`<figure>
<figcaption>${lines.map(({ name }, i) => html`<span class="line-${i}">${name}</span> `)}</figcaption>
<div class="scale"><span>${short(high)}</span><span>${short(low)}</span></div>
<svg viewBox="0 -2 ${WIDTH} ${HEIGHT + 4}" preserveAspectRatio="none" role="img" aria-label="${lines.map(({ name }) => name).join(", ")}">
${bands.map(({ mode, fromUs, toUs }) => html`<rect class="${mode}" x="${x(fromUs)}" width="${x(toUs) - x(fromUs)}" y="-2" height="100%"><title>${mode}</title></rect>`)}
${points.map((own, i) => html`<path class="line-${i}" d="${pathOf(own, x, y)}"/>`)}
</svg>
<div class="times"><span>${seconds(range.fromUs)}</span><span>${seconds(range.toUs)}</span></div>
</figure>`;
}

/** One dot for each match that has the figure, with those that stand out marked. */
export function trend(values: readonly (number | null)[], standsOut: readonly boolean[]): Html {
  const known = values.filter((value) => value !== null);
  const [low, high] = [Math.min(...known), Math.max(...known)];
  const dots = values.flatMap((value, i) => {
    if (value === null) return [];
    const y = high > low ? 3 + (18 * (high - value)) / (high - low) : 12;
    return [{ x: (3 + (58 * i) / Math.max(1, values.length - 1)).toFixed(1), y: y.toFixed(1), isOdd: standsOut[i] }];
  });
  return html`<svg class="trend" viewBox="0 0 64 24" aria-hidden="true"><polyline points="${dots.map(({ x, y }) => `${x},${y} `)}"/>${dots.map(({ x, y, isOdd }) => isOdd && html`<circle cx="${x}" cy="${y}" r="2.5"/>`)}</svg>`;
}
