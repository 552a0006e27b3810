import { signal } from "@preact/signals";

/** How many of the source's seconds are played in one. */
export const speed = signal(1);

export function setSpeed(factor: number): void {
  if (factor > 0) speed.value = Math.min(Math.max(factor, 0.001), 1000);
}
