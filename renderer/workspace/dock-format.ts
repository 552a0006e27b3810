// Between the workspace's small layout and dockview's own, which is in pixels and may change with its version.
import { Orientation, type SerializedDockview } from "dockview";
import type { Layout } from "./document.ts";
import { groupsOf, shownTab, totalSize } from "./layout.ts";

type GridNode = SerializedDockview["grid"]["root"];

const share = (value: number): number => Math.max(Math.round(value * 100) / 100, 0.01);

export function toDock(
  layout: Layout,
  width: number,
  height: number,
  title: (id: string) => string,
): SerializedDockview {
  let groups = 0;
  const convert = (node: Layout, along: number, across: number): GridNode => {
    if ("tabs" in node) {
      return { type: "leaf", size: along, data: { id: `${++groups}`, views: node.tabs, activeView: shownTab(node) } };
    }
    const total = totalSize(node.children);
    const data = node.children.map((child) => convert(child, ((child.size ?? 1) / total) * across, along));
    return { type: "branch", size: along, data };
  };
  const root: Layout = "tabs" in layout ? { split: "row", children: [layout] } : layout;
  const isRow = root.split === "row";
  const ids = groupsOf(layout).flatMap((group) => group.tabs);
  return {
    grid: {
      root: isRow ? convert(root, height, width) : convert(root, width, height),
      width,
      height,
      orientation: isRow ? Orientation.HORIZONTAL : Orientation.VERTICAL,
    },
    panels: Object.fromEntries(ids.map((id) => [id, { id, contentComponent: "panel", title: title(id) }])),
  };
}

export function fromDock({ grid }: SerializedDockview): Layout | undefined {
  const convert = ({ data }: GridNode, isRow: boolean): Layout => {
    if (!Array.isArray(data)) return { tabs: data.views, active: data.views.length > 1 ? data.activeView : undefined };
    const total = data.reduce((sum, child) => sum + (child.size ?? 1), 0) || 1;
    const children = data.map((child) => ({ size: share((child.size ?? 1) / total), ...convert(child, !isRow) }));
    return { split: isRow ? "row" : "column", children };
  };
  return convert(grid.root, grid.orientation === Orientation.HORIZONTAL);
}
