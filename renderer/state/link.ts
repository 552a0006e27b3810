import { computed, effect, signal, untracked } from "@preact/signals";
import type { LinkMode, LinkReport } from "../../src/server/protocol/live.ts";
import { request, session } from "../engine/client.ts";
import { toast } from "../ui/toasts.tsx";
import { pathsOnScreen } from "./on-screen.ts";
import { activeSource, activeSourceId, isHost, sources } from "./sources.ts";

const REPORT_MS = 1000;
/** So that scrolling through the tree does not subscribe to every row that flies past. */
const SETTLE_MS = 200;

/** The active source if it is live, or else a robot that is being recorded behind it. */
export const robotId = computed(() => [activeSource.value, ...sources.value].find((source) => source?.link)?.id);
const liveIds = computed(() => sources.value.flatMap(({ id, link }) => (link ? [id] : [])).join());

/** About `robotId`. */
export const link = signal<LinkReport>();
/** Nothing while the robot is only behind the active source. */
export const activeLink = computed(() => (robotId.value === activeSourceId.value ? link.value : undefined));

export async function refreshLink(): Promise<void> {
  const source = robotId.peek();
  const report = source === undefined ? undefined : await request("link", { source }).catch(() => undefined);
  if (source !== robotId.peek()) return;
  if (report?.modeIsAutomatic && !link.peek()?.modeIsAutomatic) {
    toast("The robot is on a competition field, so Pitscope now asks it only for what is on screen.", "warning");
  }
  if (report?.diskProblem && !link.peek()?.diskProblem) {
    toast(`The recording is not being saved: ${report.diskProblem}. Plots go on.`, "error");
  }
  link.value = report;
}

export async function setLinkMode(mode: LinkMode): Promise<void> {
  const source = robotId.value;
  if (source === undefined || !link.value) return;
  link.value = { ...link.value, mode, modeIsAutomatic: false };
  await request("setLinkMode", { source, mode });
}

export function followLink(): void {
  effect(() => {
    link.value = undefined;
    if (robotId.value === undefined) return undefined;
    untracked(refreshLink);
    const timer = setInterval(refreshLink, REPORT_MS);
    return () => clearInterval(timer);
  });
  // In either mode, so that a switch on the field finds the list in place. Viewers add no load to the robot.
  effect(() => {
    const [ids, paths] = [liveIds.value, pathsOnScreen.value];
    if (!session.value || !isHost.value || ids === "") return undefined;
    const tell = (id: string) => request("watch", { source: Number(id), paths }).catch(() => {});
    const timer = setTimeout(() => ids.split(",").forEach(tell), SETTLE_MS);
    return () => clearTimeout(timer);
  });
}
