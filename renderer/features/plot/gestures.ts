// The pointer on a plot: the wheel zooms, a drag pans, Shift and a drag selects, a click sets the cursor.
import type { ChartArea } from "chart.js";
import type { TimeRange } from "../../../src/server/protocol/index.ts";
import {
  fitView,
  following,
  hoverUs,
  panBy,
  pause,
  playing,
  type Side,
  selection,
  setCursor,
  setView,
  shifted,
  spanOf,
  view,
  zoomBy,
} from "../../api.ts";

const CLICK_SLOP_PX = 4;

interface AxisGestures {
  zoomAxis(side: Side, factor: number, shareFromBottom: number): void;
  editAxes(): void;
}

export function plotGestures(getArea: () => ChartArea | undefined, axes: AxisGestures) {
  /** Where each pressed pointer is now. */
  const pressed = new Map<number, number>();
  let drag: { view: TimeRange; x: number; spread: number; selects: boolean; moved: boolean } | undefined;

  const xOf = (event: MouseEvent) => event.clientX - (event.currentTarget as Element).getBoundingClientRect().left;
  const shareAt = (x: number) => (x - (getArea()?.left ?? 0)) / (getArea()?.width || 1);
  const timeAt = (x: number, range = view.value) => range.fromUs + Math.min(Math.max(shareAt(x), 0), 1) * spanOf(range);
  const sideAt = (x: number): Side | undefined => (shareAt(x) < 0 ? "left" : shareAt(x) > 1 ? "right" : undefined);
  const fingers = () => {
    const [first, second = first] = pressed.values();
    return { x: (first + second) / 2, spread: Math.abs(first - second) };
  };

  function release(event: PointerEvent) {
    if (!pressed.delete(event.pointerId)) return;
    if (event.type === "pointerup" && drag && !drag.moved && !sideAt(drag.x)) setCursor(timeAt(drag.x, drag.view));
    drag = pressed.size > 0 ? { view: view.value, ...fingers(), selects: false, moved: true } : undefined;
  }

  return {
    onPointerDown(event: PointerEvent) {
      if (event.button !== 0) return;
      (event.currentTarget as Element).setPointerCapture(event.pointerId);
      pressed.set(event.pointerId, xOf(event));
      drag = { view: view.value, ...fingers(), selects: event.shiftKey, moved: pressed.size > 1 };
    },
    onPointerMove(event: PointerEvent) {
      if (!drag) {
        const reads = !sideAt(xOf(event)) && !following.value && !playing.value;
        hoverUs.value = reads ? Math.round(timeAt(xOf(event))) : undefined;
        return;
      }
      if (pressed.has(event.pointerId)) pressed.set(event.pointerId, xOf(event));
      const { x, spread } = fingers();
      drag.moved ||= Math.abs(x - drag.x) > CLICK_SLOP_PX;
      if (!drag.moved) return;
      pause();
      hoverUs.value = drag.selects ? Math.round(timeAt(x)) : undefined;
      if (drag.selects) {
        const [fromUs, toUs] = [timeAt(drag.x), timeAt(x)].map(Math.round).sort((a, b) => a - b);
        selection.value = { fromUs, toUs };
      } else if (drag.spread > 0) {
        const spanUs = (spanOf(drag.view) * drag.spread) / Math.max(spread, 1);
        const fromUs = timeAt(drag.x, drag.view) - shareAt(x) * spanUs;
        setView({ fromUs, toUs: fromUs + spanUs });
      } else {
        setView(shifted(drag.view, (shareAt(drag.x) - shareAt(x)) * spanOf(drag.view)));
      }
    },
    onPointerUp: release,
    onPointerCancel: release,
    onPointerLeave() {
      hoverUs.value = undefined;
    },
    onWheel(event: WheelEvent) {
      event.preventDefault();
      const area = getArea();
      const lines = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30;
      // A pinch on a touchpad arrives as small steps with Ctrl held.
      const factor = Math.exp(Math.min(Math.max(event.deltaY * lines * (event.ctrlKey ? 0.01 : 0.002), -1), 1));
      const side = sideAt(xOf(event));
      if (!area) return;
      if (Math.abs(event.deltaX) > Math.abs(event.deltaY))
        panBy(((event.deltaX * lines) / area.width) * spanOf(view.value));
      else if (side) axes.zoomAxis(side, factor, (area.bottom - event.offsetY) / area.height);
      else zoomBy(factor, timeAt(xOf(event)));
    },
    onDblClick: (event: MouseEvent) => (sideAt(xOf(event)) ? axes.editAxes() : fitView()),
    onContextMenu(event: MouseEvent) {
      event.preventDefault();
      selection.value = undefined;
      setCursor(undefined);
    },
  };
}
