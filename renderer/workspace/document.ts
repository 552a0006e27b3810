// A workspace as it is saved and exported. It names no source and no time, so it serves any of them.
import * as z from "zod";

// The page's content policy forbids the code that zod would otherwise compile.
z.config({ jitless: true });

export const WORKSPACE_VERSION = 1;

export type Layout = TabGroup | Split;
export type TabGroup = { size?: number; tabs: string[]; active?: string };
export type Split = { size?: number; split: "row" | "column"; children: Layout[] };

const size = z.number().positive().optional().describe("The share of its parent, against its siblings' sizes");
const layoutSchema: z.ZodType<Layout> = z
  .union([
    z.object({ size, tabs: z.array(z.string()), active: z.string().optional() }),
    z.object({ size, split: z.enum(["row", "column"]), children: z.array(z.lazy(() => layoutSchema)) }),
  ])
  .meta({ id: "layout" });

export const pathsSchema = z.array(z.string()).default([]).describe("Signals' paths, or formulas that start with =");

export const panelSchema = z.object({
  id: z.string().min(1),
  type: z.string(),
  title: z.string().optional(),
  state: z.unknown().optional(),
});

export const workspaceSchema = z.object({
  version: z.literal(WORKSPACE_VERSION),
  layout: layoutSchema.optional(),
  panels: z.array(panelSchema),
  formulas: z.array(z.object({ name: z.string(), formula: z.string().startsWith("=") })).optional(),
});

export type SavedPanel = z.infer<typeof panelSchema>;
export type Workspace = z.infer<typeof workspaceSchema>;

/** Not counted up, since another window would count the same, and the two panels would be merged into one. */
export const newPanelId = (type: string): string =>
  `${type}-${crypto.getRandomValues(new Uint32Array(1))[0].toString(36)}`;

export const FIRST_WORKSPACE: Workspace = {
  version: WORKSPACE_VERSION,
  layout: { tabs: ["plot-1"] },
  panels: [{ id: "plot-1", type: "plot" }],
};

/** Of a union's alternatives, the one that was meant got furthest, or else has the least wrong with it. */
function causeOf(issue: z.core.$ZodIssue): z.core.$ZodIssue {
  if (issue.code !== "invalid_union" || issue.errors.length === 0) return issue;
  const causes = issue.errors.map((all) => ({ cause: causeOf(all[0]), count: all.length }));
  const depth = ({ cause }: (typeof causes)[number]) => cause.path.length;
  const isAbsent = ({ cause }: (typeof causes)[number]) => Number(cause.message.endsWith("undefined"));
  const [{ cause }] = causes.sort((a, b) => depth(b) - depth(a) || a.count - b.count || isAbsent(a) - isAbsent(b));
  return { ...cause, path: [...issue.path, ...cause.path] };
}

/** The first thing wrong with some data, and where. */
export function explain(error: unknown): string {
  const issue = error instanceof z.ZodError ? causeOf(error.issues[0]) : undefined;
  if (!issue) return error instanceof Error ? error.message : String(error);
  return issue.path.length > 0 ? `${issue.path.join(".")}: ${issue.message}` : issue.message;
}

const MAX_PANELS = 1000;
const MAX_LEVELS = 256;

const isDeeperThan = (levels: number, json: unknown): boolean =>
  typeof json === "object" &&
  json !== null &&
  (levels === 0 || Object.values(json).some((part) => isDeeperThan(levels - 1, part)));

/** Throws an error for users. The state of each panel is checked by its own type, when it is shown. */
export function parseWorkspace(text: string): Workspace {
  let workspace: Workspace;
  try {
    const json = JSON.parse(text.replace(/^\uFEFF/, ""));
    if (json?.version > WORKSPACE_VERSION) throw new Error(`it has version ${json.version}: update Pitscope`);
    if (json?.panels?.length > MAX_PANELS) throw new Error(`it has over the limit of ${MAX_PANELS} panels`);
    if (isDeeperThan(MAX_LEVELS, json)) throw new Error(`it is nested deeper than the limit of ${MAX_LEVELS} levels`);
    workspace = workspaceSchema.parse(json);
  } catch (error) {
    throw new Error(`This is not a workspace that Pitscope can read (${explain(error)}).`);
  }
  const ids = workspace.panels.map(({ id }) => id);
  const repeated = ids.find((id, index) => ids.indexOf(id) !== index);
  if (repeated) throw new Error(`This workspace has two panels with the id "${repeated}".`);
  return workspace;
}

export const workspaceText = (workspace: Workspace): string => `${JSON.stringify(workspace, null, 2)}\n`;
