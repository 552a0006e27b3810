// Whole values at the cursor, for the panels that draw them.
import { useComputed } from "@preact/signals";
import { useMemo } from "preact/hooks";
import type { HeldStructure, Unavailable } from "../../src/server/protocol/index.ts";
import { useRequest } from "../engine/use-request.ts";
import { channels } from "../state/channels.ts";
import { usePathsOnScreen } from "../state/on-screen.ts";
import { activeSourceId, liveSources, revisionAt } from "../state/sources.ts";
import { readTimeUs } from "../state/time.ts";
import { channelsBelow } from "./folders.ts";

/** The time to show, and a revision that follows each live sample instead of the calmer status. */
export function useReadTime(): { timeUs?: number; revision: string } {
  const revision = useComputed(() =>
    revisionAt(
      liveSources.value.find(({ id }) => id === activeSourceId.value),
      readTimeUs.value,
    ),
  ).value;
  return { timeUs: readTimeUs.value, revision };
}

/** As `usePathsOnScreen`, where a folder stands for its channels. */
export function useChannelsOnScreen(paths: string[]): void {
  const namesOf = (path: string) => {
    const below = channelsBelow(path.replace(/\/$/, ""), true);
    return below.length > 0 ? below.map(({ name }) => name) : [path];
  };
  usePathsOnScreen(useMemo(() => paths.flatMap(namesOf), [paths.join("\n"), channels.value]));
}

/** For each member, channel or folder: its value, why it has none, or nothing where none holds. */
export function useStructures(paths: string[]): (HeldStructure | Unavailable | undefined)[] {
  const source = activeSourceId.value;
  const { timeUs, revision } = useReadTime();
  const asked = source !== undefined && paths.length > 0 ? { source, paths, timeUs } : undefined;
  const { result, params, error } = useRequest("structures", asked, revision);
  useChannelsOnScreen(paths);
  if (error) return paths.map(() => ({ error, absent: false }));
  return paths.map((path) => (params?.source === source && result?.[params?.paths.indexOf(path) ?? -1]) || undefined);
}
