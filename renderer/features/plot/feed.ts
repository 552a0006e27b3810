// Keeps what a plot panel draws in step with the view: one request for each source, and one at a time.
import { computed, effect, signal } from "@preact/signals";
import type { Params, SignalFacts, TraceData, Unavailable } from "../../../src/server/protocol/index.ts";
import {
  activeSourceId,
  following,
  liveSources,
  messageOf,
  newestOnly,
  pageVisible,
  request,
  revisionAt,
  session,
  shiftUs,
  spanOf,
  type Trace,
  view,
} from "../../api.ts";
import { tailOf, withTail } from "./tail.ts";

const STRIDE_PIXELS = 96;
/** How far before the last answer's end a tail starts, for samples that are stamped a little in the past. */
const TAIL_US = 250_000;
/** Tails are followed by the whole trace within this time, which brings any sample that came later still. */
const WHOLE_EVERY_MS = 1000;

export const traceKey = (source: number, path: string): string => `${source} ${path}`;

/** `magnitude` is the power of two above the largest value that has been in view. Nothing while all were 0. */
export type Facts = (SignalFacts & { isEmpty: boolean; magnitude?: number }) | Unavailable;

export class TraceFeed {
  readonly traces = signal<Trace[]>([]);
  readonly pixels = signal(0);
  readonly data = signal<ReadonlyMap<string, TraceData | Unavailable>>(new Map());

  /** They only grow, so that a trace does not hop between the axes as the view moves. */
  readonly #largest = new Map<string, number>();
  readonly #factsText = computed(() =>
    JSON.stringify(
      [...this.data.value].map(([key, data]) => [
        key,
        "error" in data
          ? data
          : {
              kind: data.kind,
              type: data.type,
              unit: data.unit,
              labels: data.labels,
              isEmpty: data.count === 0,
              magnitude: this.#magnitudeOf(key, data),
            },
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

  readonly #enqueue = newestOnly();
  /** By source: what was last asked, and the source's present at that time. */
  readonly #asked = new Map<number, { subject: string; presentUs: number }>();
  #wholeTimer: number | undefined;

  /** Returns the way to stop. */
  start(): () => void {
    const wanted = computed(() => this.pixels.value > 0 && pageVisible.value && JSON.stringify(this.#questions.value));
    const stop = effect(() => {
      if (wanted.value && session.value) this.#enqueue(() => this.#fetch());
    });
    return () => {
      stop();
      clearTimeout(this.#wholeTimer);
    };
  }

  #magnitudeOf(key: string, { values }: TraceData): number | undefined {
    let largest = this.#largest.get(key) ?? 0;
    for (let i = 0; i < values.length; i++) {
      const size = Math.abs(values[i]);
      if (size > largest && size < Infinity) largest = size;
    }
    this.#largest.set(key, largest);
    return largest > 0 ? Math.ceil(Math.log2(largest)) : undefined;
  }

  /** Where the last answer can be continued from, if it can. */
  #tailFrom(params: Params<"traces">): number | undefined {
    const source = liveSources.peek().find(({ id }) => id === params.source);
    const subject = JSON.stringify([params, source?.channelsRevision, source?.gaps]);
    const last = this.#asked.get(params.source);
    this.#asked.set(params.source, { subject, presentUs: source?.range?.toUs ?? -Infinity });
    const isNumbers = (path: string) => {
      const known = this.data.peek().get(traceKey(params.source, path));
      return known !== undefined && !("texts" in known);
    };
    if (!following.peek() || !source?.link || last?.subject !== subject || !params.paths.every(isNumbers))
      return undefined;
    this.#wholeTimer ??= window.setTimeout(() => {
      this.#wholeTimer = undefined;
      this.#asked.clear();
      this.#enqueue(() => this.#fetch());
    }, WHOLE_EVERY_MS);
    return last.presentUs - TAIL_US;
  }

  async #fetch(): Promise<void> {
    const answers = this.#questions.peek().map(async ({ params }) => {
      const keys = params.paths.map((path) => traceKey(params.source, path));
      const known = keys.map((key) => this.data.peek().get(key));
      const tailFromUs = this.#tailFrom(params);
      const tail = tailFromUs === undefined ? undefined : tailOf(params, tailFromUs);
      const traces = await request("traces", tail ?? params).then(
        (fresh) => (tail ? fresh.map((trace, index) => withTail(known[index], trace, tail.range.fromUs)) : fresh),
        (error) => known.map((trace) => trace ?? { error: messageOf(error), absent: false }),
      );
      return keys.map((key, index) => [key, traces[index]] as const);
    });
    this.data.value = new Map((await Promise.all(answers)).flat());
  }
}
