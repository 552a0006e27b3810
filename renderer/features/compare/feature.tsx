// While a plot overlays several sources: a lane for each, which shifts that source when dragged.
import "./compare.css";
import { batch, effect } from "@preact/signals";
import { RotateCcw } from "lucide-preact";
import { useState } from "preact/hooks";
import type { SourceStatus } from "../../../src/server/protocol/index.ts";
import {
  activeSourceId,
  CommandButton,
  comparing,
  cursorUs,
  type Feature,
  isHost,
  liveSources,
  Modes,
  offsetsUs,
  panBy,
  placed,
  request,
  selection,
  shifted,
  shiftUs,
  sourceLabel,
  sources,
  spanOf,
  timelines,
  trackPointer,
  view,
} from "../../api.ts";

let unanswered = 0;

const offsetOf = (id: number): number => offsetsUs.value.get(id) ?? 0;

function setOffset(id: number, offsetUs: number): void {
  if (!Number.isFinite(offsetUs)) return;
  const byUs = Math.round(offsetUs) - offsetOf(id);
  batch(() => {
    // The shared times are on the active source's clock, so they go the other way for the axis to stand still.
    const backUs = id === activeSourceId.value ? -byUs : 0;
    panBy(backUs);
    if (cursorUs.value !== undefined) cursorUs.value += backUs;
    selection.value &&= shifted(selection.value, backUs);
    offsetsUs.value = new Map(offsetsUs.value).set(id, offsetOf(id) + byUs);
  });
  if (!isHost.value) return;
  unanswered++;
  void request("setOffset", { source: id, offsetUs: offsetOf(id) })
    .catch(() => {})
    .finally(() => unanswered--);
}

/** The engine keeps the offsets, so that every window shows the same. The page's copy runs ahead of it in a drag. */
function followEngine(): void {
  const told = new Map<number, number>();
  effect(() => {
    for (const { id, offsetUs } of liveSources.value) {
      const isNews = offsetUs !== (told.get(id) ?? 0) && unanswered === 0;
      told.set(id, offsetUs);
      if (isNews) offsetsUs.value = new Map(offsetsUs.peek()).set(id, offsetUs);
    }
  });
}

function Lane({ source: { id, name, range } }: { source: SourceStatus }) {
  const timeline = timelines.value.get(id);
  // Else news from the engine would wipe out what is being typed.
  const [typed, setTyped] = useState<string>();
  const scale = shifted(view.value, shiftUs(id));

  function drag(down: PointerEvent) {
    const startUs = offsetOf(id);
    const usPerPixel = spanOf(scale) / (down.currentTarget as Element).clientWidth;
    const grainUs = usPerPixel > 1000 ? 1000 : 1;
    trackPointer(down, (move) =>
      setOffset(id, startUs + Math.round(((move.clientX - down.clientX) * usPerPixel) / grainUs) * grainUs),
    );
  }

  return (
    <>
      <span class="ellipsis" title={name}>
        {sourceLabel(id)}
      </span>
      <div class="mode-bar" title={`Drag to shift ${name}`} onPointerDown={drag}>
        {timeline?.enabledAtUs === undefined && range ? (
          <div class="mode disabled" style={placed(range, scale)} title="Never enabled, so aligned on its start">
            <span class="mode-name">Never enabled</span>
          </div>
        ) : (
          <Modes modes={timeline?.modes ?? []} scale={scale} />
        )}
      </div>
      <label class="row muted">
        <input
          type="number"
          class="number"
          aria-label={`Offset of ${name} in seconds`}
          step={0.02}
          value={typed ?? offsetOf(id) / 1e6}
          onInput={(event) => setTyped(event.currentTarget.value)}
          onChange={(event) => {
            setOffset(id, event.currentTarget.valueAsNumber * 1e6);
            setTyped(undefined);
          }}
        />
        s
      </label>
    </>
  );
}

const Lanes = () =>
  comparing.value && (
    <section class="strip compare" aria-label="Alignment">
      <div class="compare-lanes">
        {sources.value.map((source) => (
          <Lane key={source.id} source={source} />
        ))}
      </div>
      <CommandButton id="align" />
    </section>
  );

export default {
  order: 25,
  start: followEngine,
  strip: Lanes,
  commands: [
    {
      id: "align",
      title: "Align the sources on enable again",
      icon: RotateCcw,
      available: () => sources.value.some(({ id }) => offsetOf(id) !== 0),
      run() {
        for (const { id } of sources.value) setOffset(id, 0);
      },
    },
  ],
} satisfies Feature;
