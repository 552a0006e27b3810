// Fills the rectangles of a plot's traces, which are on whole device pixels.

export interface Layer {
  color: string;
  /** Each as x, y, width and height. */
  rectangles: number[];
}

/** A rectangle costs the canvas as much as about this many pixels of a bitmap do, measured without a GPU. */
const PIXELS_PER_RECTANGLE = 100;

interface Sheet {
  context: OffscreenCanvasRenderingContext2D;
  image: ImageData;
}

const sheets = new WeakMap<HTMLCanvasElement, Sheet>();

function clearSheetFor(canvas: HTMLCanvasElement): Sheet {
  const { width, height } = canvas;
  const known = sheets.get(canvas);
  if (known?.image.width === width && known.image.height === height) {
    known.image.data.fill(0);
    return known;
  }
  const context = new OffscreenCanvas(width, height).getContext("2d") as OffscreenCanvasRenderingContext2D;
  const sheet = { context, image: context.createImageData(width, height) };
  sheets.set(canvas, sheet);
  return sheet;
}

/** A colour as the four bytes of a pixel. */
function inkOf(context: Sheet["context"], color: string): number {
  // It reads back as #rrggbb, however the style sheet spelled it.
  context.fillStyle = color;
  const levels = [1, 3, 5].map((at) => Number.parseInt(String(context.fillStyle).slice(at, at + 2), 16));
  return new Int32Array(Uint8Array.of(...levels, 255).buffer)[0];
}

function fillPixels({ data, width, height }: ImageData, rectangles: number[], ink: number): void {
  const pixels = new Int32Array(data.buffer);
  for (let i = 0; i < rectangles.length; i += 4) {
    const right = Math.min(rectangles[i] + rectangles[i + 2], width) | 0;
    const start = (Math.max(rectangles[i + 1], 0) * width) | 0;
    const end = (Math.min(rectangles[i + 1] + rectangles[i + 3], height) * width) | 0;
    for (let x = Math.max(rectangles[i], 0) | 0; x < right; x++) {
      for (let at = start + x; at < end; at += width) pixels[at] = ink;
    }
  }
}

/** Later layers are on top. A busy plot goes through a bitmap, which halves the time of its frame. */
export function fillLayers(context: CanvasRenderingContext2D, layers: Layer[]): void {
  const { width, height } = context.canvas;
  const count = layers.reduce((sum, { rectangles }) => sum + rectangles.length / 4, 0);
  context.save();
  context.resetTransform();
  if (count * PIXELS_PER_RECTANGLE > width * height) {
    const { context: between, image } = clearSheetFor(context.canvas);
    for (const { color, rectangles } of layers) fillPixels(image, rectangles, inkOf(between, color));
    between.putImageData(image, 0, 0);
    context.drawImage(between.canvas, 0, 0);
  } else {
    for (const { color, rectangles } of layers) {
      context.fillStyle = color;
      for (let i = 0; i < rectangles.length; i += 4) {
        context.fillRect(rectangles[i], rectangles[i + 1], rectangles[i + 2], rectangles[i + 3]);
      }
    }
  }
  context.restore();
}
