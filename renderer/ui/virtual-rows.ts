import { useRef, useState } from "preact/hooks";
import { useSize } from "./use-size.ts";

/** Browsers cap an element's height, so a longer list scrolls faster than its rows. */
const TALLEST_PX = 8e6;
const OVERSCAN = 4;

/**
 * A list of equal rows, of which only those from `first` up to `end` exist. Spread `scroller` on the scrolling element,
 * and `body` on the element inside it that holds the rows. `headerHeight` is that of a sticky header above the body.
 */
export function useVirtualRows(count: number, rowHeight: number, headerHeight = 0) {
  const ref = useRef<HTMLDivElement>(null);
  const [scrolled, setScrolled] = useState(0);
  const viewport = Math.max(useSize(ref).height - headerHeight, 0);
  const height = Math.min(count * rowHeight, TALLEST_PX);
  const speed = height < TALLEST_PX ? 1 : (count * rowHeight - viewport) / (height - viewport);
  const scrollTop = Math.min(scrolled, Math.max(height - viewport, 0));
  const top = scrollTop * speed;
  const first = Math.max(Math.floor(top / rowHeight) - OVERSCAN, 0);
  const end = Math.min(Math.ceil((top + viewport) / rowHeight) + OVERSCAN, count);

  /** Scrolls as little as brings a row into sight; or, if it is out of sight, to put it in the `middle`. */
  function scrollTo(index: number, middle = false): void {
    const element = ref.current;
    if (!element) return;
    const now = element.scrollTop * speed;
    const lowest = (index + 1) * rowHeight - viewport;
    if (now >= lowest && now <= index * rowHeight) return;
    const wanted = middle ? lowest + viewport / 2 : Math.min(Math.max(now, lowest), index * rowHeight);
    element.scrollTop = wanted / speed;
    setScrolled(element.scrollTop);
  }

  const paddingTop = Math.max(scrollTop - top + first * rowHeight, 0);
  return {
    first,
    end,
    /** How many rows are in sight at once. */
    page: Math.max(Math.floor(viewport / rowHeight), 1),
    scrollTo,
    scroller: { ref, onScroll: () => setScrolled(ref.current?.scrollTop ?? 0) },
    body: {
      style: { height: `${height}px`, paddingTop: `${paddingTop}px`, overflowY: "clip", overflowAnchor: "none" },
    },
  };
}

/** The row that an arrow, page, Home or End key moves to. */
export function rowAfterKey(key: string, at: number, count: number, page: number): number | undefined {
  const moves: Record<string, number> = {
    ArrowDown: 1,
    ArrowUp: -1,
    PageDown: page,
    PageUp: -page,
    Home: -count,
    End: count,
  };
  return key in moves && count > 0 ? Math.min(Math.max(at + moves[key], 0), count - 1) : undefined;
}
