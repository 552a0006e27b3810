// How the clocks of several sources line up. The shared cursor and range are on the active source's clock.
import { computed, signal } from "@preact/signals";
import { activeSource, activeSourceId, activeTimeline, sources, timelines } from "./sources.ts";

/** How much later than aligned each source is shown, by its id. */
export const offsetsUs = signal<ReadonlyMap<number, number>>(new Map());

/** How many panels in sight overlay all the sources. */
export const comparingPanels = signal(0);
export const comparing = computed(() => comparingPanels.value > 0 && sources.value.length > 1);

/** The time on a source's clock that is shown as 0 when comparing: its first enable, or else its start. */
export function anchorUs(id: number | undefined): number {
  if (id === undefined) return 0;
  const startUs = timelines.value.get(id)?.enabledAtUs ?? sources.value.find((s) => s.id === id)?.range?.fromUs;
  return (startUs ?? 0) - (offsetsUs.value.get(id) ?? 0);
}

/** Add this to a shared time to get a source's own. */
export const shiftUs = (id: number): number =>
  id === activeSourceId.value ? 0 : anchorUs(id) - anchorUs(activeSourceId.value);

/** No robot has been on for 30 years: a clock beyond this counts from 1970, as a desktop program's does. */
const LONGEST_UPTIME_US = 1e15;

/** The shared time that is labelled 0. */
export const originUs = computed(() => {
  if (comparing.value) return anchorUs(activeSourceId.value);
  const startUs = activeSource.value?.range?.fromUs ?? 0;
  return startUs > LONGEST_UPTIME_US || activeTimeline.value?.countsFromBoot ? startUs : 0;
});

export const timeUnit = computed(() => (comparing.value ? "s from enable" : originUs.value ? "s from start" : "s"));

/** What tells a source from those compared with it: its match, or else its file's name. */
export function sourceLabel(id: number): string {
  const titleOf = (source: number): string | undefined => timelines.value.get(source)?.title;
  const isShared = sources.value.some((other) => other.id !== id && titleOf(other.id) === titleOf(id));
  const name = sources.value.find((source) => source.id === id)?.name ?? "";
  return (!isShared && titleOf(id)) || name.replace(/\.wpilog$/i, "");
}
