// The pointer on a plot: the wheel zooms, a drag pans, Shift and a drag selects, a click sets the cursor.
// A finger cannot hover, so it drags the cursor instead; two fingers zoom.
import type { ChartArea } from "chart.js";
import type { TimeRange } from "../../../src/server/protocol/index.ts";
import {
  cursorUs,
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
const TAP_SLOP_PX = 10;
const DOUBLE_TAP_MS = 300;
/** How near to the cursor a finger takes hold of it. */
const GRIP_PX = 22;

interface Drag {
  does: "pan" | "select" | "scrub";
  /** These three are as they were when it began. */
  view: TimeRange;
  x: number;
  spread: number;
  moved: boolean;
}

interface AxisGestures {
  zoomAxis(side: Side, factor: number, shareFromBottom: number): void;
  editAxes(): void;
}

export function plotGestures(getArea: () => ChartArea | undefined, axes: AxisGestures) {
  /** Where each pressed pointer is now. */
  const pressed = new Map<number, { x: number; y: number }>();
  let drag: Drag | undefined;
  let isFinger = false;
  let lastTap = { x: 0, at: -Infinity };

  const xOf = (event: MouseEvent) => event.clientX - (event.currentTarget as Element).getBoundingClientRect().left;
  const shareAt = (x: number) => (x - (getArea()?.left ?? 0)) / (getArea()?.width || 1);
  const timeAt = (x: number, range = view.value) => range.fromUs + Math.min(Math.max(shareAt(x), 0), 1) * spanOf(range);
  const sideAt = (x: number): Side | undefined => (shareAt(x) < 0 ? "left" : shareAt(x) > 1 ? "right" : undefined);
  const fingers = () => {
    const [first, second = first] = pressed.values();
    return { x: (first.x + second.x) / 2, spread: Math.hypot(first.x - second.x, first.y - second.y) };
  };
  const track = (event: PointerEvent) => pressed.set(event.pointerId, { x: xOf(event), y: event.clientY });

  function purposeOf(down: PointerEvent): Drag["does"] {
    if (pressed.size > 1) return "pan";
    if (down.shiftKey) return "select";
    const area = getArea();
    if (!isFinger || !area || cursorUs.value === undefined) return "pan";
    const cursorShare = (cursorUs.value - view.value.fromUs) / spanOf(view.value);
    const isInSight = cursorShare >= 0 && cursorShare <= 1;
    return isInSight && Math.abs(shareAt(xOf(down)) - cursorShare) * area.width <= GRIP_PX ? "scrub" : "pan";
  }

  function pinch(start: Drag, x: number, spread: number): void {
    const spanUs = (spanOf(start.view) * start.spread) / Math.max(spread, 1);
    const fromUs = timeAt(start.x, start.view) - shareAt(x) * spanUs;
    // Like the wheel, it leaves a live view following.
    if (following.value) zoomBy(spanUs / spanOf(view.value));
    else setView({ fromUs, toUs: fromUs + spanUs });
  }

  /** Browsers differ in whether two taps make a `dblclick`. */
  function click(start: Drag, at: number): void {
    if (isFinger && at - lastTap.at < DOUBLE_TAP_MS && Math.abs(start.x - lastTap.x) <= GRIP_PX) fitView();
    else setCursor(timeAt(start.x, start.view));
    lastTap = { x: start.x, at };
  }

  function release(event: PointerEvent) {
    if (!pressed.delete(event.pointerId)) return;
    if (event.type === "pointerup" && drag && !drag.moved && !sideAt(drag.x)) click(drag, event.timeStamp);
    // Two fingers never leave at once, and the last must not stop a live view.
    drag =
      pressed.size > 0 && !following.value ? { view: view.value, ...fingers(), does: "pan", moved: true } : undefined;
  }

  return {
    onPointerDown(event: PointerEvent) {
      if (event.button !== 0) return;
      (event.currentTarget as Element).setPointerCapture(event.pointerId);
      isFinger = event.pointerType === "touch";
      track(event);
      drag = { view: view.value, ...fingers(), does: purposeOf(event), moved: pressed.size > 1 };
    },
    onPointerMove(event: PointerEvent) {
      if (!drag) {
        const reads = !sideAt(xOf(event)) && !following.value && !playing.value;
        hoverUs.value = reads ? Math.round(timeAt(xOf(event))) : undefined;
        return;
      }
      if (pressed.has(event.pointerId)) track(event);
      const { x, spread } = fingers();
      drag.moved ||= Math.abs(x - drag.x) > (isFinger ? TAP_SLOP_PX : CLICK_SLOP_PX);
      if (!drag.moved) return;
      if (drag.spread === 0) pause();
      hoverUs.value = drag.does === "select" ? Math.round(timeAt(x)) : undefined;
      if (drag.does === "select") {
        const [fromUs, toUs] = [timeAt(drag.x), timeAt(x)].map(Math.round).sort((a, b) => a - b);
        selection.value = { fromUs, toUs };
      } else if (drag.does === "scrub") {
        setCursor(timeAt(x));
      } else if (drag.spread > 0) {
        pinch(drag, x, spread);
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
      // A finger that rests before it drags is no right click.
      if (isFinger && pressed.size > 0) return;
      selection.value = undefined;
      setCursor(undefined);
    },
  };
}
