// The workspaces that imports have replaced, kept in the data folder so that they outlive undo.
import * as z from "zod";
import {
  changeWorkspace,
  explain,
  FIRST_WORKSPACE,
  isHost,
  parseWorkspace,
  reconciled,
  request,
  type Workspace,
  workspace,
} from "../../api.ts";

const name = "earlier-workspaces";
const MOST_KEPT = 20;

const storedSchema = z.object({
  version: z.literal(1),
  /** The newest first. `replacedAt` is in Unix milliseconds. */
  workspaces: z.array(z.object({ replacedAt: z.number(), replacedBy: z.string(), workspace: z.unknown() })),
});

export type Earlier = z.infer<typeof storedSchema>["workspaces"][number];

export async function earlierWorkspaces(): Promise<Earlier[]> {
  try {
    const text = await request("loadStored", { name });
    return text === null ? [] : storedSchema.parse(JSON.parse(text)).workspaces;
  } catch (error) {
    throw new Error(`Cannot read the earlier workspaces (${explain(error)}).`);
  }
}

/** An empty one is not worth it. A viewer's is not stored at all, and has only undo. */
export const isWorthKeeping = (old: Workspace): boolean =>
  isHost.value && JSON.stringify(old.panels) !== JSON.stringify(FIRST_WORKSPACE.panels);

/** Changes nothing unless the present workspace could be kept. */
export async function replaceWorkspace(next: Workspace, replacedBy: string): Promise<void> {
  const present = JSON.stringify(workspace.value);
  if (isWorthKeeping(workspace.value)) {
    const earlier = await earlierWorkspaces().catch(() => undefined);
    const others = (earlier ?? []).filter((each) => JSON.stringify(each.workspace) !== present);
    const workspaces = [{ replacedAt: Date.now(), replacedBy, workspace: workspace.value }, ...others];
    const text = JSON.stringify({ version: 1, workspaces: workspaces.slice(0, MOST_KEPT) });
    await request("store", { name, text, keepOld: !earlier });
  }
  changeWorkspace(reconciled(next));
}

export const bringBack = (earlier: unknown): Promise<void> =>
  replaceWorkspace(parseWorkspace(JSON.stringify(earlier)), "an earlier workspace");
