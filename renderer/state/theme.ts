import { computed, effect, signal } from "@preact/signals";
import type { Preferences } from "../../src/server/protocol/workbench.ts";

export const preferences = signal<Preferences>({});

export function prefer(change: Preferences): void {
  preferences.value = { ...preferences.value, ...change };
}

const lightQuery = matchMedia("(prefers-color-scheme: light)");
const systemIsLight = signal(lightQuery.matches);
lightQuery.addEventListener("change", () => {
  systemIsLight.value = lightQuery.matches;
});

export const theme = computed(() => preferences.value.theme ?? (systemIsLight.value ? "light" : "dark"));

effect(() => {
  document.documentElement.dataset.theme = theme.value;
});

/** The style sheet's colours, for canvases. */
export const canvasColors = computed(() => {
  // A reader may come before the effect above.
  document.documentElement.dataset.theme = theme.value;
  const style = getComputedStyle(document.documentElement);
  const known = new Map<string, string>();
  return (name: string): string => {
    if (!known.has(name)) known.set(name, style.getPropertyValue(`--${name}`).trim());
    return known.get(name) as string;
  };
});

export const canvasFont = (pixels: number, weight = 400): string =>
  `${weight} ${pixels}px ${canvasColors.value("font")}`;
