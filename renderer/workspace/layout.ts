// Changes to the tree of splits and tabs, as plain functions.
import type { Placement } from "../feature.ts";
import type { Layout, TabGroup, Workspace } from "./document.ts";

export const groupsOf = (layout: Layout | undefined): TabGroup[] =>
  !layout ? [] : "tabs" in layout ? [layout] : layout.children.flatMap(groupsOf);

export const shownTab = (group: TabGroup): string =>
  group.active !== undefined && group.tabs.includes(group.active) ? group.active : group.tabs[0];

/** Replaces each group. What is left empty goes, and splits that have become needless are merged. */
function mapGroups(layout: Layout | undefined, change: (group: TabGroup) => Layout): Layout | undefined {
  if (!layout) return undefined;
  if ("tabs" in layout) {
    const changed = change(layout);
    return "tabs" in changed && changed.tabs.length === 0 ? undefined : changed;
  }
  const children = layout.children.flatMap((child) => {
    const mapped = mapGroups(child, change);
    if (!mapped) return [];
    if ("tabs" in mapped || mapped.split !== layout.split) return [mapped];
    const total = totalSize(mapped.children);
    return mapped.children.map((inner) => ({ ...inner, size: ((inner.size ?? 1) / total) * (mapped.size ?? 1) }));
  });
  if (children.length < 2) return children[0] && { ...children[0], size: layout.size };
  return { ...layout, children };
}

export const totalSize = (children: Layout[]): number => children.reduce((sum, { size }) => sum + (size ?? 1), 0);

export const withoutTab = (layout: Layout | undefined, id: string): Layout | undefined =>
  mapGroups(layout, (group) => ({ ...group, tabs: group.tabs.filter((tab) => tab !== id) }));

export const withTabShown = (layout: Layout | undefined, id: string): Layout | undefined =>
  mapGroups(layout, (group) => (group.tabs.includes(id) ? { ...group, active: id } : group));

/** Puts a panel in, or next to, the group that holds `beside`; failing that, the first group. */
export function withTab(layout: Layout | undefined, id: string, placement: Placement, beside?: string): Layout {
  const groups = groupsOf(layout);
  const target = groups.find((group) => beside !== undefined && group.tabs.includes(beside)) ?? groups[0];
  const placed = mapGroups(layout, (group) => {
    if (group !== target) return group;
    if (placement === "tab") return { ...group, tabs: [...group.tabs, id], active: id };
    const children = [
      { ...group, size: 0.6 },
      { size: 0.4, tabs: [id] },
    ];
    return { size: group.size, split: placement === "right" ? "row" : "column", children };
  });
  return placed ?? { tabs: [id] };
}

/** Every panel as a tab of one group. */
export function flattened(layout: Layout | undefined, active: string | undefined): Layout | undefined {
  const groups = groupsOf(layout);
  const tabs = groups.flatMap((group) => group.tabs);
  return layout && { tabs, active: tabs.find((id) => id === active) ?? shownTab(groups[0]) };
}

/** Makes the layout hold each panel exactly once, whatever a file said. */
export function reconciled(workspace: Workspace): Workspace {
  const unplaced = new Set(workspace.panels.map(({ id }) => id));
  let layout = mapGroups(workspace.layout, (group) => ({
    ...group,
    tabs: group.tabs.filter((id) => unplaced.delete(id)),
  }));
  for (const id of unplaced) layout = withTab(layout, id, "tab");
  return { ...workspace, layout };
}

/** Where everything is, whichever tabs are shown. */
export const geometryOf = (layout: Layout | undefined): string =>
  JSON.stringify(layout ?? null, ["split", "children", "tabs", "size"]);

/** The same without sizes, whose changes are not worth a step of undo. */
export const arrangementOf = (layout: Layout | undefined): string =>
  JSON.stringify(layout ?? null, ["split", "children", "tabs"]);
