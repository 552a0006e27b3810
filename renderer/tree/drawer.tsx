import type { ComponentChildren } from "preact";
import { isDrawerOpen } from "../state/device.ts";

function close(): void {
  isDrawerOpen.value = false;
}

function closeOnEscape(event: KeyboardEvent): void {
  if (event.key !== "Escape" || event.defaultPrevented) return;
  event.preventDefault();
  close();
}

/** It stays mounted while closed, so that the next signal is picked from the same search and the same place. */
export const Drawer = ({ children }: { children: ComponentChildren }) => (
  <div class="drawer" inert={!isDrawerOpen.value}>
    <section class="sidebar" aria-label="Signal list" onKeyDown={closeOnEscape}>
      {children}
    </section>
    <button type="button" class="drawer-outside" aria-label="Close the signal list" onClick={close} />
  </div>
);
