import type { Signal } from "@preact/signals";
import { useMemo } from "preact/hooks";
import { panelType } from "../feature.ts";
import { signalDrop } from "../ui/drag.ts";

/** A panel that is in no workspace: its state is the caller's, and is not saved. */
export function LoosePanel({ type: name, state }: { type: string; state: Signal<unknown> }) {
  const type = panelType(name);
  const restored = useMemo(() => type?.restore(state.value ?? {}), [state.value]);
  if (!type) return null;
  const update = (change: (old: unknown) => unknown): void => {
    state.value = change(type.restore(state.value ?? {}));
  };
  const { accept } = type;
  return (
    <section
      class="panel"
      aria-label={type.title}
      {...signalDrop(accept && (async (paths) => update(await accept(paths))))}
    >
      <type.component id={`loose-${name}`} state={restored} update={update} />
    </section>
  );
}
