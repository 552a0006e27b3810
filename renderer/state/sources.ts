import { batch, computed, effect, signal, untracked } from "@preact/signals";
import type { MatchTimeline, Params, SourceStatus, TimeRange } from "../../src/server/protocol/index.ts";
import { onEngineEvent, request, session } from "../engine/client.ts";
import { newestOnly } from "../engine/newest-only.ts";

const CALM_MS = 125;
/** A live sample arrives within this long of its timestamp, so what is older no longer changes. */
const SETTLED_US = 1e6;

/** Every update, up to 60 a second: for what moves with live data. */
export const liveSources = signal<SourceStatus[]>([]);
/** The open sources by name, so that the order of opening changes nothing. Counters change 8 times a second. */
export const sources = signal<SourceStatus[]>([]);
export const activeSourceId = signal<number>();
export const activeSource = computed(() => sources.value.find(({ id }) => id === activeSourceId.value));
export const isHost = computed(() => session.value?.role === "host");
export const isLive = computed(() => activeSource.value !== undefined && activeSource.value.kind !== "log");
/** This may then be the Driver Station's laptop, where Enter disables the robot and Space stops it, in any window. */
export const hasRobot = computed(() => sources.value.some(({ link }) => link !== undefined));
export const hasSource = computed(() => activeSourceId.value !== undefined);

/** `goesOn` says whether a robot's last mode and op mode had yet to end. */
type Timeline = MatchTimeline & { goesOn: Record<"modes" | "opModes", boolean> };

export const timelines = signal<ReadonlyMap<number, Timeline>>(new Map());
export const activeTimeline = computed(() => timelines.value.get(activeSourceId.value ?? -1));

/**
 * Changes when an answer about a source's samples up to a time may have changed; without a time, about its latest.
 * Pass it to `useRequest`, and a paused view of a live robot asks nothing.
 */
export function revisionAt(source: SourceStatus | undefined, untilUs?: number): string {
  if (!source) return "";
  const settled = source.kind !== "log" && untilUs !== undefined && untilUs < (source.range?.toUs ?? 0) - SETTLED_US;
  return `${source.id}:${source.channelsRevision}:${settled ? "settled" : source.dataRevision}`;
}

const outline = (list: SourceStatus[]): string =>
  list.map((s) => [s.id, s.error, s.link?.state, s.progress === undefined, s.range === undefined]).join();

let calmTimer: number | undefined;

function publishCalmly(): void {
  clearTimeout(calmTimer);
  calmTimer = undefined;
  sources.value = liveSources.value;
}

function receive(unsorted: SourceStatus[]): void {
  const list = unsorted.toSorted(
    (a, b) => a.name.localeCompare(b.name, "en", { numeric: true }) || a.location.localeCompare(b.location),
  );
  batch(() => {
    const known = new Set(liveSources.value.map(({ id }) => id));
    const added = list.filter(({ id }) => !known.has(id));
    liveSources.value = list;
    if (outline(list) !== outline(sources.value)) publishCalmly();
    else calmTimer ??= window.setTimeout(publishCalmly, CALM_MS);
    const stillOpen = list.some(({ id }) => id === activeSourceId.value);
    if (added.length > 0 || !stillOpen) activeSourceId.value = (added[0] ?? list[0])?.id;
  });
}

onEngineEvent("sources", receive);
effect(() => {
  const hello = session.value;
  if (hello) untracked(() => receive(hello.sources));
});

/** The engine ends what goes on at the robot's present, which never goes back. So what ends before that is over. */
async function timelineOf(source: number): Promise<Timeline> {
  const { link, range } = liveSources.peek().find(({ id }) => id === source) ?? {};
  const timeline = await request("timeline", { source });
  const goesOn = (spans: TimeRange[]) => Boolean(link && range && (spans.at(-1)?.toUs ?? -Infinity) >= range.toUs);
  return { ...timeline, goesOn: { modes: goesOn(timeline.modes), opModes: goesOn(timeline.opModes) } };
}

/** Also each second, since a mode that had only just ended looks like one that goes on, and no sample need follow. */
const secondOf = ({ link, range }: SourceStatus) => link && range && Math.floor(range.toUs / 1e6);

const enqueueTimelines = newestOnly();
const timelineRevision = computed(() => sources.value.map((source) => [revisionAt(source), secondOf(source)]).join());
effect(() => {
  void [timelineRevision.value, session.value];
  enqueueTimelines(async () => {
    const answers = new Map<number, Timeline>();
    for (const { id } of sources.peek()) {
      const timeline = await timelineOf(id).catch(() => timelines.peek().get(id));
      if (timeline) answers.set(id, timeline);
    }
    if (JSON.stringify([...answers]) !== JSON.stringify([...timelines.peek()])) timelines.value = answers;
  });
});

export const closeSource = (source: number): Promise<null> => request("close", { source });

/** Waits until a log has shown itself to be one. Nothing if it is closed before that. */
function whenReadable(id: number): Promise<SourceStatus | undefined> {
  return new Promise((resolve) => {
    let wasOpen = false;
    const stop = effect(() => {
      const source = liveSources.value.find((each) => each.id === id);
      wasOpen ||= source !== undefined;
      if (source ? !source.error && source.progress !== undefined && source.records === 0 : !wasOpen) return;
      queueMicrotask(() => stop());
      resolve(source);
    });
  });
}

/** Makes a source that was just opened the active one, and closes those that it takes the place of. */
export async function adoptSource(id: number, isLog: boolean, beside: boolean): Promise<void> {
  const source = await whenReadable(id);
  if (!source) return;
  if (source.error && !source.question) {
    await closeSource(id);
    throw new Error(source.error);
  }
  activeSourceId.value = id;
  if (beside || source.question) return;
  // Opening a log never ends a robot's recording.
  const replaced = sources.value.filter((s) => s.id !== id && (s.kind === "demo" || (s.kind === "log") === isLog));
  await Promise.all(replaced.map((source) => closeSource(source.id)));
}

/** A log takes the place of the open logs, and a robot of the open robot, unless it is opened `beside` them. */
export async function openSource(what: Params<"open">, beside = false): Promise<number> {
  const { source } = await request("open", what);
  await adoptSource(source, what.kind === "log", beside || what.kind === "demo");
  return source;
}
