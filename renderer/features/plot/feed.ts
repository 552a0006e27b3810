// Keeps what a plot panel draws in step with the view: one request for each source, and one at a time.
import { computed, effect, signal } from "@preact/signals";
import type { SignalFacts, TraceData, Unavailable } from "../../../src/server/protocol/index.ts";
import { request, session } from "../../engine/client.ts";
import { newestOnly } from "../../engine/newest-only.ts";
import { pageVisible } from "../../engine/use-request.ts";
import { shiftUs } from "../../state/alignment.ts";
import { activeSourceId, liveSources, revisionAt } from "../../state/sources.ts";
import { following, spanOf, view } from "../../state/time.ts";
import { messageOf } from "../../ui/toasts.tsx";
import type { Trace } from "./state.ts";

const STRIDE_PIXELS = 96;

export const traceKey = (source: number, path: string): string => `${source} ${path}`;

export type Facts = (SignalFacts & { isEmpty: boolean }) | Unavailable;

export class TraceFeed {
  readonly traces = signal<Trace[]>([]);
  readonly pixels = signal(0);
  readonly data = signal<ReadonlyMap<string, TraceData | Unavailable>>(new Map());

  readonly #factsText = computed(() =>
    JSON.stringify(
      [...this.data.value].map(([key, data]) => [
        key,
        "error" in data
          ? data
          : { kind: data.kind, type: data.type, unit: data.unit, labels: data.labels, isEmpty: data.count === 0 },
      ]),
    ),
  );
  /** What `data` says besides samples. It changes far less often. */
  readonly facts = computed(() => new Map<string, Facts>(JSON.parse(this.#factsText.value)));

  readonly #questions = computed(() => {
    // The question moves in strides, on a grid a little finer than the pixels. So most frames of a pan or a zoom
    // need no new answer, and lines do not shimmer. The margin is what a pan shows until its answer arrives.
    const stepUs = 2 ** (Math.floor(Math.log2(spanOf(view.value) / this.pixels.value) * 4) / 4);
    const margin = following.value ? 0 : STRIDE_PIXELS;
    const pixels = Math.ceil(this.pixels.value * 2 ** 0.25) + STRIDE_PIXELS + 2 * margin;
    return liveSources.value.flatMap((source) => {
      const wanted = this.traces.value.filter(({ compare }) => compare || source.id === activeSourceId.value);
      if (wanted.length === 0 || source.error) return [];
      const fromUs =
        (Math.floor((view.value.fromUs + shiftUs(source.id)) / stepUs / STRIDE_PIXELS) * STRIDE_PIXELS - margin) *
        stepUs;
      const range = { fromUs: Math.floor(fromUs), toUs: Math.ceil(fromUs + pixels * stepUs) };
      const params = { source: source.id, paths: [...new Set(wanted.map(({ path }) => path))], range, pixels };
      return [{ params, revision: revisionAt(source, view.value.toUs + shiftUs(source.id)) }];
    });
  });

  /** Returns the way to stop. */
  start(): () => void {
    const enqueue = newestOnly();
    const wanted = computed(() => this.pixels.value > 0 && pageVisible.value && JSON.stringify(this.#questions.value));
    return effect(() => {
      if (wanted.value && session.value) enqueue(() => this.#fetch());
    });
  }

  async #fetch(): Promise<void> {
    const answers = this.#questions.peek().map(async ({ params }) => {
      const keys = params.paths.map((path) => traceKey(params.source, path));
      const traces = await request("traces", params).catch((error) =>
        keys.map((key) => this.data.peek().get(key) ?? { error: messageOf(error), absent: false }),
      );
      return keys.map((key, index) => [key, traces[index]] as const);
    });
    this.data.value = new Map((await Promise.all(answers)).flat());
  }
}
