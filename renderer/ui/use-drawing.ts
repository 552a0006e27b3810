import { effect, signal } from "@preact/signals";
import { useLayoutEffect } from "preact/hooks";
import { pageVisible } from "../engine/use-request.ts";

/** Changes when the window moves to a screen of another scale, which need not change any size. */
const pixelRatio = signal(devicePixelRatio);

function followPixelRatio(): void {
  pixelRatio.value = devicePixelRatio;
  matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener("change", followPixelRatio, { once: true });
}
followPixelRatio();
// Chromium can change the scale without telling the query, as it does for an emulated screen.
setInterval(() => {
  pixelRatio.value = devicePixelRatio;
}, 1000);

/**
 * Runs `draw` in the next frame whenever `inputs`, the screen's scale, or a signal that `watch` reads, has changed.
 * So nothing is drawn twice in a frame, nor at all while nothing changes or the page is hidden.
 */
export function useDrawing(watch: () => unknown, draw: () => void, inputs: unknown[]): void {
  useLayoutEffect(() => {
    let frame = 0;
    const stop = effect(() => {
      if (!pageVisible.value) return;
      void pixelRatio.value;
      watch();
      frame ||= requestAnimationFrame(() => {
        frame = 0;
        draw();
      });
    });
    return () => {
      stop();
      cancelAnimationFrame(frame);
    };
  }, inputs);
}
