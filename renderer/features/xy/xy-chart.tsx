import { useSignal } from "@preact/signals";
import { useRef } from "preact/hooks";
import type { Pairs } from "../../../src/server/protocol/workbench.ts";
import { Bounds, canvasColors, linearAxis, pixelMap, setCursor, useChart, useDrawing, useSize } from "../../api.ts";

interface XyChartProps {
  pairs: Pairs;
  titles: { x: string; y: string };
  lines: boolean;
  /** The pair at the cursor. */
  current: { x?: number; y?: number };
}

function axisOver(values: Float64Array) {
  const bounds = new Bounds();
  for (const value of values) bounds.add(value);
  return linearAxis(bounds);
}

export function XyChart({ pairs, titles, lines, current }: XyChartProps) {
  const box = useRef<HTMLDivElement>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  const chart = useChart(canvas);
  const size = useSize(box);
  const toPixel = useSignal<{ x(value: number): number; y(value: number): number }>();
  const { xs, ys, timesUs } = pairs;

  useDrawing(() => canvasColors.value, () => {
    if (size.width === 0) return;
    const x = { ...axisOver(xs), title: titles.x, tickSpacing: 80 };
    const left = { ...axisOver(ys), title: titles.y };
    chart.current?.show({
      ...size,
      axes: { x, left },
      padding: { top: 10, right: 20, bottom: 4, left: 4 },
      draw(context, area) {
        const to = { x: pixelMap(x, area.left, area.right), y: pixelMap(left, area.bottom, area.top) };
        toPixel.value = to;
        context.save();
        context.fillStyle = context.strokeStyle = canvasColors.value("trace-0");
        if (lines && !pairs.scattered) {
          context.beginPath();
          xs.forEach((value, i) => void context.lineTo(to.x(value), to.y(ys[i])));
          context.stroke();
        }
        const dot = xs.length > 3000 ? 2 : xs.length > 200 ? 3 : 5;
        context.globalAlpha = 0.7;
        xs.forEach((value, i) => void context.fillRect(to.x(value) - dot / 2, to.y(ys[i]) - dot / 2, dot, dot));
        context.restore();
      },
    });
  }, [pairs, size, titles.x, titles.y, lines]);

  function goToNearest(event: PointerEvent) {
    const to = toPixel.value;
    if (!to || xs.length === 0) return;
    const distances = xs.map((x, i) => Math.hypot(to.x(x) - event.offsetX, to.y(ys[i]) - event.offsetY));
    setCursor(timesUs[distances.reduce((best, distance, i) => (distance < distances[best] ? i : best), 0)]);
  }

  const to = toPixel.value;
  return (
    <div class="plot-canvas" ref={box} onPointerDown={goToNearest}>
      <canvas ref={canvas} role="img" aria-label={`${titles.y} against ${titles.x}`} />
      {to && Number.isFinite(current.x) && Number.isFinite(current.y) && (
        <div
          class="xy-marker present-picture"
          style={{ left: `${to.x(current.x ?? 0)}px`, top: `${to.y(current.y ?? 0)}px` }}
        />
      )}
    </div>
  );
}
