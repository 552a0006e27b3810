import { useComputed } from "@preact/signals";
import { useMemo } from "preact/hooks";
import { useAnswer } from "../engine/use-request.ts";
import { activeSource, activeSourceId, activeTimeline } from "../state/sources.ts";
import { sourceRange } from "../state/time.ts";
import { isFrom2027 } from "./folders.ts";
import { readScene, type Scene, seasonOf } from "./read-scene.ts";
import { stageOf } from "./stage.ts";
import { type SceneState, sceneSchema } from "./state.ts";
import { useChannelsOnScreen, useReadTime } from "./use-structures.ts";

/** By its date, except that 2027's software was in use before that year. */
function yearOfSource(isLater: boolean): number | undefined {
  if (activeSource.value?.kind === "demo") return 2026;
  const clockUs = activeTimeline.value?.wallClockUs;
  // Few robots publish their clock, but one that is connected is running today.
  const today = activeSource.value?.kind === "robot" ? new Date().getFullYear() : undefined;
  const dated = clockUs === undefined ? today : new Date((clockUs + sourceRange.value.fromUs) / 1000).getUTCFullYear();
  return isLater ? Math.max(dated || 0, 2027) : dated || undefined;
}

/** What a field shows at the cursor. Its items are those of the last answer, so they may lag behind the layers. */
export function useScene(whole: SceneState): Scene & { error?: string } {
  const source = activeSourceId.value;
  const { timeUs, revision } = useReadTime();
  const isLater = useComputed(isFrom2027);
  const year = useComputed(() => yearOfSource(isLater.value)).value;
  // Without the panel's own settings, which change nothing here.
  const state = useMemo(() => sceneSchema.parse(whole), [whole]);
  const question = source !== undefined && state.layers.length > 0 ? { source, timeUs, state, year } : undefined;
  const { result, error } = useAnswer(readScene, question, revision);
  useChannelsOnScreen(state.layers.map(({ path }) => path));
  return useMemo(
    () =>
      result ?? {
        stage: stageOf(state, seasonOf(state, year), state.origin ?? "blue-corner"),
        toldOrigin: "blue-corner",
        items: [],
        error,
      },
    [result, error, state, year],
  );
}
