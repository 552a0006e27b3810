import { useLayoutEffect } from "preact/hooks";
import type { Page, PagedAnswer } from "../../src/server/protocol/workbench.ts";
import type { Answer } from "../engine/use-request.ts";
import { cursorUs } from "../state/time.ts";
import type { useVirtualRows } from "./virtual-rows.ts";

type List = ReturnType<typeof useVirtualRows>;

const PAGE_ROWS = 64;

/** Whole pages around what is in sight, so that most scrolling needs no request. */
export function pageAround({ first, end }: List): Page {
  const start = Math.max(Math.floor(first / PAGE_ROWS - 0.5), 0) * PAGE_ROWS;
  return { first: start, count: Math.ceil(end / PAGE_ROWS + 0.5) * PAGE_ROWS - start };
}

/**
 * The rows in sight, each undefined until it has arrived. Keeps the row at the cursor in sight as that moves, and
 * without a cursor the last one if `followsEnd`.
 */
export function usePagedRows<Row>(
  list: List,
  { result, params }: Answer<{ page: Page }, PagedAnswer<Row>>,
  followsEnd: boolean,
): { index: number; row?: Row }[] {
  const wanted = cursorUs.value !== undefined || followsEnd ? result?.current : undefined;
  useLayoutEffect(() => {
    if (wanted !== undefined) list.scrollTo(Math.max(wanted, 0), true);
  }, [wanted, list.page, list.body.style.height === "0px", followsEnd && list.body.style.height]);
  return Array.from({ length: Math.max(list.end - list.first, 0) }, (_, offset) => {
    const index = list.first + offset;
    return { index, row: result?.rows[index - (params?.page.first ?? 0)] };
  });
}
