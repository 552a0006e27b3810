// The timeline, and all that moves the shared cursor and range.
import "./timeline.css";
import { Maximize2, Play, Radio, StepBack, StepForward, Timer, ZoomIn, ZoomOut } from "lucide-preact";
import {
  type Command,
  cursorUs,
  extent,
  type Feature,
  fitView,
  follow,
  hasSource,
  isLive,
  panBy,
  playing,
  selection,
  setCursor,
  setSpeed,
  spanOf,
  speed,
  view,
  zoomBy,
} from "../../api.ts";
import { enabledPeriod, presentUs, startPlayer, stepBySample, togglePlay, zoomTo } from "./player.ts";
import { Timeline } from "./timeline.tsx";

function selectToCursor(kept: "fromUs" | "toUs"): void {
  const ends = [presentUs(), selection.value?.[kept] ?? presentUs()];
  selection.value = { fromUs: Math.min(...ends), toUs: Math.max(...ends) };
}

function clear(): void {
  playing.value = false;
  if (selection.value) selection.value = undefined;
  else setCursor(undefined);
}

const nudge = (share: number) => setCursor(presentUs() + spanOf(view.value) * share);

const commands: Command[] = [
  { id: "play", title: "Play or pause", icon: Play, keys: ["Space", "K"], run: togglePlay },
  { id: "next-sample", title: "Next sample", icon: StepForward, keys: ["ArrowRight"], run: () => stepBySample(1) },
  { id: "previous-sample", title: "Previous sample", icon: StepBack, keys: ["ArrowLeft"], run: () => stepBySample(-1) },
  { id: "cursor-later", title: "Move the cursor later", keys: ["Shift+ArrowRight"], run: () => nudge(0.02) },
  { id: "cursor-earlier", title: "Move the cursor earlier", keys: ["Shift+ArrowLeft"], run: () => nudge(-0.02) },
  { id: "cursor-start", title: "Go to the start", keys: ["Home"], run: () => setCursor(extent.value.fromUs) },
  { id: "cursor-end", title: "Go to the end", keys: ["End"], run: () => setCursor(extent.value.toUs) },
  { id: "faster", title: "Play faster", keys: [">"], run: () => setSpeed(speed.value * 2) },
  { id: "slower", title: "Play slower", keys: ["<"], run: () => setSpeed(speed.value / 2) },
  { id: "follow", title: "Follow the robot", icon: Radio, keys: ["L"], available: () => isLive.value, run: follow },
  { id: "fit", title: "Fit the whole source", icon: Maximize2, keys: ["F"], run: fitView },
  {
    id: "zoom-enabled",
    title: "Zoom to the enabled period",
    icon: Timer,
    keys: ["Ctrl+\\", "E"],
    available: () => enabledPeriod() !== undefined,
    run: () => zoomTo(enabledPeriod()),
  },
  { id: "zoom-in", title: "Zoom in", icon: ZoomIn, keys: ["+"], run: () => zoomBy(0.5) },
  { id: "zoom-out", title: "Zoom out", icon: ZoomOut, keys: ["-"], run: () => zoomBy(2) },
  { id: "pan-later", title: "Pan later", keys: ["Ctrl+ArrowRight"], run: () => panBy(spanOf(view.value) / 4) },
  { id: "pan-earlier", title: "Pan earlier", keys: ["Ctrl+ArrowLeft"], run: () => panBy(-spanOf(view.value) / 4) },
  { id: "select-from", title: "Start a selection at the cursor", keys: ["["], run: () => selectToCursor("toUs") },
  { id: "select-to", title: "End the selection at the cursor", keys: ["]"], run: () => selectToCursor("fromUs") },
  {
    id: "zoom-selection",
    title: "Zoom to the selection",
    icon: ZoomIn,
    keys: ["Z"],
    available: () => selection.value !== undefined,
    run: () => zoomTo(selection.value),
  },
  {
    id: "clear-cursor",
    title: "Clear the selection or the cursor",
    keys: ["Escape"],
    available: () => selection.value !== undefined || cursorUs.value !== undefined,
    run: clear,
  },
];

export default {
  order: 60,
  start: startPlayer,
  strip: Timeline,
  commands: commands.map((command) => ({ available: () => hasSource.value, ...command })),
} satisfies Feature;
