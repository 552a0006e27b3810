// A whole layout as a workspace, with a list of all that is not as it was.
import { FIRST_WORKSPACE, newPanelId, type Workspace } from "../../api.ts";
import { type Context, listed, type NewPanel, type Surroundings } from "./context.ts";
import { fieldPanel, swervePanel } from "./fields.ts";
import { graphPanel } from "./graph.ts";
import { isOfMergedLog } from "./keys.ts";
import type { Layout } from "./layout.ts";
import { columnsOf, joysticksPanel, metadataPanel, pathsPanel, statisticsPanel } from "./lists.ts";
import { type Source, sourcesOf, type Tab, type TabKind } from "./tab.ts";

/** `notes` are sentences about the tab with that title, or about the whole layout. */
export interface Omissions {
  title?: string;
  notes: string[];
}

const KEPT_TITLE = "Not drawn";
const MOST_COLUMNS = 64;

const keepAll = (why: string) => (tab: Tab, context: Context) => {
  if (tab.sources.length > 0) context.keep(tab.sources, why);
  else context.note(why);
  return undefined;
};

function videoPanel(_tab: Tab, { hasPanel, note }: Context): NewPanel | undefined {
  note(hasPanel("video") ? "A layout names no video. Drop the match's on the window." : "There is no video panel.");
  return hasPanel("video") ? { type: "video", state: {} } : undefined;
}

const KINDS: Record<TabKind, [title: string, convert: (tab: Tab, context: Context) => NewPanel | undefined]> = {
  // Every window has this one, and it holds nothing of the user's.
  documentation: ["Documentation", () => undefined],
  graph: ["Line Graph", graphPanel],
  field: ["2D Field", fieldPanel],
  field3d: ["3D Field", fieldPanel],
  table: ["Table", pathsPanel],
  console: ["Console", pathsPanel],
  statistics: ["Statistics", statisticsPanel],
  video: ["Video", videoPanel],
  joysticks: ["Joysticks", joysticksPanel],
  swerve: ["Swerve", swervePanel],
  mechanism: ["Mechanism", pathsPanel],
  points: ["Points", keepAll("There is no panel for points on an image.")],
  metadata: ["Metadata", metadataPanel],
  unknown: ["Unknown", keepAll("Pitscope does not know this kind of tab.")],
};

function convertTab(tab: Tab, surroundings: Surroundings): { panel?: NewPanel; notes: string[]; kept: string[] } {
  const notes = new Set<string>();
  const kept = new Map<string, Source[]>();
  const context: Context = {
    ...surroundings,
    note: (text) => void notes.add(text),
    keep(sources, why) {
      if (sources.length > 0) kept.set(why, [...(kept.get(why) ?? []), ...sources]);
    },
  };
  const panel = KINDS[tab.kind][1](tab, context);
  for (const [why, sources] of kept) notes.add(`${why} In the table "${KEPT_TITLE}": ${listed(sources)}.`);
  const merged = sourcesOf(tab).filter(({ key }) => isOfMergedLog(key));
  if (merged.length > 0) notes.add(`These were of an added log, and are read from the open one: ${listed(merged)}.`);
  if (panel && tab.looks?.length) notes.add(`Not carried over: ${tab.looks.join(", ")}.`);
  const columns = columnsOf([...kept.values()].flat(), context);
  return { panel, kept: columns, notes: [...notes] };
}

export function convert(layout: Layout, surroundings: Surroundings): { workspace: Workspace; omissions: Omissions[] } {
  const panels: Workspace["panels"] = [];
  const omissions: Omissions[] = [];
  const kept = new Set<string>();
  // The first window's tabs are on the left, and those of all others on the right.
  const groups: { tabs: string[]; active?: string }[] = [{ tabs: [] }, { tabs: [] }];

  function place(group: number, title: string, { type, state }: NewPanel): string {
    const id = newPanelId(type);
    panels.push({ id, type, title, state });
    groups[group].tabs.push(id);
    return id;
  }

  for (const [window, { tabs, selected }] of layout.windows.entries()) {
    const group = Math.min(window, 1);
    for (const [index, tab] of tabs.entries()) {
      const title = tab.title?.trim() || KINDS[tab.kind][0];
      const made = convertTab(tab, surroundings);
      const id = made.panel && place(group, title, made.panel);
      if (index === selected) groups[group].active ??= id;
      if (made.notes.length > 0) omissions.push({ title, notes: made.notes });
      for (const path of made.kept) kept.add(path);
    }
  }
  for (let first = 0; first < kept.size; first += MOST_COLUMNS) {
    const title = first === 0 ? KEPT_TITLE : `${KEPT_TITLE} ${first / MOST_COLUMNS + 1}`;
    place(0, title, { type: "table", state: { paths: [...kept].slice(first, first + MOST_COLUMNS) } });
  }
  if (layout.popOuts > 0)
    omissions.push({ notes: ["There are no pop-out windows. Drag a tab to an edge to see it beside the others."] });

  const children = groups.filter(({ tabs }) => tabs.length > 0);
  const arranged = children.length > 1 ? { split: "row" as const, children } : children[0];
  return { workspace: { ...FIRST_WORKSPACE, ...(arranged && { layout: arranged, panels }) }, omissions };
}
