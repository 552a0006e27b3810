// What the overview shows, and when a log opens on it. It is no part of the workspace, so it replaces nothing.
import { computed, effect, signal, untracked } from "@preact/signals";
import type { Result } from "../../../src/server/protocol/index.ts";
import {
  activeRoles,
  activeSource,
  activeSourceId,
  isLive,
  loadedName,
  type PlotPanelState,
  request,
  screenId,
  session,
  withTraces,
  workspace,
} from "../../api.ts";

export const OVERVIEW = "overview";
const MOST_PATHS_TRIED = 200;
/** The whole of a match. */
const TRAIL_SECONDS = 180;

export const isOverviewShown = computed(() => screenId.value === OVERVIEW);
export const overviewPlots = signal<PlotPanelState>({ plots: [] });
/** Nothing if the source has no pose. */
export const overviewField = signal<unknown>();
/** Is below the plots while a finding of the console is shown. */
export const overviewConsole = signal<{ paths: string[] }>();

function plotsFor({ paths: { battery, loopTime }, wholeCurrent }: Result<"roles">): PlotPanelState {
  const isSum = wholeCurrent?.startsWith("=");
  const traces = [
    { path: battery[0], name: "Battery" },
    {
      path: wholeCurrent ?? "",
      ...(isSum ? { name: "Sum of the power channels", sourceUnit: "A" } : { name: "Total current" }),
    },
  ].filter(({ path }) => path);
  const shown = traces.length > 0 ? traces : loopTime.slice(0, 1).map((path) => ({ path }));
  const { plots } = shown.reduce((state, trace) => withTraces(state, Infinity, [trace]), {
    plots: [],
  } as PlotPanelState);
  return { plots: plots.map(({ traces: [trace] }, color) => ({ traces: [{ ...trace, color }] })) };
}

/** Panels keep their signals under these names, and a formula names its own. */
function pathsIn(state: unknown, key = ""): string[] {
  if (Array.isArray(state)) return state.flatMap((item) => pathsIn(item, key));
  if (state && typeof state === "object") return Object.entries(state).flatMap(([name, part]) => pathsIn(part, name));
  if (typeof state !== "string" || !/^(paths?|x|y)$/.test(key)) return [];
  if (!state.startsWith("=")) return [state];
  return [...state.matchAll(/\{([^}]*)\}|[\w:./]*\/[\w:./]+/g)].map(([bare, quoted]) => quoted ?? bare);
}

/** It fits if the source has any of its signals, or if the user made it of panels that need none. */
async function workspaceFits(source: number): Promise<boolean> {
  const { panels } = workspace.peek();
  const paths = [...new Set(panels.flatMap(({ state }) => pathsIn(state)))].slice(0, MOST_PATHS_TRIED);
  if (paths.length === 0) return panels.some(({ type }) => type !== "plot");
  const found = await Promise.all(paths.map((pattern) => request("expand", { source, pattern, limit: 1 })));
  return found.some((leaves) => leaves.length > 0);
}

export function keepOverview(): void {
  const shown = computed(() => {
    const roles = activeRoles.value;
    const pose = roles?.paths.pose[0];
    const field = pose && { layers: [{ path: pose }], trailSeconds: isLive.value ? undefined : TRAIL_SECONDS };
    return JSON.stringify([activeSourceId.value, roles ? plotsFor(roles) : { plots: [] }, field]);
  });
  effect(() => {
    [, overviewPlots.value, overviewField.value] = JSON.parse(shown.value);
    overviewConsole.value = undefined;
  });

  // Each log is judged once, and only if the user has not begun to work with it meanwhile.
  const judged = new Set<number>();
  let [opened, panelsThen]: [number?, unknown?] = [];
  effect(() => {
    const [source, roles] = [activeSourceId.value, activeRoles.value];
    if (source === undefined || !loadedName.value) return;
    untracked(() => {
      if (source !== opened) [opened, panelsThen] = [source, JSON.stringify(workspace.value.panels)];
      if (!roles || judged.has(source)) return;
      judged.add(source);
      const hasAnswer = roles.paths.battery[0] ?? roles.wholeCurrent ?? roles.paths.pose[0];
      const wasAskedToPlot = judged.size === 1 && (session.value?.plot.length ?? 0) > 0;
      if (activeSource.value?.kind !== "log" || !hasAnswer || wasAskedToPlot) return;
      void workspaceFits(source).then((fits) => {
        const isUndisturbed = source === activeSourceId.value && panelsThen === JSON.stringify(workspace.value.panels);
        if (!fits && isUndisturbed) screenId.value ??= OVERVIEW;
      }, console.error);
    });
  });
}
