import { effect, untracked } from "@preact/signals";
import type { TimeRange } from "../../../src/server/protocol/index.ts";
import {
  activeSourceId,
  activeTimeline,
  cursorUs,
  extent,
  follow,
  following,
  hoverUs,
  isLive,
  newestOnly,
  panBy,
  panelPaths,
  pathsOnScreen,
  pause,
  playing,
  request,
  setCursor,
  setView,
  spanOf,
  speed,
  view,
} from "../../api.ts";

/** Where the cursor is, or is taken to be while there is none. */
export const presentUs = (): number => cursorUs.value ?? Math.min(view.value.toUs, extent.value.toUs);

export function togglePlay(): void {
  if (following.value) {
    pause();
    return;
  }
  const atEnd = cursorUs.value === undefined || (cursorUs.value >= extent.value.toUs && !isLive.value);
  if (!playing.value && atEnd) setCursor(Math.max(view.value.fromUs, extent.value.fromUs));
  hoverUs.value = undefined;
  playing.value = !playing.value;
}

export function startPlayer(): void {
  effect(() => {
    if (!playing.value) return undefined;
    let last = performance.now();
    let exactUs = untracked(presentUs);
    let frame = requestAnimationFrame(function advance() {
      const now = performance.now();
      // The cursor is whole microseconds, which slow playback must not round away; and a click may have moved it.
      if (Math.abs(presentUs() - exactUs) > 1) exactUs = presentUs();
      // A hidden page gets no frames: it resumes where it was.
      exactUs = Math.min(exactUs + Math.min(now - last, 500) * 1000 * speed.value, extent.value.toUs);
      last = now;
      frame = requestAnimationFrame(advance);
      const leavesView = exactUs > view.value.toUs && presentUs() <= view.value.toUs;
      if (leavesView) panBy(exactUs - view.value.fromUs - spanOf(view.value) * 0.1);
      cursorUs.value = Math.round(exactUs);
      if (exactUs < extent.value.toUs) return;
      if (isLive.value) follow();
      playing.value = false;
    });
    return () => cancelAnimationFrame(frame);
  });
}

const enqueueStep = newestOnly();
let stepsWanted = 0;

/** To the next sample of what the panels show, or of the tree when they show nothing. No press is lost. */
export function stepBySample(direction: 1 | -1): void {
  playing.value = false;
  stepsWanted += direction;
  enqueueStep(async () => {
    while (stepsWanted !== 0 && activeSourceId.value !== undefined) {
      const way = stepsWanted > 0 ? 1 : -1;
      stepsWanted -= way;
      const paths = panelPaths.value.length > 0 ? panelPaths.value : pathsOnScreen.value;
      const timeUs = cursorUs.value ?? (way > 0 ? Math.ceil(view.value.fromUs) - 1 : Math.floor(view.value.toUs) + 1);
      const found = await request("step", { source: activeSourceId.value, paths, timeUs, direction: way });
      if (found !== null) setCursor(found);
    }
  });
}

export function enabledPeriod(): TimeRange | undefined {
  const enabled = activeTimeline.value?.modes.filter(({ mode }) => mode !== "disabled") ?? [];
  return enabled.length > 0 ? { fromUs: enabled[0].fromUs, toUs: enabled[enabled.length - 1].toUs } : undefined;
}

export function zoomTo(range: TimeRange | undefined): void {
  if (!range) return;
  const marginUs = spanOf(range) * 0.02;
  setView({ fromUs: range.fromUs - marginUs, toUs: range.toUs + marginUs });
}
