// The cursor and the range that all panels share, in microseconds on the active source's clock.
import { batch, computed, effect, signal, untracked } from "@preact/signals";
import type { TimeRange } from "../../src/server/protocol/index.ts";
import { anchorUs, comparing, originUs, shiftUs } from "./alignment.ts";
import { activeSource, activeSourceId, activeTimeline, isLive, liveSources } from "./sources.ts";

const SHORTEST_VIEW_US = 10;
const LONGEST_VIEW_US = 1e15;

export const spanOf = (range: TimeRange): number => range.toUs - range.fromUs;
export const shifted = (range: TimeRange, byUs: number): TimeRange => ({
  fromUs: range.fromUs + byUs,
  toUs: range.toUs + byUs,
});

/** A computed range that tells its readers only when its ends change. */
function computedRange(compute: () => TimeRange) {
  let last: TimeRange | undefined;
  return computed(() => {
    const next = compute();
    if (!last || last.fromUs !== next.fromUs || last.toUs !== next.toUs) last = next;
    return last;
  });
}

/** The time that the active source covers. Live, it ends at the robot's present. */
export const sourceRange = computedRange(
  () => liveSources.value.find(({ id }) => id === activeSourceId.value)?.range ?? { fromUs: 0, toUs: 10e6 },
);

/** Live, a last span that goes on lasts until the present, however old the answer is. */
function untilPresent<Span extends TimeRange>(spans: Span[] = [], goesOn = false): Span[] {
  const last = spans.at(-1);
  if (!last || !goesOn || activeSource.value?.link?.state !== "connected") return spans;
  return spans.with(-1, { ...last, toUs: Math.max(last.toUs, sourceRange.value.toUs) });
}

export const activeModes = computed(() =>
  untilPresent(activeTimeline.value?.modes, activeTimeline.value?.goesOn.modes),
);
export const activeOpModes = computed(() =>
  untilPresent(activeTimeline.value?.opModes, activeTimeline.value?.goesOn.opModes),
);

/** All that there is to see: that, and the sources that are compared with it. */
export const extent = computedRange(() => {
  const others = comparing.value ? liveSources.value : [];
  const ranges = [
    sourceRange.value,
    ...others.flatMap(({ id, range }) => (range ? [shifted(range, -shiftUs(id))] : [])),
  ];
  const fromUs = Math.min(...ranges.map((range) => range.fromUs));
  const toUs = Math.max(...ranges.map((range) => range.toUs));
  return toUs - fromUs < SHORTEST_VIEW_US ? { fromUs: fromUs - 5e5, toUs: toUs + 5e5 } : { fromUs, toUs };
});

const chosenView = signal<TimeRange>();
const followSpanUs = signal(15e6);

/** The view moves with a live robot's present. */
export const following = computed(() => isLive.value && chosenView.value === undefined);

export const view = computedRange(() => {
  if (chosenView.value) return chosenView.value;
  return following.value
    ? { fromUs: sourceRange.value.toUs - followSpanUs.value, toUs: sourceRange.value.toUs }
    : extent.value;
});

/** Without a cursor, panels show the latest values. */
export const cursorUs = signal<number>();
export const hoverUs = signal<number>();
/** The time whose values are shown: under the pointer, or else at the cursor. Undefined means the latest. */
export const readTimeUs = computed(() => hoverUs.value ?? cursorUs.value);
/** A stretch picked with Shift and a drag. */
export const selection = signal<TimeRange>();
/** The spans that Find has marked. */
export const marks = signal<TimeRange[]>([]);
export const playing = signal(false);

export function setView(range: TimeRange): void {
  if (!Number.isFinite(spanOf(range))) return;
  const spanUs = Math.min(Math.max(spanOf(range), SHORTEST_VIEW_US), LONGEST_VIEW_US);
  const fromUs = range.fromUs - (spanUs - spanOf(range)) / 2;
  chosenView.value = { fromUs, toUs: fromUs + spanUs };
}

export const panBy = (byUs: number): void => setView(shifted(view.value, byUs));

/** A factor above 1 shows more. While following, the present stays at the right edge. */
export function zoomBy(factor: number, aroundUs?: number): void {
  const { fromUs, toUs } = view.value;
  const spanUs = toUs - fromUs;
  if (following.value) {
    followSpanUs.value = Math.min(Math.max(spanUs * factor, 1e4), 864e8);
    return;
  }
  const cursor = cursorUs.value;
  const pivotUs =
    aroundUs ?? (cursor !== undefined && cursor >= fromUs && cursor <= toUs ? cursor : fromUs + spanUs / 2);
  const limited = Math.max(factor, SHORTEST_VIEW_US / spanUs);
  setView({ fromUs: pivotUs - (pivotUs - fromUs) * limited, toUs: pivotUs + (toUs - pivotUs) * limited });
}

export function fitView(): void {
  chosenView.value = isLive.value ? extent.value : undefined;
}

export function pause(): void {
  if (!following.value) return;
  batch(() => {
    cursorUs.value = sourceRange.value.toUs;
    chosenView.value = view.value;
  });
}

export function follow(): void {
  batch(() => {
    chosenView.value = cursorUs.value = hoverUs.value = undefined;
    playing.value = false;
  });
}

/** Moves the cursor, and the view with it if it would be out of sight. A live view pauses. */
export function setCursor(timeUs: number | undefined): void {
  batch(() => {
    if (timeUs !== undefined) {
      pause();
      const { fromUs, toUs } = view.value;
      if (timeUs < fromUs - 1 || timeUs > toUs + 1) panBy(timeUs - (fromUs + toUs) / 2);
    }
    hoverUs.value = undefined;
    cursorUs.value = timeUs === undefined ? undefined : Math.round(timeUs);
  });
}

/** Zooms to an event with some room around it, and puts the cursor at its start. */
export function reveal(range: TimeRange): void {
  const marginUs = Math.max(spanOf(range) * 0.25, 2e6);
  batch(() => {
    setView({ fromUs: range.fromUs - marginUs, toUs: range.toUs + marginUs });
    setCursor(range.fromUs);
  });
}

/** Seconds as the time axis labels them, without a unit: to the millisecond unless told. */
export const formatTime = (timeUs: number, decimals = 3): string =>
  ((timeUs - originUs.value) / 1e6).toFixed(decimals).replace(/^-(?=[0.]*$)/, "");

let previousSource: number | undefined;
effect(() => {
  const current = activeSourceId.value;
  untracked(() => {
    // Compared sources show the same moment, whichever of them is active. Otherwise each starts afresh.
    if (comparing.value && liveSources.value.some(({ id }) => id === previousSource)) {
      const byUs = anchorUs(current) - anchorUs(previousSource);
      chosenView.value &&= shifted(chosenView.value, byUs);
      selection.value &&= shifted(selection.value, byUs);
      if (cursorUs.value !== undefined) cursorUs.value += byUs;
    } else {
      follow();
      selection.value = undefined;
    }
  });
  previousSource = current;
});

/** The view, for what is costly to work out: while following, it moves only a few times a second. */
export const calmView = computedRange(() => {
  const presentUs = following.value ? activeSource.value?.range?.toUs : undefined;
  return presentUs === undefined ? view.value : { fromUs: presentUs - followSpanUs.value, toUs: presentUs };
});
