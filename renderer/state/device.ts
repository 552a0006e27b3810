// What kind of screen the page is on. `styles/phone.css` reads the same from the root element.
import { effect, type ReadonlySignal, signal } from "@preact/signals";

function watched(name: string, media: string): ReadonlySignal<boolean> {
  const query = matchMedia(media);
  const matches = signal(query.matches);
  query.addEventListener("change", () => {
    matches.value = query.matches;
  });
  effect(() => void document.documentElement.toggleAttribute(`data-${name}`, matches.value));
  return matches;
}

export const isTouch = watched("touch", "(pointer: coarse)");

/** Upright or on its side, there is room for one panel. */
export const isPhone = watched("phone", "(max-width: 599px), (max-height: 499px) and (pointer: coarse)");

/** The signal list covers the panels instead of standing beside them: on a phone, and on an upright tablet. */
export const hasDrawer = watched("drawer", "(max-width: 599px), (max-width: 999px) and (pointer: coarse)");

/** Not a preference, which a laptop's window would share. */
export const isDrawerOpen = signal(false);
