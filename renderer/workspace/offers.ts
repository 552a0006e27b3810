// Offers the views that are made for a row of the tree, such as the field for a pose.
import { type PanelType, panelTypes, type SignalRow } from "../feature.ts";
import { toast } from "../ui/toasts.tsx";
import { groupsOf, shownTab } from "./layout.ts";
import { findPanel, plotPaths, sendToPanel } from "./panels.ts";
import { workspace } from "./store.ts";

const viewsFor = (row: SignalRow) => panelTypes().filter(({ isMadeFor }) => isMadeFor?.(row));

function offer(row: SignalRow, views: PanelType<unknown>[]): void {
  if (views.length === 0) return;
  const actions = views.map(({ type, title }) => ({ label: title, run: () => sendToPanel(type, [row.path]) }));
  toast(`Show ${row.path.split("/").slice(-2).join("/")} in:`, "info", actions);
}

/** A double click. A signal is plotted; a folder has nothing to plot, so it opens in its view. */
export async function openRow(row: SignalRow, paths = [row.path]): Promise<void> {
  const views = viewsFor(row);
  if (!row.shape) return views.length > 0 ? sendToPanel(views[0].type, [row.path]) : undefined;
  await plotPaths(paths);
  offer(row, views);
}

/** After a drag, unless there was such a view in sight to drop it on. */
export function offerAfterDrag(row: SignalRow): void {
  const inSight = groupsOf(workspace.value.layout).map((group) => findPanel(shownTab(group))?.type);
  const views = viewsFor(row);
  if (!views.some(({ type }) => inSight.includes(type))) offer(row, views);
}
