import { attempt } from "./toasts.tsx";

const SIGNALS = "application/x-pitscope-paths";

export function startSignalDrag(event: DragEvent, paths: string[]): void {
  event.dataTransfer?.setData(SIGNALS, JSON.stringify(paths));
  event.dataTransfer?.setData("text/plain", paths.join("\n"));
  // Shows the places that exist only to be dropped on. Chromium cancels a drag if the page changes as it starts.
  setTimeout(() => document.body.toggleAttribute("data-dragging-signals", true));
  // No pointer event arrives during a drag, and the dragged row may be gone before it could say that it has ended.
  const end = () => setTimeout(() => document.body.toggleAttribute("data-dragging-signals", false));
  for (const type of ["drop", "dragend", "pointermove"]) addEventListener(type, end, { once: true, capture: true });
}

export const isSignalDrag = (event: DragEvent): boolean => event.dataTransfer?.types.includes(SIGNALS) ?? false;

const mark = (event: DragEvent, isOver: boolean) =>
  (event.currentTarget as HTMLElement).toggleAttribute("data-drop", isOver);

/** The properties that make an element take rows dragged from the tree. The innermost such element wins. */
export function signalDrop(onDrop: ((paths: string[], event: DragEvent) => unknown) | undefined) {
  if (!onDrop) return {};
  return {
    onDragOver(event: DragEvent) {
      if (!isSignalDrag(event)) return;
      event.preventDefault();
      event.stopPropagation();
      mark(event, true);
    },
    onDragLeave: (event: DragEvent) => void mark(event, false),
    onDrop(event: DragEvent) {
      if (!isSignalDrag(event)) return;
      event.preventDefault();
      event.stopPropagation();
      mark(event, false);
      void attempt(() => onDrop(JSON.parse(event.dataTransfer?.getData(SIGNALS) ?? "[]"), event));
    },
  };
}

/** Follows a pressed pointer until it is released, even outside the element. */
export function trackPointer(down: PointerEvent, onMove: (event: PointerEvent) => void): void {
  const element = down.currentTarget as HTMLElement;
  const tracking = new AbortController();
  element.setPointerCapture(down.pointerId);
  element.addEventListener("pointermove", onMove, tracking);
  element.addEventListener("lostpointercapture", () => tracking.abort(), tracking);
}
