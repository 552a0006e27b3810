// What this computer and the open source can tell about a layout.
import { activeSourceId, isHost, panelType, request } from "../../api.ts";
import { type Found, MOST_MEMBERS, type Surroundings } from "./context.ts";
import { pathOf } from "./keys.ts";
import type { Layout } from "./layout.ts";
import { METADATA_PATHS } from "./lists.ts";
import { type Source, sourcesOf, type Tab } from "./tab.ts";

const PATHS_PER_REQUEST = 100;

const pathsOf = (sources: Source[]): string[] => [...new Set(sources.map(({ key }) => pathOf(key)))];

async function inBatches<Answer>(paths: string[], ask: (paths: string[]) => Promise<Answer[]>): Promise<Answer[]> {
  const answers: Answer[] = [];
  for (let first = 0; first < paths.length; first += PATHS_PER_REQUEST)
    answers.push(...(await ask(paths.slice(first, first + PATHS_PER_REQUEST))));
  return answers;
}

async function lookUp(source: number, tabs: Tab[]): Promise<{ found: Map<string, Found>; absent: string[] }> {
  const found = new Map<string, Found>();
  const all = pathsOf(tabs.flatMap(sourcesOf));
  const held = await inBatches(all, (paths) => request("structures", { source, paths }));
  const absent = all.filter((_, index) => held[index] && "error" in held[index] && held[index].absent);
  const alerts = tabs.flatMap(sourcesOf).filter(({ type }) => type === "alerts");
  const lists = pathsOf(alerts).flatMap((path) => ["errors", "warnings", "infos"].map((name) => `${path}/${name}`));
  for (const pattern of [...all.filter((path) => !absent.includes(path)), ...lists, ...METADATA_PATHS])
    found.set(pattern, { leaves: await request("expand", { source, pattern, limit: MOST_MEMBERS + 1 }) });

  // A unit comes only with a signal's samples, so it is asked for only where it can change a value.
  const automatic = tabs
    .flatMap(({ axes }) => Object.values(axes ?? {}))
    .filter(({ preset, autoTarget, sources }) => !preset && (autoTarget || sources.length > 1));
  const numbers = pathsOf(automatic.flatMap(({ sources }) => sources)).filter((path) => found.has(path));
  const range = { fromUs: 0, toUs: 1 };
  const traces = await inBatches(numbers, (paths) => request("traces", { source, paths, range, pixels: 1 }));
  for (const [index, trace] of traces.entries())
    if (!("error" in trace)) Object.assign(found.get(numbers[index]) ?? {}, { unit: trace.unit });
  return { found, absent };
}

/** `absent` has the paths that the open source lacks. */
export async function surroundingsOf({ windows }: Layout): Promise<Surroundings & { absent: string[] }> {
  const source = activeSourceId.value;
  const tabs = windows.flatMap((window) => window.tabs);
  const [signals, assets] = await Promise.all([
    source === undefined ? { found: new Map(), absent: [] } : lookUp(source, tabs),
    isHost.value ? request("assets", null) : undefined,
  ]);
  return { ...signals, assets, hasPanel: (type) => panelType(type) !== undefined };
}
