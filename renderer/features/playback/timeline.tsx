import { untracked, useComputed } from "@preact/signals";
import { Pause, Play, Radio } from "lucide-preact";
import { useState } from "preact/hooks";
import type { TimeRange } from "../../../src/server/protocol/index.ts";
import {
  activeModes,
  activeOpModes,
  activeSource,
  activeTimeline,
  Button,
  CommandButton,
  calmView,
  cursorUs,
  extent,
  follow,
  following,
  formatTime,
  isLive,
  MODE_NAMES,
  Modes,
  marks,
  originUs,
  pause,
  placed,
  playing,
  readTimeUs,
  selection,
  setCursor,
  setSpeed,
  setView,
  shifted,
  sourceRange,
  spanOf,
  speed,
  timeUnit,
  trackPointer,
  view,
  zoomBy,
} from "../../api.ts";
import { presentUs } from "./player.ts";

/** Shows the time whose values are on screen; a time typed into it moves the cursor. */
function Clock() {
  const [typed, setTyped] = useState<string>();
  const shown = useComputed(() => {
    const timeUs = readTimeUs.value ?? sourceRange.value.toUs;
    return formatTime(timeUs, spanOf(view.value) < 2e5 ? 6 : readTimeUs.value === undefined && isLive.value ? 1 : 3);
  }).value;
  const moveTo = (text: string) => {
    const seconds = Number.parseFloat(text.replace(",", "."));
    if (Number.isFinite(seconds)) setCursor(seconds * 1e6 + originUs.value);
  };
  return (
    <label class="clock number">
      <input
        aria-label="Cursor time in seconds"
        inputMode="decimal"
        style={{ width: `${Math.max(shown.length, 7) + 2.5}ch` }}
        value={typed ?? shown}
        onFocus={(event) => {
          setTyped(shown);
          event.currentTarget.select();
        }}
        onInput={(event) => setTyped(event.currentTarget.value)}
        onChange={(event) => moveTo(event.currentTarget.value)}
        onBlur={() => setTyped(undefined)}
        onKeyDown={({ key, currentTarget }) => {
          if (key === "Enter") moveTo(currentTarget.value);
          // With nothing in it, leaving the field moves nothing.
          if (key === "Escape") currentTarget.value = "";
          if (key === "Enter" || key === "Escape") currentTarget.blur();
        }}
      />
      <span class="muted">{timeUnit.value}</span>
    </label>
  );
}

function atReadTime<Span extends TimeRange>(spans: Span[]): Span | undefined {
  const { toUs: endUs } = sourceRange.value;
  const timeUs = Math.min(readTimeUs.value ?? endUs, endUs);
  return spans.findLast(({ fromUs, toUs }) => fromUs <= timeUs && timeUs <= toUs);
}

function Match() {
  const timeline = activeTimeline.value;
  const mode = useComputed(() => atReadTime(activeModes.value)?.mode).value;
  const opMode = useComputed(() => atReadTime(activeOpModes.value)?.name).value;
  return (
    <div class="row grow match-name">
      {mode && <span class={`badge mode-badge ${mode}`}>{MODE_NAMES[mode]}</span>}
      {opMode && (
        <span class="ellipsis" title="The op mode">
          {opMode}
        </span>
      )}
      {timeline?.title && <strong class="ellipsis">{timeline.title}</strong>}
      {timeline?.alliance && (
        <span class="row muted alliance">
          <span class="dot" style={{ color: `var(--${timeline.alliance}-alliance)` }} />
          {timeline.alliance === "red" ? "Red" : "Blue"}
        </span>
      )}
    </div>
  );
}

/** Spans that would touch on the bar become one, so that thousands cost no more than hundreds. */
function merged(spans: TimeRange[], nearUs: number): TimeRange[] {
  const result: TimeRange[] = [];
  for (const span of spans) {
    const last = result.at(-1);
    if (last && span.fromUs - last.toUs < nearUs) last.toUs = Math.max(last.toUs, span.toUs);
    else result.push({ ...span });
  }
  return result;
}

function Events() {
  const source = activeSource.value;
  // The calm copy of the range, so that a live robot does not redo all this on every frame.
  const scale = extent.peek();
  void useComputed(() => isLive.value || extent.value).value;
  return (
    <>
      <Modes modes={activeModes.peek()} scale={scale} />
      {activeTimeline.value?.modes.length === 0 && (
        <p class="no-modes muted ellipsis">This source does not say what mode the robot was in</p>
      )}
      {source?.gaps.map((gap) => (
        <div key={gap.fromUs} class="timeline-gap" style={placed(gap, scale)} title="The link was down" />
      ))}
      {source?.restartsUs.map((us) => (
        <div
          key={us}
          class="timeline-restart"
          style={placed({ fromUs: us, toUs: us }, scale)}
          title="The robot's program started again"
        />
      ))}
      {merged(marks.value, spanOf(scale) / 600).map((mark) => (
        <div key={mark.fromUs} class="timeline-mark" style={placed(mark, scale)} />
      ))}
    </>
  );
}

const usPerPixel = (element: Element): number =>
  spanOf(extent.value) / (element.closest(".timeline-bars")?.clientWidth ?? 1);

function timeAt(event: MouseEvent): number {
  const bar = event.currentTarget as HTMLElement;
  const timeUs = extent.value.fromUs + (event.clientX - bar.getBoundingClientRect().left) * usPerPixel(bar);
  return Math.min(Math.max(timeUs, extent.value.fromUs), extent.value.toUs);
}

function scrub(down: PointerEvent): void {
  if (down.button !== 0) return;
  const startUs = timeAt(down);
  if (!down.shiftKey) setCursor(startUs);
  trackPointer(down, (move) => {
    const timeUs = timeAt(move);
    if (down.shiftKey) selection.value = { fromUs: Math.min(startUs, timeUs), toUs: Math.max(startUs, timeUs) };
    else setCursor(timeUs);
  });
}

function dragView(down: PointerEvent): void {
  pause();
  const start = view.value;
  const scale = usPerPixel(down.currentTarget as Element);
  trackPointer(down, (move) => setView(shifted(start, (move.clientX - down.clientX) * scale)));
}

/** Live, the bars move a few times a second, which spares most frames of a plot their layout. */
function barsNow() {
  const read = () => ({ scale: extent.value, shown: view.value, atUs: presentUs() });
  if (!isLive.value) return read();
  void [activeSource.value, calmView.value];
  return untracked(read);
}

function Bars() {
  const { scale, shown, atUs } = barsNow();
  const cursor = cursorUs.value;
  return (
    <div
      class="timeline-bars"
      onWheel={(event) => {
        event.preventDefault();
        zoomBy(Math.exp(event.deltaY * 0.002));
      }}
    >
      <div
        class="mode-bar"
        role="slider"
        tabIndex={0}
        aria-label="Cursor"
        aria-valuemin={Number(formatTime(scale.fromUs))}
        aria-valuemax={Number(formatTime(scale.toUs))}
        aria-valuenow={Number(formatTime(atUs))}
        onPointerDown={scrub}
      >
        <Events />
        {selection.value && <div class="time-selection" style={placed(selection.value, scale)} />}
        {cursor !== undefined && (
          <div class="time-cursor" style={{ left: placed({ fromUs: cursor, toUs: cursor }, scale).left }} />
        )}
      </div>
      <div class="view-track">
        <div
          class="view-thumb"
          title="What the panels show. Drag to move it"
          style={placed(shown, scale)}
          onPointerDown={dragView}
        />
      </div>
    </div>
  );
}

export function Timeline() {
  const isMoving = playing.value || following.value;
  return (
    <section class="timeline" aria-label="Timeline">
      <div class="timeline-controls">
        <CommandButton id="previous-sample" />
        <CommandButton id="play" icon={isMoving ? Pause : Play} label={isMoving ? "Pause" : "Play"} />
        <CommandButton id="next-sample" />
        <label class="clock speed" title="Playback speed">
          <input
            type="number"
            aria-label="Playback speed"
            min={0}
            step="any"
            value={speed.value}
            onChange={(event) => setSpeed(event.currentTarget.valueAsNumber)}
          />
          <span class="muted">×</span>
        </label>
        <span class="divider" />
        <Clock />
        <Match />
        <span class="zoom-steps">
          <CommandButton id="zoom-out" />
          <CommandButton id="zoom-in" />
        </span>
        <CommandButton id="zoom-enabled" />
        <CommandButton id="fit" />
        {isLive.value && (
          <Button
            icon={Radio}
            pressed={following.value}
            title="Follow the robot (L)"
            onClick={following.value ? pause : follow}
          >
            Live
          </Button>
        )}
      </div>
      <Bars />
    </section>
  );
}
