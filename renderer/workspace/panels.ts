import { signal } from "@preact/signals";
import { type Placement, panelType } from "../feature.ts";
import { isDrawerOpen } from "../state/device.ts";
import { screenId } from "../state/screen.ts";
import { newPanelId, type SavedPanel } from "./document.ts";
import { groupsOf, shownTab, withoutTab, withTab, withTabShown } from "./layout.ts";
import { changeWorkspace, workspace } from "./store.ts";

/** The panel that was last used. */
export const activePanelId = signal<string>();
const lastUsedOfType = new Map<string, string>();

export const findPanel = (id: string | undefined): SavedPanel | undefined =>
  workspace.value.panels.find((panel) => panel.id === id);

export const titleOf = (panel: SavedPanel): string => panel.title ?? panelType(panel.type)?.title ?? panel.type;

export function activatePanel(id: string): void {
  const panel = findPanel(id);
  if (!panel) return;
  isDrawerOpen.value = false;
  lastUsedOfType.set(panel.type, id);
  activePanelId.value = id;
  screenId.value = undefined;
  const { layout } = workspace.value;
  if (groupsOf(layout).some((group) => shownTab(group) === id)) return;
  workspace.value = { ...workspace.value, layout: withTabShown(layout, id) };
}

function changePanel(id: string, change: (panel: SavedPanel) => SavedPanel, gesture?: string): void {
  const panels = workspace.value.panels.map((panel) => (panel.id === id ? change(panel) : panel));
  changeWorkspace({ ...workspace.value, panels }, gesture);
}

export const renamePanel = (id: string, title: string): void =>
  changePanel(id, (panel) => ({ ...panel, title: title.trim() || undefined }));

export const updatePanel = <State>(id: string, change: (state: State) => State, gesture?: string): void =>
  changePanel(
    id,
    (panel) => ({ ...panel, state: change(panelType(panel.type)?.restore(panel.state ?? {}) as State) }),
    gesture,
  );

/** Two groups fill a laptop's screen: a third and later panel becomes a tab of the last, unless told where to go. */
function placeFor(type: string): { placement: Placement; beside?: string } {
  const groups = groupsOf(workspace.value.layout);
  const sibling = workspace.value.panels.find((panel) => panel.type === type);
  if (sibling) return { placement: "tab", beside: sibling.id };
  const placement = panelType(type)?.placement ?? "right";
  if (placement === "tab" || groups.length < 2) return { placement };
  const alike = workspace.value.panels.findLast((panel) => (panelType(panel.type)?.placement ?? "right") === placement);
  if (alike) return { placement: "tab", beside: alike.id };
  return groups.length < 3 ? { placement } : { placement: "tab", beside: groups.at(-1)?.tabs[0] };
}

/** None for the first of a type, and then the lowest number that is free. */
function freeTitle(type: string): string | undefined {
  const taken = new Set(workspace.value.panels.flatMap((panel) => (panel.type === type ? titleOf(panel) : [])));
  const plain = panelType(type)?.title ?? type;
  if (!taken.has(plain)) return undefined;
  let number = 2;
  while (taken.has(`${plain} ${number}`)) number++;
  return `${plain} ${number}`;
}

/** Returns the new panel's id. */
export function addPanel(type: string, state?: unknown, where = placeFor(type)): string {
  const { panels, layout } = workspace.value;
  const id = newPanelId(type);
  changeWorkspace({
    ...workspace.value,
    layout: withTab(layout, id, where.placement, where.beside),
    panels: [...panels, { id, type, title: freeTitle(type), state }],
  });
  activatePanel(id);
  return id;
}

export function closePanel(id: string): void {
  const { panels, layout } = workspace.value;
  changeWorkspace({ ...workspace.value, layout: withoutTab(layout, id), panels: panels.filter((p) => p.id !== id) });
}

export function movePanel(id: string, placement: Placement, beside: string): void {
  const layout = withTab(withoutTab(workspace.value.layout, id), id, placement, beside);
  changeWorkspace({ ...workspace.value, layout });
}

/** The panel of a type that an action means: one in sight before one that is not, and then the last used. */
export function currentPanel(type: string): SavedPanel | undefined {
  const shown = new Set(groupsOf(workspace.value.layout).map(shownTab));
  const rank = ({ id }: SavedPanel) => (shown.has(id) ? 2 : 0) + (lastUsedOfType.get(type) === id ? 1 : 0);
  return workspace.value.panels.filter((panel) => panel.type === type).sort((a, b) => rank(b) - rank(a))[0];
}

/** Brings a panel of this type into sight, adding one if there is none, and applies a change. Returns its id. */
export function showPanel<State>(type: string, change?: (state: State) => State): string {
  const panel = currentPanel(type);
  if (!panel) return addPanel(type, change?.(panelType(type)?.restore({}) as State));
  if (change) updatePanel(panel.id, change);
  activatePanel(panel.id);
  return panel.id;
}

/** As if the paths had been dropped on a panel of this type. */
export async function sendToPanel(type: string, paths: string[]): Promise<void> {
  showPanel(type, await panelType(type)?.accept?.(paths));
}

/** Paths may be structs, globs or formulas. */
export const plotPaths = (paths: string[]): Promise<void> => sendToPanel("plot", paths);
