import { computed, signal } from "@preact/signals";
import { features, type Screen } from "../feature.ts";

/** The screen that is shown in place of the workspace. Whatever changes the workspace, or shows a panel, ends that. */
export const screenId = signal<string>();

export const availableScreens = (): Screen[] =>
  features.flatMap(({ screens = [] }) => screens).filter((screen) => screen.available());

export const shownScreen = computed(() => availableScreens().find(({ id }) => id === screenId.value));
