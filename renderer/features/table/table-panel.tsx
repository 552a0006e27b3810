// biome-ignore-all lint/a11y/useSemanticElements: a virtual grid cannot be a table element
// biome-ignore-all lint/a11y/useFocusableInteractive: the grid has the focus, and its keys move the cursor
// biome-ignore-all lint/a11y/useKeyWithClickEvents: likewise
import { Copy, Table, X } from "lucide-preact";
import {
  acceptLeaves,
  activeSourceId,
  attempt,
  Button,
  chordsOf,
  counted,
  cursorUs,
  EmptyOfSignals,
  formatDistinct,
  formatTime,
  IconButton,
  namesOf,
  type PanelProps,
  request,
  selection,
  usePagedRows,
  usePathsOnScreen,
  view,
  whyUnavailable,
  withoutPath,
} from "../../api.ts";
import { copyRows } from "./copy.ts";
import type { TableState } from "./state.ts";

const ROW_HEIGHT = 24;
const HEADER_HEIGHT = 32;

export const acceptColumns = acceptLeaves(64);

/** Shift extends the selection from the cursor, as in a spreadsheet. */
function selectUpTo(timeUs: number, withShift: boolean): void {
  const { fromUs, toUs } = selection.value ?? {};
  const cursor = cursorUs.value;
  const anchorUs = cursor === toUs ? fromUs : cursor === fromUs ? toUs : cursor;
  const isExtended = withShift && anchorUs !== undefined;
  selection.value = isExtended ? { fromUs: Math.min(anchorUs, timeUs), toUs: Math.max(anchorUs, timeUs) } : undefined;
}

function Rows({ state: { paths }, update }: PanelProps<TableState>) {
  const { result, params, error, list, total, rows, current, choose, ...paged } = usePagedRows({
    question: { paths },
    ask: (asked) => request("tableRows", asked),
    rowHeight: ROW_HEIGHT,
    headerHeight: HEADER_HEIGHT,
    onChoose: selectUpTo,
  });
  usePathsOnScreen(paths);
  const columnOf = (path: string) => params?.paths.indexOf(path) ?? -1;
  const picked = selection.value;
  const copy = () => attempt(() => copyRows(activeSourceId.value as number, paths, selection.value ?? view.value));

  function onKeyDown(event: KeyboardEvent) {
    if (!chordsOf(event).includes("Ctrl+C")) return paged.onKeyDown(event);
    event.preventDefault();
    void copy();
  }

  const names = namesOf(paths);
  const columns = paths.map((path) => formatDistinct(rows.map(({ row }) => row?.cells[columnOf(path)] ?? "")));
  // The digits that tell two numbers apart are the last, so a column is wide enough for them.
  const widths = names.map((name, column) => {
    const digits = Math.max(0, ...columns[column].map((text) => (Number.isFinite(Number(text)) ? text.length : 0)));
    return { width: `${Math.min(Math.max(name.length * 6.8 + 24, digits * 8.5 + 24, 130), 300)}px` };
  });
  return (
    <>
      <div class="panel-bar">
        <span class="muted grow number">{error ?? counted(total, "row")}</span>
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
                style={widths[column]}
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
          {rows.map(({ index, row }, place) => (
            <div
              key={index}
              class="values-row"
              role="row"
              style={{ height: `${ROW_HEIGHT}px` }}
              aria-rowindex={index + 2}
              aria-current={index === current}
              aria-selected={Boolean(row && picked && row.timeUs >= picked.fromUs && row.timeUs <= picked.toUs)}
              onClick={(event) => row && choose(index, row.timeUs, event.shiftKey)}
            >
              <div role="gridcell" class="number muted">
                {row && formatTime(row.timeUs, 6)}
              </div>
              {paths.map((path, column) => {
                const text = row?.cells[columnOf(path)] ?? "";
                return (
                  <div
                    key={path}
                    role="gridcell"
                    style={widths[column]}
                    class={`number ellipsis ${row?.sampled[columnOf(path)] ? "" : "held"}`}
                    title={text}
                  >
                    {columns[column][place]}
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
