// One stream, in time order, of an export's records and its formulas' results.
import { includesTime } from "../../analysis/spans.ts";
import type { Leaf } from "../../decoders/contract.ts";
import type { TimeRange } from "../../log/time-census.ts";
import { countBelow } from "../../platform/search.ts";
import type { MemberPart } from "../../recording/members/catalog.ts";
import { type Computed, isComputed } from "../choice.ts";
import type { ExportTask } from "../task.ts";
import { PayloadDecoder } from "./payload-decoder.ts";
import { type Gate, type RecordVisitor, TimeCursor } from "./time-cursor.ts";

/** A member of a channel, and which of the export's items it belongs to. */
export type Target = MemberPart & { item: number };

export interface ChannelSink {
  record(timeUs: number, position: number, view: DataView, start: number, size: number): void;
}

export interface SampleSink {
  channel(decoder: PayloadDecoder, targets: Target[]): ChannelSink;
  /** Without a value where the result stops holding. */
  computed(item: number, timeUs: number, value: Leaf | undefined): void;
  /** For what happens by the clock: `tick` is called once all samples up to `nextUs` have been given. */
  clock?: { readonly nextUs: number; tick(): void };
}

export const hullOf = (spans: readonly TimeRange[]): TimeRange => ({
  fromUs: spans[0]?.fromUs ?? Infinity,
  toUs: spans.at(-1)?.toUs ?? -Infinity,
});

/** Quick for the many records in a row that share a timestamp. */
export function spanTest(spans: readonly TimeRange[]): (timeUs: number) => boolean {
  const includes = includesTime(spans);
  let [lastUs, answer] = [Number.NaN, false];
  return (timeUs) => {
    if (timeUs !== lastUs) [lastUs, answer] = [timeUs, includes(timeUs)];
    return answer;
  };
}

/** Formulas' results and the clock's ticks, which take their turns between the records. */
class Interleaved implements Gate {
  closesAtUs = -Infinity;
  readonly #formulas: { item: number; formula: Computed; next: number; end: number }[];
  readonly #task: ExportTask;
  readonly #sink: Pick<SampleSink, "computed" | "clock">;
  readonly #progress: () => number;

  constructor(
    task: ExportTask,
    sink: Pick<SampleSink, "computed" | "clock">,
    range: TimeRange,
    progress: () => number,
  ) {
    this.#task = task;
    this.#sink = sink;
    this.#progress = progress;
    this.#formulas = task.choice.items.flatMap((formula, item) => {
      if (!isComputed(formula)) return [];
      const [next, end] = [range.fromUs, range.toUs].map((timeUs) => countBelow(formula.timesUs, timeUs));
      return [{ item, formula, next, end }];
    });
  }

  async open(timeUs: number): Promise<void> {
    const { clock } = this.#sink;
    for (let steps = 1; ; steps++) {
      let dueUs = Infinity;
      for (const { formula, next, end } of this.#formulas)
        if (next < end) dueUs = Math.min(dueUs, formula.timesUs[next]);
      const tickUs = clock?.nextUs ?? Infinity;
      this.closesAtUs = Math.min(dueUs, tickUs + 1);
      if (this.closesAtUs > timeUs || this.closesAtUs === Infinity) return;
      if (tickUs < dueUs) clock?.tick();
      else this.#giveAt(dueUs);
      if (steps % 64 === 0 && this.#task.isPauseDue()) await this.#task.pause(this.#progress());
    }
  }

  #giveAt(timeUs: number): void {
    for (const own of this.#formulas) {
      if (own.next < own.end && own.formula.timesUs[own.next] === timeUs)
        this.#sink.computed(own.item, timeUs, own.formula.values[own.next++]);
    }
  }
}

/** Each chosen channel's sink, by the channel's number. */
export function channelSinks({ recording, choice }: ExportTask, sink: SampleSink): ChannelSink[] {
  const targets = new Map<number, Target[]>(choice.channels.map(({ number }) => [number, []]));
  for (const [item, member] of choice.items.entries()) {
    if (isComputed(member)) continue;
    for (const part of member.parts) targets.get(part.decoding.channel.number)?.push({ ...part, item });
  }
  const decodings = [...targets.values()].map(([first]) => first.decoding);
  const sinks: ChannelSink[] = new Array(recording.channels.length);
  for (const [number, decoder] of PayloadDecoder.all(recording.log, decodings)) {
    sinks[number] = sink.channel(decoder, targets.get(number) ?? []);
  }
  return sinks;
}

/** Gives the sink every sample in the spans. */
export async function streamSamples(
  task: ExportTask,
  sink: SampleSink,
  spans = task.spans,
  sinks = channelSinks(task, sink),
): Promise<void> {
  const { log } = task.recording;
  const range = hullOf(spans);
  const includes = spans.length > 1 ? spanTest(spans) : undefined;
  const cursor = new TimeCursor(log, task.choice.channels, { ...range, endPosition: task.endPosition });
  const visit: RecordVisitor = (channel, timeUs, position, view, start, size) => {
    if (!includes || includes(timeUs)) sinks[channel].record(timeUs, position, view, start, size);
  };
  const computed: SampleSink["computed"] = (item, timeUs, value) => {
    if (!includes || includes(timeUs)) sink.computed(item, timeUs, value);
  };
  const interleaved = new Interleaved(task, { clock: sink.clock, computed }, range, () => cursor.progress);
  await cursor.run(visit, task, interleaved);
  await interleaved.open(Infinity);
}
