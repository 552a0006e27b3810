import { activeSource, activeTimeline, canvasColor, canvasColors, canvasFont, download } from "../../api.ts";
import { fitted } from "./draw.ts";
import { isDrawn, type Series } from "./series.ts";

const LINE = 20;
const COLUMN = 260;

/** Saves the stacked plots of a panel as one picture, with the source's name and each plot's legend. */
export async function savePlotImage(canvases: HTMLCanvasElement[], legends: Series[][]): Promise<void> {
  const color = canvasColors.value;
  const width = canvases[0].clientWidth;
  const ratio = canvases[0].width / width;
  const columns = Math.max(Math.floor((width - 24) / COLUMN), 1);
  const shown = legends.map((series) => series.filter(isDrawn));
  const legendHeights = shown.map((series) => Math.ceil(series.length / columns) * LINE + 4);
  const height = canvases.reduce((sum, canvas, i) => sum + canvas.clientHeight + legendHeights[i], 2 * LINE);
  const image = new OffscreenCanvas(width * ratio, height * ratio);
  const context = image.getContext("2d") as OffscreenCanvasRenderingContext2D;
  context.scale(ratio, ratio);
  context.fillStyle = color("panel");
  context.fillRect(0, 0, width, height);
  context.textBaseline = "middle";
  context.fillStyle = color("text");
  context.font = canvasFont(13, 600);
  const sourceName = activeSource.value?.name ?? "";
  context.fillText([activeTimeline.value?.title, sourceName].filter(Boolean).join(" · "), 12, LINE * 0.8);
  context.font = canvasFont(12);
  let top = LINE * 1.6;
  canvases.forEach((canvas, index) => {
    shown[index].forEach((series, i) => {
      const x = 12 + (i % columns) * COLUMN;
      const y = top + Math.floor(i / columns) * LINE + LINE / 2;
      context.strokeStyle = canvasColor(series.color, color);
      context.lineWidth = 3;
      context.setLineDash(series.dash);
      context.stroke(new Path2D(`M${x} ${y}h16`));
      context.fillText(
        fitted(context, `${series.name}${series.place === "right" ? " (right)" : ""}`, COLUMN - 30),
        x + 22,
        y,
      );
    });
    top += legendHeights[index];
    context.drawImage(canvas, 0, top, width, canvas.clientHeight);
    top += canvas.clientHeight;
  });
  download(`${sourceName.replace(/\.\w+$/, "").replace(/[^\w.-]+/g, "-")}-plot.png`, await image.convertToBlob());
}
