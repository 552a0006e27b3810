import { effect } from "@preact/signals";
import { useLayoutEffect } from "preact/hooks";
import { pageVisible } from "../engine/use-request.ts";

/**
 * Runs `draw` in the next frame whenever `inputs`, or a signal that `watch` reads, has changed.
 * So nothing is drawn twice in a frame, nor at all while nothing changes or the page is hidden.
 */
export function useDrawing(watch: () => unknown, draw: () => void, inputs: unknown[]): void {
  useLayoutEffect(() => {
    let frame = 0;
    const stop = effect(() => {
      if (!pageVisible.value) return;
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
