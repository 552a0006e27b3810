import { computed, effect, signal } from "@preact/signals";
import type { Result } from "../../src/server/protocol/index.ts";
import { request, session } from "../engine/client.ts";
import { newestOnly } from "../engine/newest-only.ts";
import { activeSource, activeSourceId } from "./sources.ts";

const NONE: Result<"channels"> = { channels: [], shapes: [] };
const latest = signal<{ source: number; answer: Result<"channels"> }>();

/** The active source's channels. */
export const channels = computed(() =>
  latest.value && latest.value.source === activeSourceId.value ? latest.value.answer : NONE,
);

const revision = computed(() => {
  const source = activeSource.value;
  return `${source?.id}:${source?.channelsRevision}:${source?.progress === undefined}:${source?.warnings.length}`;
});
const enqueue = newestOnly();

effect(() => {
  void [revision.value, session.value];
  enqueue(async () => {
    const source = activeSourceId.peek();
    if (source === undefined) return;
    // A source that cannot answer says why in its status.
    latest.value = { source, answer: await request("channels", { source }).catch(() => NONE) };
  });
});
