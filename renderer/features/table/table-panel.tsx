// biome-ignore-all lint/a11y/useSemanticElements: a virtual grid cannot be a table element
// biome-ignore-all lint/a11y/useFocusableInteractive: the grid has the focus, and its keys move the cursor
// biome-ignore-all lint/a11y/useKeyWithClickEvents: likewise
import { Copy, Table, X } from "lucide-preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { request } from "../../engine/client.ts";
import { useRequest } from "../../engine/use-request.ts";
import type { PanelProps } from "../../feature.ts";
import { usePathsOnScreen } from "../../state/on-screen.ts";
import { activeSource, revisionAt } from "../../state/sources.ts";
import { cursorUs, following, formatTime, selection, setCursor, view } from "../../state/time.ts";
import { Button, IconButton } from "../../ui/controls.tsx";
import { EmptyOfSignals } from "../../ui/empty-of-signals.tsx";
import { counted, formatHeld } from "../../ui/format.ts";
import { pageAround, usePagedRows } from "../../ui/paged-rows.ts";
import { acceptLeaves, whyUnavailable, withoutPath } from "../../ui/path-list.ts";
import { attempt } from "../../ui/toasts.tsx";
import { rowAfterKey, useVirtualRows } from "../../ui/virtual-rows.ts";
import { namesOf } from "../../workspace/formulas.ts";
import { copyRows } from "./copy.ts";
import type { TableState } from "./state.ts";

const ROW_HEIGHT = 24;
const HEADER_HEIGHT = 32;

export const acceptColumns = acceptLeaves(64);

function Rows({ state: { paths }, update }: PanelProps<TableState>) {
  const source = activeSource.value;
  const [total, setTotal] = useState(0);
  const list = useVirtualRows(total, ROW_HEIGHT, HEADER_HEIGHT);
  const cursor = cursorUs.value;
  const answer = useRequest(
    "tableRows",
    source && { source: source.id, paths, page: pageAround(list), timeUs: cursor },
    revisionAt(source),
  );
  const { result, params } = answer;
  useLayoutEffect(() => setTotal(result?.total ?? 0), [result]);
  const rows = usePagedRows(list, answer, following.value);
  usePathsOnScreen(paths);
  if (!source) return null;

  const current = cursor === undefined ? -1 : (result?.current ?? -1);
  const columnOf = (path: string) => params?.paths.indexOf(path) ?? -1;
  const picked = selection.value;
  const copy = () => attempt(() => copyRows(source.id, paths, picked ?? view.value));

  function choose(timeUs: number, extend: boolean) {
    const anchorUs =
      picked && cursor === picked.toUs ? picked.fromUs : picked && cursor === picked.fromUs ? picked.toUs : cursor;
    selection.value =
      extend && anchorUs !== undefined
        ? { fromUs: Math.min(anchorUs, timeUs), toUs: Math.max(anchorUs, timeUs) }
        : undefined;
    setCursor(timeUs);
  }

  function onKeyDown(event: KeyboardEvent) {
    if ((event.ctrlKey || event.metaKey) && event.key === "c") {
      event.preventDefault();
      void copy();
    }
    // Rows that share a time share the cursor, so going up passes all of them.
    const sameTime = rows.find(({ row }) => row?.timeUs === cursor)?.index ?? current;
    const first = rowAfterKey(event.key, event.key === "ArrowUp" ? sameTime : current, total, list.page);
    if (first === undefined || !source) return;
    event.preventDefault();
    void attempt(async () => {
      const [row] = (await request("tableRows", { source: source.id, paths, page: { first, count: 1 } })).rows;
      if (row) choose(row.timeUs, event.shiftKey);
    });
  }

  const names = namesOf(paths);
  return (
    <>
      <div class="panel-bar">
        <span class="muted grow number">{answer.error ?? counted(total, "row")}</span>
        <Button kind="quiet" icon={Copy} title="For a spreadsheet (Ctrl+C). Shift-click selects rows" onClick={copy}>
          {picked ? "Copy the selection" : "Copy the view"}
        </Button>
      </div>
      <div
        class="scroll values"
        role="grid"
        aria-label="Values"
        aria-rowcount={total + 1}
        tabIndex={0}
        onKeyDown={onKeyDown}
        {...list.scroller}
      >
        <div class="values-row values-head" role="row" aria-rowindex={1} style={{ height: `${HEADER_HEIGHT}px` }}>
          <div role="columnheader">Time (s)</div>
          {paths.map((path, column) => {
            const problem = result?.problems[columnOf(path)];
            return (
              <div
                key={path}
                role="columnheader"
                aria-label={names[column]}
                title={problem ? `${path}: ${whyUnavailable(problem)}` : path}
              >
                <IconButton icon={X} label={`Remove ${names[column]}`} onClick={() => update(withoutPath(path))} />
                <span class={`ellipsis from-start ${problem ? "warning" : ""}`}>
                  <bdi>{problem ? `${names[column]} (${whyUnavailable(problem)})` : names[column]}</bdi>
                </span>
              </div>
            );
          })}
        </div>
        <div role="rowgroup" {...list.body}>
          {rows.map(({ index, row }) => (
            <div
              key={index}
              class="values-row"
              role="row"
              style={{ height: `${ROW_HEIGHT}px` }}
              aria-rowindex={index + 2}
              aria-current={index === current}
              aria-selected={Boolean(row && picked && row.timeUs >= picked.fromUs && row.timeUs <= picked.toUs)}
              onClick={(event) => row && choose(row.timeUs, event.shiftKey)}
            >
              <div role="gridcell" class="number muted">
                {row && formatTime(row.timeUs, 6)}
              </div>
              {paths.map((path) => {
                const text = row?.cells[columnOf(path)] ?? "";
                return (
                  <div
                    key={path}
                    role="gridcell"
                    class={`number ellipsis ${row?.sampled[columnOf(path)] ? "" : "held"}`}
                    title={text}
                  >
                    {formatHeld({ text, number: 0 })}
                  </div>
                );
              })}
            </div>
          ))}
        </div>
      </div>
    </>
  );
}

export const TablePanel = (panel: PanelProps<TableState>) =>
  panel.state.paths.length > 0 ? (
    <Rows {...panel} />
  ) : (
    <EmptyOfSignals
      icon={Table}
      title="Values by time"
      onTake={async (paths) => panel.update(await acceptColumns(paths))}
    />
  );
