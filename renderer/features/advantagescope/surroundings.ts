// What this computer and the open source can tell about a layout.
import { activeSourceId, bareName, isHost, panelType, request } from "../../api.ts";
import { type Found, MOST_MEMBERS, type Surroundings } from "./context.ts";
import { pathOf } from "./keys.ts";
import type { Layout } from "./layout.ts";
import { METADATA_PATHS } from "./lists.ts";
import { channelsOf, inBatches, sampledChannels } from "./samples.ts";
import { type Source, sourcesOf, type Tab } from "./tab.ts";

const pathsOf = (sources: Source[]): string[] => [...new Set(sources.map(({ key }) => pathOf(key)))];

interface Lacks {
  /** The paths that the open source does not have. */
  absent: string[];
  /** Those whose channels it has, but without a sample. */
  unsampled: string[];
}

async function lookUp(source: number, tabs: Tab[]): Promise<Lacks & { found: Map<string, Found> }> {
  const found = new Map<string, Found>();
  const all = pathsOf(tabs.flatMap(sourcesOf));
  const alerts = tabs.flatMap(sourcesOf).filter(({ type }) => type === "alerts");
  const lists = pathsOf(alerts).flatMap((path) => ["errors", "warnings", "infos"].map((name) => `${path}/${name}`));
  const metadata = tabs.some(({ kind }) => kind === "metadata") ? METADATA_PATHS : [];
  const channels = await sampledChannels(source, [...all, ...metadata]);
  const held = await inBatches(all, (paths) => request("structures", { source, paths }));
  const unknown = all.filter((_, index) => held[index] && "error" in held[index] && held[index].absent);
  const unsampled = all.filter((path) => {
    const behind = channelsOf(path, channels);
    return behind.length > 0 && behind.every(({ count }) => count === 0);
  });
  for (const pattern of [...all.filter((path) => !unknown.includes(path)), ...lists, ...metadata]) {
    const own = channelsOf(pattern, channels).find(({ name }) => bareName(name) === bareName(pattern));
    const leaves = await request("expand", { source, pattern, limit: MOST_MEMBERS + 1 });
    found.set(pattern, { leaves, type: own && (own.decodedAs ?? own.type) });
  }

  // A unit comes only with a signal's samples, so it is asked for only where it can change a value.
  const automatic = tabs
    .flatMap(({ axes }) => Object.values(axes ?? {}))
    .filter(({ preset, autoTarget, sources }) => !preset && (autoTarget || sources.length > 1));
  const numbers = pathsOf(automatic.flatMap(({ sources }) => sources)).filter((path) => found.has(path));
  const range = { fromUs: 0, toUs: 1 };
  const traces = await inBatches(numbers, (paths) => request("traces", { source, paths, range, pixels: 1 }));
  for (const [index, trace] of traces.entries())
    if (!("error" in trace)) Object.assign(found.get(numbers[index]) ?? {}, { unit: trace.unit });
  return { found, unsampled, absent: unknown.filter((path) => !unsampled.includes(path)) };
}

export async function surroundingsOf({ windows }: Layout): Promise<Surroundings & Lacks> {
  const source = activeSourceId.value;
  const tabs = windows.flatMap((window) => window.tabs);
  const [signals, assets] = await Promise.all([
    source === undefined ? { found: new Map(), absent: [], unsampled: [] } : lookUp(source, tabs),
    isHost.value ? request("assets", null) : undefined,
  ]);
  return { ...signals, assets, hasPanel: (type) => panelType(type) !== undefined };
}
