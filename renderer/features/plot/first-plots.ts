// What is plotted without being asked for in the window: the paths of `--plot`, and the demo robot's.
import { effect } from "@preact/signals";
import {
  activeSource,
  activeSourceId,
  addPanel,
  channels,
  leavesOf,
  loadedName,
  newestOnly,
  openRowsAbove,
  type PlotPanelState,
  request,
  session,
  showPanel,
  toast,
  withTraces,
  workspace,
} from "../../api.ts";
import { MOST_TRACES_AT_ONCE } from "./plot-panel.tsx";

function plot(index: number, paths: string[]): void {
  openRowsAbove(paths);
  showPanel<PlotPanelState>("plot", (state) => {
    const plotted = new Set(state.plots.flatMap(({ traces }) => traces.map(({ path }) => path)));
    return withTraces(
      state,
      index,
      paths.filter((path) => !plotted.has(path)).map((path) => ({ path })),
    );
  });
}

/** Each pattern waits for its channel, which a log that is being read or a robot may not have shown yet. */
async function plotArrived(waiting: string[]): Promise<string[]> {
  const source = activeSource.peek();
  const isComplete = source?.kind === "log" && source.progress === undefined;
  const found = await Promise.all(waiting.map((pattern) => leavesOf([pattern], MOST_TRACES_AT_ONCE)));
  if (found.flat().length > 0) plot(0, found.flat());
  const missing = waiting.filter((_, index) => found[index].length === 0);
  if (isComplete) for (const pattern of missing) toast(`${source.name} has nothing at ${pattern}.`, "warning");
  return isComplete ? [] : missing;
}

async function plotDemo(lists: string[][]): Promise<void> {
  const found = await Promise.all(
    lists.map((paths) => Promise.all(paths.map((path) => leavesOf([path], MOST_TRACES_AT_ONCE)))),
  );
  const source = activeSourceId.peek();
  // The page's own list may be a moment older than what has just been found.
  const all = source === undefined ? [] : (await request("channels", { source })).channels;
  if (found.flat().some((leaves) => leaves.length === 0) || !isUntouched()) return;
  for (const leaves of found) plot(Infinity, leaves.flat());
  const first = (type: string) => all.find((channel) => channel.type === type)?.name ?? [];
  const layers = ["struct:Pose2d", "struct:SwerveModuleState[]", "struct:Pose2d[]"]
    .flatMap(first)
    .map((path, color) => ({ path, color }));
  if (layers.length > 0) addPanel("field", { layers });
}

const isUntouched = (): boolean => workspace.peek().panels.every(({ type, state }) => type === "plot" && !state);

export function plotFirstSignals(): void {
  const enqueue = newestOnly();
  let waiting: string[] | undefined;
  effect(() => {
    const hello = session.value;
    if (!hello || !loadedName.value || channels.value.channels.length === 0) return;
    enqueue(async () => {
      waiting = await plotArrived(waiting ?? hello.plot);
      if (loadedName.value === "demo-workspace" && isUntouched()) await plotDemo(hello.demoPlots);
    });
  });
}
