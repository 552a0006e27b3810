// A layout file of AdvantageScope, of any version.
import * as z from "zod";
import { explain } from "../../api.ts";
import { readNewTab } from "./new-tabs.ts";
import { readOldTab } from "./old-tabs.ts";
import type { Tab } from "./tab.ts";

const VERSIONS = { oldest: 2, newest: 27 };
const MOST_TABS = 200;

export interface Layout {
  windows: { tabs: Tab[]; selected?: number }[];
  popOuts: number;
}

const tabsSchema = z.array(z.looseObject({ type: z.int(), title: z.string().optional() })).max(MOST_TABS);
const hubSchema = z.object({ state: z.object({ tabs: z.object({ tabs: tabsSchema, selected: z.int().optional() }) }) });

/** Up to 3.0 it is one window's tabs. What AdvantageScope keeps between runs has no version. */
const fileSchema = z.object({
  layout: tabsSchema.optional(),
  hubs: z.array(hubSchema).max(MOST_TABS).optional(),
  satellites: z.array(z.unknown()).default([]),
});

/** By its words and not by parsing, so that a damaged layout is reported as one. A workspace's `layout` is no list. */
export const looksLikeLayout = (text: string): boolean =>
  /"(hubs|satellites)"\s*:\s*\[|"layout"\s*:\s*\[\s*(\]|\{\s*"(type|title|fields|legends)")/.test(text) &&
  !/"panels"\s*:\s*\[/.test(text);

function checkVersion(version: unknown): void {
  const major = Number.parseInt(String(version), 10);
  const known = `Pitscope reads those of ${VERSIONS.oldest} to ${VERSIONS.newest}`;
  if (major > VERSIONS.newest) throw new Error(`it is from AdvantageScope ${version}, and ${known}. Update Pitscope`);
  if (major < VERSIONS.oldest) throw new Error(`it is from AdvantageScope ${version}, and ${known}`);
}

function readTab(json: z.infer<typeof tabsSchema>[number], index: number): Tab {
  const { type, title } = json;
  try {
    return { ...("controller" in json ? readNewTab(type, json) : readOldTab(type, json)), title };
  } catch (error) {
    throw new Error(`tab ${index + 1}${title ? `, "${title}",` : ""} is damaged (${explain(error)})`);
  }
}

function parseJson(text: string): { version?: unknown } | null {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new Error(`it is damaged or cut short (${explain(error)})`);
  }
}

/** Throws what is wrong with it. */
export function readLayout(text: string): Layout {
  const json = parseJson(text);
  checkVersion(json?.version);
  const { data, error } = fileSchema.safeParse(json);
  if (!data) throw new Error(`it is damaged (${explain(error)})`);
  const saved = data.hubs?.map(({ state }) => state.tabs) ?? [{ tabs: data.layout ?? [] }];
  const windows = saved.map((window) => ({ ...window, tabs: window.tabs.map(readTab) }));
  if (windows.every(({ tabs }) => tabs.every(({ kind }) => kind === "documentation")))
    throw new Error("it has no tabs to import");
  return { windows, popOuts: data.satellites.length };
}
