// Keeps the workspace and the preferences in the user's data folder. The page's own storage would not do:
// it belongs to a port, and the port changes.
import { computed, effect, signal, untracked } from "@preact/signals";
import * as z from "zod";
import type { Preferences, StoredName } from "../../src/server/protocol/workbench.ts";
import { engineState, request, session } from "../engine/client.ts";
import { newestOnly } from "../engine/newest-only.ts";
import { isHost, sources } from "../state/sources.ts";
import { preferences } from "../state/theme.ts";
import { messageOf, toast } from "../ui/toasts.tsx";
import { DEMO_WORKSPACE } from "./demo.ts";
import { FIRST_WORKSPACE, parseWorkspace, workspaceText } from "./document.ts";
import { reconciled } from "./layout.ts";
import { merged, mergedWorkspace } from "./merge.ts";
import { amendWorkspace, startWorkspace, workspace } from "./store.ts";

/** Which stored workspace is in use; nothing until one has been read. */
export const loadedName = signal<StoredName>();

const preferencesSchema = z.object({
  version: z.literal(1),
  theme: z.enum(["dark", "light"]).optional(),
  sidebarWidth: z.number().optional(),
  sidebarHidden: z.boolean().optional(),
});

/** What this window last loaded or stored: as the file had it, and as the window would write it. */
const stored = new Map<StoredName, { file: string | null; own: string }>();
const unreadable = new Set<StoredName>();

interface Kind {
  /** Nothing when the window has gone over to another document. */
  textOf(name: StoredName): string | undefined;
  /** Takes in what another window has changed since `base`, and gives its text as this window would write it. */
  takeIn(base: string, theirs: string): string;
}

const preferencesText = (chosen: Preferences): string => JSON.stringify({ version: 1, ...chosen });

const PREFERENCES: Kind = {
  textOf: () => preferencesText(preferences.value),
  takeIn(base, text) {
    const theirs = preferencesSchema.parse(JSON.parse(text));
    preferences.value = merged(JSON.parse(base), { version: 1, ...preferences.value }, theirs) as Preferences;
    return preferencesText(theirs);
  },
};

const WORKSPACE: Kind = {
  textOf: (name) => (loadedName.value === name ? workspaceText(workspace.value) : undefined),
  takeIn(baseText, text) {
    const [base, theirs] = [baseText, text].map((each) => reconciled(parseWorkspace(each)));
    amendWorkspace((mine) => mergedWorkspace(base, mine, theirs));
    return workspaceText(theirs);
  },
};

async function store(name: StoredName, first: string, { textOf, takeIn }: Kind): Promise<void> {
  for (let text = textOf(name) ?? first; stored.get(name)?.own !== text; text = textOf(name) ?? text) {
    const { file, own = text } = stored.get(name) ?? {};
    const theirs = await request("store", { name, text, keepOld: unreadable.has(name), over: file });
    if (theirs === null) {
      stored.set(name, { file: text, own: text });
      unreadable.delete(name);
    } else if (textOf(name) === undefined) {
      return;
    } else {
      try {
        stored.set(name, { file: theirs, own: takeIn(own, theirs) });
      } catch {
        unreadable.add(name);
      }
    }
  }
}

/** Stores a document whenever it changes. */
function keepStored(nameOf: () => StoredName | undefined, kind: Kind): void {
  const enqueue = newestOnly();
  effect(() => {
    const name = nameOf();
    const text = name && kind.textOf(name);
    if (!name || !text || !isHost.value || engineState.value !== "ready") return;
    enqueue(() =>
      store(name, text, kind).catch((error) => {
        if (engineState.peek() === "ready") toast(`Your changes are not being saved: ${messageOf(error)}`, "error");
      }),
    );
  });
}

async function loadWorkspace(name: StoredName): Promise<void> {
  let loaded = name === "demo-workspace" ? DEMO_WORKSPACE : FIRST_WORKSPACE;
  let file: string | null = null;
  try {
    file = await request("loadStored", { name });
    if (file !== null) loaded = parseWorkspace(file);
  } catch (error) {
    unreadable.add(name);
    toast(`Starting with an empty workspace; the saved one is kept. ${messageOf(error)}`, "error");
  }
  loadedName.value = undefined;
  startWorkspace(loaded);
  stored.set(name, { file, own: workspaceText(workspace.value) });
  loadedName.value = name;
}

async function loadPreferences(): Promise<void> {
  let file: string | null = null;
  try {
    file = await request("loadStored", { name: "preferences" });
    if (file !== null) preferences.value = preferencesSchema.parse(JSON.parse(file));
  } catch {
    unreadable.add("preferences");
  }
  stored.set("preferences", { file, own: preferencesText(preferences.value) });
  keepStored(() => "preferences", PREFERENCES);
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
  keepStored(() => loadedName.value, WORKSPACE);
}
