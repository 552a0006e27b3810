// How the clocks of several sources line up. The shared cursor and range are on the active source's clock.
import { computed, signal } from "@preact/signals";
import { activeSourceId, sources, timelines } from "./sources.ts";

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

/** The shared time that is labelled 0. */
export const originUs = computed(() => (comparing.value ? anchorUs(activeSourceId.value) : 0));
