import { signal } from "@preact/signals";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { useRequest } from "../engine/use-request.ts";
import { features, type MenuItem } from "../feature.ts";
import { channels } from "../state/channels.ts";
import { hasDrawer, isTouch } from "../state/device.ts";
import { selectedRow, usePathsOnScreen } from "../state/on-screen.ts";
import { activeSource, revisionAt } from "../state/sources.ts";
import { readTimeUs } from "../state/time.ts";
import { startSignalDrag } from "../ui/drag.ts";
import { openMenu } from "../ui/menu.tsx";
import { attempt } from "../ui/toasts.tsx";
import { rowAfterKey, useVirtualRows } from "../ui/virtual-rows.ts";
import { offerAfterDrag, openRow } from "../workspace/offers.ts";
import { hasChildren, type TreeNode, visibleRows } from "./nodes.ts";
import { RowContent } from "./row.tsx";
import type { Match } from "./search.ts";

/** The rows that the user has opened or closed, by key. */
export const openRows = signal<ReadonlyMap<string, boolean>>(new Map());

/** Opens the folders above these paths. */
export function openRowsAbove(paths: string[]): void {
  const above = paths.flatMap((path) =>
    [...path.matchAll(/\//g)].map(({ index }) => [path.slice(0, index), true] as const),
  );
  const isChannel = new Set(channels.value.channels.map(({ name }) => name));
  openRows.value = new Map([...openRows.value, ...above.filter(([path]) => !isChannel.has(path))]);
}

const ROW_HEIGHT = isTouch.peek() ? 32 : 24;
const MATCH_HEIGHT = 40;

const menuFor = (node: TreeNode): MenuItem[] =>
  node.path === "" ? [] : features.flatMap((feature) => feature.rowActions?.(node) ?? []);

function useValues(nodes: TreeNode[]) {
  const source = activeSource.value;
  const paths = nodes.flatMap((node) => (node.shape ? [node.path] : []));
  usePathsOnScreen(paths, { by: "tree" });
  const timeUs = readTimeUs.value;
  const asked = source && paths.length > 0 ? { source: source.id, paths, timeUs } : undefined;
  const { result, params } = useRequest("values", asked, revisionAt(source, timeUs));
  return new Map(params?.source === source?.id ? params?.paths.map((path, i) => [path, result?.[i] ?? undefined]) : []);
}

/** With `matches`, the roots are search results, and each shows its whole path. */
export function Tree({ roots, matches }: { roots: TreeNode[]; matches?: Match[] }) {
  const [openMatches, setOpenMatches] = useState<ReadonlyMap<string, boolean>>(new Map());
  const open = matches ? openMatches : openRows.value;
  const isOpen = (node: TreeNode) => open.get(node.key) ?? node.startsOpen ?? false;
  const rows = useMemo(() => visibleRows(roots, isOpen), [roots, open]);
  const rowHeight = matches ? MATCH_HEIGHT : ROW_HEIGHT;
  const list = useVirtualRows(rows.length, rowHeight);
  const shown = rows.slice(list.first, list.end);
  const values = useValues(shown.map(({ node }) => node));
  const [chosen, setChosen] = useState<TreeNode[]>([]);
  const current = useMemo(() => rows.findIndex(({ node }) => node.key === chosen.at(-1)?.key), [rows, chosen]);
  const tabStop = current >= list.first && current < list.end ? current : list.first;
  const isChosen = (node: TreeNode) => chosen.some(({ key }) => key === node.key);
  const pathsWith = (node: TreeNode) => (isChosen(node) ? chosen : [node]).map(({ path }) => path);

  const wantsFocus = useRef(false);
  useLayoutEffect(() => {
    if (wantsFocus.current)
      list.scroller.ref.current?.querySelector<HTMLElement>("[role=treeitem][tabindex='0']")?.focus();
    wantsFocus.current = false;
  });

  function choose(index: number, { shiftKey = false, ctrlKey = false, metaKey = false } = {}) {
    const { node } = rows[index];
    if (shiftKey && current >= 0) {
      const between = rows.slice(Math.min(current, index), Math.max(current, index) + 1).map((row) => row.node);
      const added = index < current ? between.reverse() : between;
      setChosen([...chosen.filter(({ key }) => !added.some((other) => other.key === key)), ...added]);
    } else if (ctrlKey || metaKey) {
      setChosen(isChosen(node) ? chosen.filter(({ key }) => key !== node.key) : [...chosen, node]);
    } else {
      setChosen([node]);
    }
    selectedRow.value = { path: node.path, channel: node.channel, shape: node.shape };
  }

  function toggle(node: TreeNode) {
    const next = new Map(open).set(node.key, !isOpen(node));
    if (matches) setOpenMatches(next);
    else openRows.value = next;
  }

  function onClick(event: MouseEvent, index: number) {
    const { node } = rows[index];
    choose(index, event);
    if (event.detail > 1 || event.shiftKey || event.ctrlKey) return;
    // Nothing can be dragged out of a drawer by a finger, so there a tap is enough.
    const isTap = hasDrawer.value && isTouch.value && !(event.target as Element).closest(".tree-editor");
    if (!node.shape || (isTap && hasChildren(node))) toggle(node);
    else if (isTap) void attempt(() => openRow(node));
  }

  function onKeyDown(event: KeyboardEvent, index: number) {
    if (event.target !== event.currentTarget || event.ctrlKey || event.metaKey || event.altKey) return;
    const { node, depth } = rows[index];
    let target = rowAfterKey(event.key, index, rows.length, list.page);
    if (event.key === "Enter") {
      if (node.shape) void attempt(() => openRow(node, pathsWith(node)));
      else toggle(node);
    } else if (event.key === "ArrowRight") {
      if (isOpen(node)) target = Math.min(index + 1, rows.length - 1);
      else if (hasChildren(node)) toggle(node);
    } else if (event.key === "ArrowLeft") {
      if (isOpen(node)) toggle(node);
      else target = rows.findLastIndex((row, i) => i < index && row.depth < depth);
    } else if (event.key === "ContextMenu" || (event.key === "F10" && event.shiftKey)) {
      openMenu(event, menuFor(node));
    } else if (target === undefined) {
      return;
    }
    event.preventDefault();
    if (target === undefined || target < 0) return;
    choose(target, { shiftKey: event.shiftKey });
    list.scrollTo(target);
    wantsFocus.current = true;
  }

  return (
    <div class="tree scroll" {...list.scroller}>
      <div role="tree" aria-label="Signals" aria-multiselectable="true" {...list.body}>
        {shown.map((row, offset) => {
          const index = list.first + offset;
          const { node } = row;
          return (
            <div
              key={`${row.depth}${node.key}`}
              role="treeitem"
              class={matches ? "tree-row match" : "tree-row"}
              style={{ height: `${rowHeight}px`, paddingLeft: `${4 + Math.min(row.depth, 10) * 12}px` }}
              aria-level={row.depth + 1}
              aria-posinset={row.position}
              aria-setsize={row.siblings}
              aria-expanded={hasChildren(node) ? isOpen(node) : undefined}
              aria-selected={isChosen(node)}
              data-path={node.path}
              tabIndex={index === tabStop ? 0 : -1}
              draggable
              onFocus={(event) => event.currentTarget.matches(":focus-visible") && !isChosen(node) && choose(index)}
              onClick={(event) => onClick(event, index)}
              onDblClick={() => attempt(() => openRow(node))}
              onKeyDown={(event) => onKeyDown(event, index)}
              onContextMenu={(event) => {
                choose(index);
                openMenu(event, menuFor(node));
              }}
              onDragEnd={() => offerAfterDrag(node)}
              onDragStart={(event) => startSignalDrag(event, pathsWith(node))}
            >
              <RowContent
                node={node}
                value={values.get(node.path)}
                highlight={matches && (row.depth === 0 ? matches[row.position - 1].indexes : [])}
                onToggle={() => toggle(node)}
                onMenu={(event) => {
                  choose(index);
                  openMenu(event, menuFor(node));
                }}
              />
            </div>
          );
        })}
      </div>
    </div>
  );
}
