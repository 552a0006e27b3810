// Keeps the workspace and the preferences in the user's data folder. The page's own storage would not do:
// it belongs to a port, and the port changes.
import { computed, effect, signal, untracked } from "@preact/signals";
import * as z from "zod";
import type { StoredName } from "../../src/server/protocol/workbench.ts";
import { engineState, request, session } from "../engine/client.ts";
import { newestOnly } from "../engine/newest-only.ts";
import { isHost, sources } from "../state/sources.ts";
import { preferences } from "../state/theme.ts";
import { messageOf, toast } from "../ui/toasts.tsx";
import { FIRST_WORKSPACE, parseWorkspace, workspaceText } from "./document.ts";
import { startWorkspace, workspace } from "./store.ts";

/** Which stored workspace is in use; nothing until one has been read. */
export const loadedName = signal<StoredName>();

const preferencesSchema = z.object({
  version: z.literal(1),
  theme: z.enum(["dark", "light"]).optional(),
  sidebarWidth: z.number().optional(),
  sidebarHidden: z.boolean().optional(),
});

const stored = new Map<StoredName, string>();
const unreadable = new Set<StoredName>();

function saver(): (name: StoredName, text: string) => void {
  const enqueue = newestOnly();
  return (name, text) => {
    if (!isHost.value || engineState.value !== "ready") return;
    enqueue(async () => {
      if (stored.get(name) === text) return;
      try {
        await request("store", { name, text, keepOld: unreadable.has(name) });
        stored.set(name, text);
        unreadable.delete(name);
      } catch (error) {
        if (engineState.peek() === "ready") toast(`Your changes are not being saved: ${messageOf(error)}`, "error");
      }
    });
  };
}

async function loadWorkspace(name: StoredName): Promise<void> {
  let loaded = FIRST_WORKSPACE;
  try {
    const text = await request("loadStored", { name });
    if (text !== null) loaded = parseWorkspace(text);
  } catch (error) {
    unreadable.add(name);
    toast(`Starting with an empty workspace; the saved one is kept. ${messageOf(error)}`, "error");
  }
  loadedName.value = undefined;
  startWorkspace(loaded);
  stored.set(name, workspaceText(workspace.value));
  loadedName.value = name;
}

async function loadPreferences(): Promise<void> {
  try {
    const saved = await request("loadStored", { name: "preferences" });
    if (saved !== null) preferences.value = preferencesSchema.parse(JSON.parse(saved));
  } catch {
    unreadable.add("preferences");
  }
  const text = () => JSON.stringify({ version: 1, ...preferences.value });
  stored.set("preferences", text());
  const save = saver();
  effect(() => save("preferences", text()));
}

export function startAutosave(): void {
  const connected = computed(() => session.value !== undefined);
  const wantedName = computed((): StoredName => {
    const demos = sources.value.filter(({ kind }) => kind === "demo").length;
    const staysInDemo = demos === sources.value.length || loadedName.peek() === "demo-workspace";
    return demos > 0 && staysInDemo ? "demo-workspace" : "workspace";
  });
  const enqueueLoad = newestOnly();
  effect(() => {
    if (connected.value) untracked(loadPreferences);
  });
  effect(() => {
    if (!connected.value) return;
    void wantedName.value;
    enqueueLoad(async () => {
      // The greeting's sources are taken in by another effect, which may not have run yet.
      await Promise.resolve();
      if (wantedName.value !== loadedName.value) await loadWorkspace(wantedName.value);
    });
  });
  const save = saver();
  effect(() => {
    if (loadedName.value) save(loadedName.value, workspaceText(workspace.value));
  });
}
