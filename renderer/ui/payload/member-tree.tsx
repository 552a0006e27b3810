import { ChevronDown, ChevronRight } from "lucide-preact";
import { useEffect, useId, useState } from "preact/hooks";
import { rowAfterKey, useVirtualRows } from "../virtual-rows.ts";
import { isGroup, type MemberRow, visibleRows } from "./rows.ts";

const ROW_HEIGHT = 22;

interface Props {
  rows: MemberRow[];
  pointed?: string;
  picked?: string;
  onPoint(path: string | undefined): void;
  onPick(path: string): void;
}

export function MemberTree({ rows, pointed, picked, onPoint, onPick }: Props) {
  const [closed, setClosed] = useState<ReadonlySet<string>>(new Set());
  const shown = visibleRows(rows, closed);
  const list = useVirtualRows(shown.length, ROW_HEIGHT);
  const pickedAt = shown.findIndex(({ path }) => path === picked);
  const id = useId();
  useEffect(() => {
    if (pickedAt >= 0) list.scrollTo(pickedAt);
  }, [picked, list.page]);

  function setOpen({ path }: MemberRow, open: boolean): void {
    setClosed(new Set(open ? [...closed].filter((other) => other !== path) : [...closed, path]));
  }

  function onKeyDown(event: KeyboardEvent): void {
    const next = rowAfterKey(event.key, pickedAt, shown.length, list.page);
    const isSideways = event.key === "ArrowLeft" || event.key === "ArrowRight";
    if (next !== undefined) onPick(shown[next].path);
    else if (isSideways && pickedAt >= 0) setOpen(shown[pickedAt], event.key === "ArrowRight");
    else return;
    onPoint(undefined);
    event.preventDefault();
    event.stopPropagation();
  }

  // A treegrid, so that the signal list stays the page's only tree.
  return (
    <div
      class="scroll member-tree mono"
      role="treegrid"
      aria-label="Members"
      aria-rowcount={shown.length}
      aria-activedescendant={pickedAt >= list.first && pickedAt < list.end ? `${id}-${pickedAt}` : undefined}
      tabIndex={0}
      onKeyDown={onKeyDown}
      onPointerLeave={() => onPoint(undefined)}
      {...list.scroller}
    >
      <div {...list.body}>
        {shown.slice(list.first, list.end).map((row, offset) => (
          // biome-ignore lint/a11y: the grid has the focus and the keys, and a table cannot scroll virtually
          <div
            key={row.path}
            id={`${id}-${list.first + offset}`}
            role="row"
            class={`member-row${row.path === pointed ? " pointed" : ""}${row.unfinished ? " error" : ""}`}
            aria-level={row.depth + 1}
            aria-rowindex={list.first + offset + 1}
            aria-selected={row.path === picked}
            aria-expanded={isGroup(row) ? !closed.has(row.path) : undefined}
            style={{ paddingLeft: `${4 + Math.min(row.depth, 16) * 12}px` }}
            onPointerEnter={() => onPoint(row.path)}
            onClick={() => {
              onPick(row.path);
              if (isGroup(row)) setOpen(row, closed.has(row.path));
            }}
          >
            <Cells row={row} isClosed={closed.has(row.path)} />
          </div>
        ))}
      </div>
    </div>
  );
}

function Cells({ row, isClosed }: { row: MemberRow; isClosed: boolean }) {
  const Chevron = isClosed ? ChevronRight : ChevronDown;
  const isFaint = row.name.startsWith("(") || row.start === row.end;
  const cell = (kind: string, title: string | undefined) => ({
    role: "gridcell" as const,
    class: `ellipsis ${kind}`,
    title,
  });
  return (
    <>
      <span {...cell(`member-name${isFaint && !row.unfinished ? " muted" : ""}`, row.name)}>
        <span class="member-chevron">{isGroup(row) && <Chevron size={13} />}</span>
        {row.name || "value"}
      </span>
      <span {...cell("member-value present-text", row.text)}>{row.text}</span>
      <span {...cell("member-type muted", row.type)}>{row.type}</span>
    </>
  );
}
