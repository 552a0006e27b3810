// What is plotted without being asked for in the window: the paths of `--plot`.
import { effect } from "@preact/signals";
import {
  activeSource,
  channels,
  leavesOf,
  loadedName,
  newestOnly,
  openRowsAbove,
  type PlotPanelState,
  session,
  showPanel,
  toast,
  withTraces,
} from "../../api.ts";
import { MOST_TRACES_AT_ONCE } from "./plot-panel.tsx";

function plot(paths: string[]): void {
  openRowsAbove(paths);
  showPanel<PlotPanelState>("plot", (state) => {
    const plotted = new Set(state.plots.flatMap(({ traces }) => traces.map(({ path }) => path)));
    return withTraces(
      state,
      0,
      paths.filter((path) => !plotted.has(path)).map((path) => ({ path })),
    );
  });
}

/** Each pattern waits for its channel, which a log that is being read or a robot may not have shown yet. */
async function plotArrived(waiting: string[]): Promise<string[]> {
  const source = activeSource.peek();
  const isComplete = source?.kind === "log" && source.progress === undefined;
  const found = await Promise.all(waiting.map((pattern) => leavesOf([pattern], MOST_TRACES_AT_ONCE)));
  if (found.flat().length > 0) plot(found.flat());
  const missing = waiting.filter((_, index) => found[index].length === 0);
  if (isComplete) for (const pattern of missing) toast(`${source.name} has nothing at ${pattern}.`, "warning");
  return isComplete ? [] : missing;
}

export function plotFirstSignals(): void {
  const enqueue = newestOnly();
  let waiting: string[] | undefined;
  effect(() => {
    const hello = session.value;
    if (!hello || !loadedName.value || channels.value.channels.length === 0) return;
    enqueue(async () => {
      waiting = await plotArrived(waiting ?? hello.plot);
    });
  });
}
