import { request } from "../engine/client.ts";
import { toast } from "../ui/toasts.tsx";
import { activeSourceId } from "./sources.ts";

export const isFormula = (path: string): boolean => path.startsWith("=");

/** The signals that rows, globs and formulas stand for in the active source: a struct gives its members. */
export async function leavesOf(patterns: string[], limit: number): Promise<string[]> {
  const source = activeSourceId.value;
  const expanded = await Promise.all(
    patterns.map((pattern) =>
      isFormula(pattern) || source === undefined ? [pattern] : request("expand", { source, pattern, limit: limit + 1 }),
    ),
  );
  const leaves = [...new Set(expanded.flat())];
  if (leaves.length > limit) toast(`That is a lot of signals: only the first ${limit} were added.`, "warning");
  return leaves.slice(0, limit);
}

/** Like `leavesOf`, for what the user dropped: finding nothing is an error. */
export async function droppedLeaves(paths: string[], limit: number): Promise<string[]> {
  const leaves = await leavesOf(paths, limit);
  if (leaves.length === 0) throw new Error(`${paths.join(", ")} has no values to show.`);
  return leaves;
}
