// A virtual list whose rows come from the engine a page at a time, and whose current row is the one at the cursor.
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Page, PagedAnswer } from "../../src/server/protocol/workbench.ts";
import { newestOnly } from "../engine/newest-only.ts";
import { useAnswer } from "../engine/use-request.ts";
import { activeSource, revisionAt } from "../state/sources.ts";
import { cursorUs, following, setCursor } from "../state/time.ts";
import { rowAfterKey, useVirtualRows } from "./virtual-rows.ts";

const PAGE_ROWS = 64;

/** Whole pages around what is in sight, so that most scrolling needs no request. */
function pageAround({ first, end }: { first: number; end: number }): Page {
  const start = Math.max(Math.floor(first / PAGE_ROWS - 0.5), 0) * PAGE_ROWS;
  return { first: start, count: Math.ceil(end / PAGE_ROWS + 0.5) * PAGE_ROWS - start };
}

interface PagedRowsOptions<Question, Result> {
  question: Question;
  ask(params: Question & { source: number; page: Page; timeUs?: number }): Promise<Result>;
  rowHeight: number;
  headerHeight?: number;
  /** Runs before the cursor moves to a row. */
  onChoose?(timeUs: number, withShift: boolean): void;
}

export function usePagedRows<Question, Result extends PagedAnswer<{ timeUs: number }>>(
  options: PagedRowsOptions<Question, Result>,
) {
  const source = activeSource.value;
  const cursor = cursorUs.value;
  const question = source && { ...options.question, source: source.id };
  const [total, setTotal] = useState(0);
  const list = useVirtualRows(total, options.rowHeight, options.headerHeight);
  const answer = useAnswer(
    options.ask,
    question && { ...question, page: pageAround(list), timeUs: cursor },
    revisionAt(source),
  );
  const { result, params } = answer;
  useLayoutEffect(() => setTotal(result?.total ?? 0), [result]);

  // Rows may share a time, so the cursor alone cannot say which of them was chosen.
  const [chosen, setChosen] = useState<{ index: number; timeUs: number }>();
  useLayoutEffect(() => setChosen(undefined), [JSON.stringify(question)]);
  const atCursor = chosen && chosen.timeUs === cursor ? chosen.index : result?.current;
  const current = cursor === undefined ? -1 : (atCursor ?? -1);
  const keptInSight = cursor !== undefined || following.value ? atCursor : undefined;
  useLayoutEffect(() => {
    if (keptInSight !== undefined) list.scrollTo(Math.max(keptInSight, 0), chosen?.timeUs !== cursor);
  }, [keptInSight, list.page, total > (keptInSight ?? 0)]);

  function choose(index: number, timeUs: number, withShift = false): void {
    options.onChoose?.(timeUs, withShift);
    setChosen({ index, timeUs });
    setCursor(timeUs);
  }

  // Where the keys have got to, which is ahead of the cursor while its row is being fetched.
  const heading = useRef<number>(undefined);
  const enqueue = useMemo(newestOnly, []);
  function onKeyDown(event: KeyboardEvent): void {
    const first = rowAfterKey(event.key, heading.current ?? current, total, list.page);
    if (first === undefined || !question) return;
    event.preventDefault();
    heading.current = first;
    enqueue(async () => {
      try {
        const [row] = (await options.ask({ ...question, page: { first, count: 1 } })).rows;
        if (row) choose(first, row.timeUs, event.shiftKey);
      } finally {
        if (heading.current === first) heading.current = undefined;
      }
    });
  }

  const rows = Array.from({ length: Math.max(list.end - list.first, 0) }, (_, offset) => {
    const index = list.first + offset;
    return { index, row: result?.rows[index - (params?.page.first ?? 0)] as Result["rows"][number] | undefined };
  });
  return { ...answer, list, total, rows, current, choose, onKeyDown };
}
