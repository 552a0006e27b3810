import { batch, effect } from "@preact/signals";
import { panelTypes } from "../feature.ts";
import { loadedName } from "./autosave.ts";
import { activatePanel, addPanel } from "./panels.ts";
import { workspace } from "./store.ts";

/** When the demo robot's empty workspace gets its field, each panel with a `demo` becomes a tab behind that. */
export function addDemoPanels(): void {
  let wasEmpty = false;
  effect(() => {
    const { panels } = workspace.value;
    const field = panels.find(({ type }) => type === "field");
    if (loadedName.value !== "demo-workspace") wasEmpty = false;
    else if (!field) wasEmpty ||= panels.every(({ state }) => !state);
    if (!field || !wasEmpty) return;
    wasEmpty = false;
    queueMicrotask(() => {
      const missing = panelTypes().filter(({ type, demo }) => demo && !panels.some((panel) => panel.type === type));
      batch(() => {
        for (const { type, demo } of missing) addPanel(type, demo, { placement: "tab", beside: field.id });
        activatePanel(field.id);
      });
    });
  });
}
