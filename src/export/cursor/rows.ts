// Turns the stream of samples into a table's rows: at every sample, with held values, or at a fixed period.
import type { FixedLayout, FixedMember, Leaf } from "../../decoders/contract.ts";
import { viewOf } from "../../decoders/values.ts";
import { samplesAt } from "../../log/sample-at.ts";
import { leafFacts } from "../../recording/members/catalog.ts";
import { isLeaf, memberValue } from "../../recording/members/shapes.ts";
import type { SignalFacts } from "../../recording/signal.ts";
import { hiddenMembers, type Item, isComputed } from "../choice.ts";
import type { ExportTask } from "../task.ts";
import type { PayloadDecoder } from "./payload-decoder.ts";
import {
  type ChannelSink,
  channelSinks,
  hullOf,
  type SampleSink,
  spanTest,
  streamSamples,
  type Target,
} from "./samples.ts";
import { Ticks } from "./ticks.ts";

/** Only valid during the call that is given it. */
export interface Row {
  timeUs: number;
  /** One for each item. */
  cells: readonly (Leaf | undefined)[];
  /** The first `count` are the columns that have a value. */
  filled: Int32Array;
  count: number;
}

export const factsOf = (item: Item): SignalFacts =>
  (isComputed(item) ? item.facts : leafFacts(item)) ?? { kind: "text", type: "" };

class RowBuilder implements Row, SampleSink {
  timeUs = -Infinity;
  count = 0;
  readonly cells: (Leaf | undefined)[];
  readonly filled: Int32Array;
  readonly clock: SampleSink["clock"];
  readonly holds: boolean;
  /** Counts rows, so that a channel can tell whether it is in this one already. */
  number = 0;
  #hasChanged = false;
  readonly #task: ExportTask;
  readonly #write: (row: Row) => void;
  readonly #includes: (timeUs: number) => boolean;
  readonly #labels: SignalFacts["labels"][];
  readonly #sampledUs: Float64Array;
  readonly #lastRows = new Map<string, { number: number }>();

  constructor(task: ExportTask, write: (row: Row) => void) {
    const { choice, request } = task;
    this.#task = task;
    this.#write = write;
    this.#includes = spanTest(task.spans);
    this.cells = choice.items.map(() => undefined);
    this.filled = new Int32Array(choice.items.length);
    this.#sampledUs = new Float64Array(choice.items.length);
    this.#labels = choice.items.map((item) => (request.enumNames ? factsOf(item).labels : undefined));
    this.holds = request.hold === true || request.periodUs !== undefined;
    if (request.periodUs === undefined) return;
    const ticks = new Ticks(task, request.periodUs);
    const tick = (): void => {
      this.timeUs = ticks.nextUs;
      this.#writeHeld();
      ticks.advance();
    };
    this.clock = Object.assign(ticks, { tick });
  }

  channel(decoder: PayloadDecoder, targets: Target[]): ChannelSink {
    // A name that had two types is one signal.
    const { name } = decoder.decoding.channel;
    const lastRow = this.#lastRows.get(name) ?? { number: -1 };
    this.#lastRows.set(name, lastRow);
    return new ChannelCells(this, lastRow, decoder, targets);
  }

  computed(item: number, timeUs: number, value: Leaf | undefined): void {
    if (timeUs !== this.timeUs) this.next(timeUs);
    if (value === undefined) this.clear(item);
    else this.set(item, value);
  }

  set(column: number, value: Leaf): void {
    const labels = this.#labels[column];
    this.cells[column] = labels && Object.hasOwn(labels, String(value)) ? labels[String(value)] : value;
    if (this.holds) this.#sampledUs[column] = this.timeUs;
    else this.filled[this.count++] = column;
    this.#hasChanged = true;
  }

  clear(column: number): void {
    if (!this.holds || this.cells[column] === undefined) return;
    this.cells[column] = undefined;
    this.#hasChanged = true;
  }

  /** Ends this row and begins another. */
  next(timeUs: number): void {
    if (this.#hasChanged && !this.holds) {
      this.#write(this);
      for (let i = 0; i < this.count; i++) this.cells[this.filled[i]] = undefined;
      this.count = 0;
    } else if (this.#hasChanged && !this.clock && this.#includes(this.timeUs)) {
      this.#writeHeld();
    }
    this.#hasChanged = false;
    this.timeUs = timeUs;
    this.number++;
  }

  #writeHeld(): void {
    const { link } = this.#task.recording.log;
    const { cells, filled, timeUs } = this;
    // In a recording, a value does not hold while the link is down, nor after a restart.
    const gaps = link.gaps.filter(({ fromUs }) => fromUs < timeUs);
    const lapsedUs = gaps.findLast((gap) => timeUs < gap.toUs || link.endsInRestart(gap))?.fromUs ?? -Infinity;
    const shown =
      lapsedUs > -Infinity ? cells.map((cell, i) => (this.#sampledUs[i] > lapsedUs ? cell : undefined)) : cells;
    let count = 0;
    for (let column = 0; column < shown.length; column++) if (shown[column] !== undefined) filled[count++] = column;
    this.#write({ timeUs, cells: shown, filled, count });
  }
}

/** Puts one channel's members into their cells. A second sample with the same timestamp gets a row of its own. */
class ChannelCells implements ChannelSink {
  readonly #rows: RowBuilder;
  readonly #lastRow: { number: number };
  readonly #decoder: PayloadDecoder;
  readonly #targets: Target[];
  readonly #columns: number[];
  #layout?: FixedLayout;
  #members: (FixedMember | undefined)[] = [];

  constructor(rows: RowBuilder, lastRow: { number: number }, decoder: PayloadDecoder, targets: Target[]) {
    this.#rows = rows;
    this.#lastRow = lastRow;
    this.#decoder = decoder;
    this.#targets = targets;
    this.#columns = targets.map(({ item }) => item);
  }

  record(timeUs: number, position: number, view: DataView, start: number, size: number): void {
    const rows = this.#rows;
    if (timeUs !== rows.timeUs || this.#lastRow.number === rows.number) rows.next(timeUs);
    this.#lastRow.number = rows.number;
    const layout = this.#decoder.layoutFor(position, size);
    if (layout) this.#fromOffsets(layout, view, start, size);
    else this.#fromValue(timeUs, position, view, start, size);
  }

  #fromOffsets(layout: FixedLayout, view: DataView, start: number, size: number): void {
    if (layout !== this.#layout) this.#members = this.#targets.map(({ names }) => layout.member(names));
    this.#layout = layout;
    const rows = this.#rows;
    const members = this.#members;
    const columns = this.#columns;
    for (let i = 0; i < members.length; i++) {
      const member = members[i];
      if (member !== undefined && member.end <= size) rows.set(columns[i], member.read(view, start));
      else rows.clear(columns[i]);
    }
  }

  #fromValue(timeUs: number, position: number, view: DataView, start: number, size: number): void {
    const root = this.#decoder.decode(timeUs, position, view, start, size);
    if (root === undefined) return;
    const decoder = this.#decoder.at(position);
    const isPartial = !(decoder instanceof Error) && decoder.partial;
    for (const { names, item } of this.#targets) {
      const value = memberValue(root, names);
      if (isLeaf(value)) this.#rows.set(item, value);
      else if (!isPartial || memberValue(root, names.slice(0, 1)) !== undefined) this.#rows.clear(item);
    }
  }
}

/** Gives the rows what holds just before a time. */
async function seed(task: ExportTask, rows: RowBuilder, sinks: ChannelSink[], beforeUs: number): Promise<void> {
  const { recording, choice } = task;
  const held = [...(await samplesAt(recording.log, choice.channels, beforeUs - 1))];
  for (const [{ number }, { timeUs, position, payload }] of held.sort(([, a], [, b]) => a.timeUs - b.timeUs)) {
    if (position < task.endPosition) sinks[number].record(timeUs, position, viewOf(payload), 0, payload.length);
  }
  for (const [item, formula] of choice.items.entries()) {
    if (!isComputed(formula)) continue;
    const index = formula.timesUs.findLastIndex((timeUs) => timeUs < beforeUs);
    if (index >= 0) rows.computed(item, formula.timesUs[index], formula.values[index]);
  }
}

export async function streamRows(task: ExportTask, write: (row: Row) => void): Promise<void> {
  const { recording, choice, spans } = task;
  const rows = new RowBuilder(task, write);
  const sinks = channelSinks(task, rows);
  const range = hullOf(spans);
  if (rows.holds && spans.length > 0) {
    const decoders = choice.channels.flatMap((channel) => recording.catalog.decoding(channel).decoders);
    // Where a payload has only some of the members, the last one does not tell what holds.
    if (decoders.some(({ partial }) => partial)) range.fromUs = -Infinity;
    else if (range.fromUs > -Infinity) await seed(task, rows, sinks, range.fromUs);
  }
  await streamSamples(task, rows, rows.holds ? [range] : spans, sinks);
  rows.next(Infinity);
  const hidden = hiddenMembers(recording, choice);
  if (hidden.length === 0) return;
  const which = `"${hidden[0]}"${hidden.length > 1 ? ` (and ${hidden.length - 1} more)` : ""}`;
  task.warnings.push(`${which} is both a channel and a member of one. A table has the channel; JSON Lines has both`);
}
