// The tabs that are lists of signals or of ports.
import { type Context, MOST_MEMBERS, type NewPanel } from "./context.ts";
import { isArrayType, likelyLeaves, pathOf, quoted } from "./keys.ts";
import type { Source, Tab } from "./tab.ts";

const RANGES = new Map(
  Object.entries({ visible: "view", full: "all", enabled: "enabled", auto: "autonomous", teleop: "teleop" }),
);

/** The folders that the metadata tab shows. */
export const METADATA_PATHS = ["/RealMetadata/*", "/ReplayMetadata/*", "/Metadata/*"];

const unique = (paths: string[]): string[] => [...new Set(paths)];

/** A table has a column for each member, where AdvantageScope shows an array in one. */
export function columnsOf(sources: Source[], { found, note }: Pick<Context, "found" | "note">): string[] {
  return unique(
    sources.flatMap(({ key, logType }) => {
      const { leaves = [], type } = found.get(pathOf(key)) ?? {};
      if (type && leaves.length === 0) {
        const columns = isArrayType(type) ? likelyLeaves(pathOf(key), type.replace(/^struct:/, "")) : [];
        const has = columns.length > 0 ? "columns only for its length and first item" : "no column";
        note(`No sample has shown the members of ${key}, so it has ${has}.`);
        return columns;
      }
      if (leaves.length > MOST_MEMBERS) note(`Only the first ${MOST_MEMBERS} members of ${key} have a column.`);
      return leaves.length > 0 ? leaves.slice(0, MOST_MEMBERS) : likelyLeaves(pathOf(key), logType);
    }),
  );
}

export function pathsPanel({ kind, sources }: Tab, context: Context): NewPanel {
  if (kind === "table") return { type: kind, state: { paths: columnsOf(sources, context) } };
  return { type: kind, state: { paths: unique(shown(sources, context).map(({ key }) => pathOf(key))) } };
}

/** For the panels that cannot hide a signal. */
function shown(sources: Source[], { keep }: Context): Source[] {
  keep(
    sources.filter(({ visible }) => !visible),
    "These were hidden.",
  );
  return sources.filter(({ visible }) => visible);
}

export function statisticsPanel({ sources, timeRange = "visible" }: Tab, context: Context): NewPanel {
  const paths = shown(sources, context).flatMap((source) => {
    const path = pathOf(source.key);
    if (!source.type.endsWith("Error")) return path;
    const reference = sources.slice(0, sources.indexOf(source)).findLast(({ type }) => type === "reference");
    if (!reference) context.keep([source], "An error needs a reference.");
    const error = reference && `${quoted(path)} - ${quoted(pathOf(reference.key))}`;
    return !error ? [] : source.type === "absoluteError" ? `=abs(${error})` : `=${error}`;
  });
  if (!RANGES.has(timeRange)) context.note(`The figures are of the time in view, and not of "${timeRange}".`);
  if (paths.length > 0) context.note("Histograms choose their own range, steps and colours.");
  return { type: "statistics", state: { paths: unique(paths), over: RANGES.get(timeRange) } };
}

export function joysticksPanel({ pads = [] }: Tab, { note }: Context): NewPanel {
  const layouts: Record<string, string> = {};
  for (const [port, name] of pads.filter(([, name]) => name !== "None")) {
    layouts[port] = /xbox|xinput/i.test(name) ? "xbox" : /^PS\d|playstation/i.test(name) ? "playstation" : "numbers";
    if (layouts[port] === "numbers" && name !== "Generic Joystick")
      note(`There is no picture of "${name}", so port ${port} shows numbers.`);
  }
  return { type: "joysticks", state: { ports: Object.keys(layouts).map(Number), layouts } };
}

export function metadataPanel(_tab: Tab, { found, note }: Context): NewPanel | undefined {
  const paths = METADATA_PATHS.flatMap((pattern) => found.get(pattern)?.leaves ?? []);
  if (paths.length > 0) return { type: "table", state: { paths } };
  note("There is no metadata panel. Search the signals for Metadata instead.");
  return undefined;
}
