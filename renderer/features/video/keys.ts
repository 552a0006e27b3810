import { useLayoutEffect, useRef } from "preact/hooks";
import { activePanelId, attempt, chordsOf } from "../../api.ts";

const HAS_OWN_KEYS =
  "input:not(.video-position), select, textarea, dialog, [role=tree], [role=menu], [role=tab], [role=separator]";

/** While a panel is the one last used, these keys are its own, even after a click on the timeline. */
export function usePanelKeys(id: string, actions: Record<string, () => unknown>): void {
  const latest = useRef(actions);
  latest.current = actions;
  useLayoutEffect(() => {
    const onKey = (event: KeyboardEvent) => {
      const target = event.target instanceof Element ? event.target : document.body;
      const panel = target.closest<HTMLElement>("[data-panel]")?.dataset.panel ?? activePanelId.value;
      if (panel !== id || !event.key || target.closest(HAS_OWN_KEYS)) return;
      const chord = chordsOf(event).find((each) => Object.hasOwn(latest.current, each));
      if (!chord) return;
      event.preventDefault();
      void attempt(latest.current[chord]);
    };
    addEventListener("keydown", onKey, { capture: true });
    return () => removeEventListener("keydown", onKey, { capture: true });
  }, [id]);
}
