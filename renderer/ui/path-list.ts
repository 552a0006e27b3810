import type { SignalRow } from "../feature.ts";
import { droppedLeaves } from "../state/expand.ts";

export const mayHoldNumbers = ({ shape }: SignalRow): boolean => shape?.kind !== "text" && shape?.kind !== "bytes";

/** The `accept` of a panel whose state is a list of leaves. */
export const acceptLeaves = (limit: number) => async (dropped: string[]) => {
  const leaves = await droppedLeaves(dropped, limit);
  return <State extends { paths: string[] }>(state: State): State => ({
    ...state,
    paths: [...new Set([...state.paths, ...leaves])],
  });
};

export const withoutPath =
  (gone: string) =>
  <State extends { paths: string[] }>(state: State): State => ({
    ...state,
    paths: state.paths.filter((path) => path !== gone),
  });

export const whyUnavailable = ({ error, absent }: { error: string; absent: boolean }): string =>
  absent ? "not in this source" : error;
