// A folder's matches at a glance, and reports to hand over.
import { FileDown, ListOrdered } from "lucide-preact";
import { activeSourceId, type Feature, hasSource, isHost, lazy, screenId } from "../../api.ts";
import { event, followEvent, MATCHES, openFolders, saveReport } from "./state.ts";

const hasEvent = (): boolean => event.value !== null;

export default {
  order: 12,
  start: followEvent,
  openers: [{ claims: ({ list }, beside) => list !== undefined && !beside && isHost.value, open: openFolders }],
  screens: [
    {
      id: MATCHES,
      title: "Matches",
      icon: ListOrdered,
      component: lazy(async () => (await import("./event-screen.tsx")).EventScreen),
      available: hasEvent,
      fillsWindow: true,
    },
  ],
  commands: [
    {
      id: "matches",
      title: "Show the matches",
      icon: ListOrdered,
      available: hasEvent,
      run() {
        screenId.value = MATCHES;
      },
    },
    {
      id: "match-report",
      title: "Save a report of this match…",
      icon: FileDown,
      inMenu: true,
      available: () => hasSource.value && isHost.value,
      run: () => saveReport(activeSourceId.value),
    },
    {
      id: "event-report",
      title: "Save a report of the event…",
      icon: FileDown,
      inMenu: true,
      available: () => (event.value?.matches.length ?? 0) > 0,
      run: () => saveReport(),
    },
  ],
} satisfies Feature;
