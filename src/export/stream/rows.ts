// Turns the stream of samples into a table's rows: at every sample, with held values, or at a fixed period.
import type { Leaf } from "../../decoders/contract.ts";
import { hullOf, includesTime } from "../../platform/spans.ts";
import type { Lapses } from "../../recording/lapses.ts";
import { leafFacts, type Member } from "../../recording/members/catalog.ts";
import { isLeaf } from "../../recording/members/shapes.ts";
import type { Sink, TimeTarget } from "../../recording/read/decoding-step.ts";
import type { SignalFacts } from "../../recording/signal.ts";
import { hiddenMembers, type Item, isComputed } from "../choice.ts";
import type { ExportTask } from "../task.ts";
import { streamSamples } from "./samples.ts";
import { Ticks } from "./ticks.ts";

/** Stands in a cell for the number that is in `numbers`: in an array of anything, each would be an object of its own. */
export const NUMBER = null;
type Cell = Exclude<Leaf, number> | typeof NUMBER | undefined;

/** Only valid during the call that is given it. */
export interface Row {
  timeUs: number;
  /** One for each item. */
  cells: readonly Cell[];
  numbers: Float64Array;
  /** The first `count` are the columns that have a value. */
  filled: Int32Array;
  count: number;
}

/** Of a column that is filled. */
export const leafAt = ({ cells, numbers }: Row, column: number): Leaf => cells[column] ?? numbers[column];

export const factsOf = (item: Item): SignalFacts =>
  (isComputed(item) ? item.signal.facts : leafFacts(item)) ?? { kind: "text", type: "" };

class RowBuilder implements Row {
  timeUs = -Infinity;
  count = 0;
  readonly cells: Cell[];
  readonly numbers: Float64Array;
  readonly filled: Int32Array;
  readonly holds: boolean;
  /** Counts rows, so that a channel can tell whether it is in this one already. */
  #number = 0;
  #hasChanged = false;
  readonly #write: (row: Row) => void;
  /** Whether a row of held values is written at the time of a sample. */
  readonly #isWanted: (timeUs: number) => boolean;
  readonly #lapses: Lapses[];
  readonly #sampledUs: Float64Array;

  constructor({ recording, choice: { items }, request, spans }: ExportTask, write: (row: Row) => void) {
    this.#write = write;
    this.#isWanted = includesTime(request.periodUs === undefined ? spans : []);
    this.cells = items.map(() => undefined);
    this.numbers = new Float64Array(items.length);
    this.filled = new Int32Array(items.length);
    this.holds = request.hold === true || request.periodUs !== undefined;
    this.#sampledUs = new Float64Array(items.length);
    this.#lapses = items.map((item) =>
      isComputed(item) ? item.signal.lapses : recording.lapses(item.parts[0].channel),
    );
  }

  /** To be called before each sample of one channel. A second one with the same timestamp gets a row of its own. */
  opener(): (timeUs: number) => void {
    let lastRow = -1;
    return (timeUs) => {
      if (timeUs !== this.timeUs || lastRow === this.#number) this.next(timeUs);
      lastRow = this.#number;
    };
  }

  set(column: number, timeUs: number, value: Cell): void {
    this.cells[column] = value;
    if (this.holds) this.#sampledUs[column] = timeUs;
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
    } else if (this.#hasChanged && this.#isWanted(this.timeUs)) {
      this.writeHeld(this.timeUs);
    }
    this.#hasChanged = false;
    this.timeUs = timeUs;
    this.#number++;
  }

  writeHeld(timeUs: number): void {
    const { filled } = this;
    const cells = this.cells.map((cell, i) => (this.#lapses[i].holds(this.#sampledUs[i], timeUs) ? cell : undefined));
    let count = 0;
    for (let column = 0; column < cells.length; column++) if (cells[column] !== undefined) filled[count++] = column;
    this.#write({ timeUs, cells, numbers: this.numbers, filled, count });
  }
}

class CellSink implements Sink {
  readonly #rows: RowBuilder;
  readonly #column: number;
  readonly #labels: SignalFacts["labels"];

  constructor(rows: RowBuilder, column: number, labels: SignalFacts["labels"]) {
    this.#rows = rows;
    this.#column = column;
    this.#labels = labels;
  }

  push(timeUs: number, value: Leaf): void {
    const labels = this.#labels;
    const cell = labels && Object.hasOwn(labels, String(value)) ? labels[String(value)] : value;
    if (typeof cell === "number") this.#rows.numbers[this.#column] = cell;
    this.#rows.set(
      this.#column,
      timeUs,
      typeof cell === "number" ? NUMBER : typeof cell === "object" ? cell.slice() : cell,
    );
  }

  absent(): void {
    this.#rows.clear(this.#column);
  }
}

/** A formula has no channel to open its rows. */
const opening = (open: (timeUs: number) => void, sink: Sink): Sink => ({
  push(timeUs, value) {
    open(timeUs);
    sink.push(timeUs, value);
  },
  absent(timeUs) {
    open(timeUs);
    sink.absent?.(timeUs);
  },
});

/** Gives each member's sink its last sample before a time. A formula is worked out from the start anyway. */
async function seed({ recording, choice: { items } }: ExportTask, sinks: Sink[], beforeUs: number): Promise<void> {
  const members = items.filter((item): item is Member => !isComputed(item));
  const ofMembers = (await recording.lastSamples(members, beforeUs - 1)).values();
  for (const [i, item] of items.entries()) {
    const last = isComputed(item) ? undefined : ofMembers.next().value;
    if (last && !(last.value instanceof Error) && isLeaf(last.value)) sinks[i].push(last.timeUs, last.value);
  }
}

export async function streamRows(task: ExportTask, write: (row: Row) => void): Promise<void> {
  const { recording, choice, request, spans } = task;
  const rows = new RowBuilder(task, write);
  const cells = choice.items.map(
    (item, i) => new CellSink(rows, i, request.enumNames ? factsOf(item).labels : undefined),
  );
  const range = hullOf(spans);
  if (rows.holds && spans.length > 0 && range.fromUs > -Infinity) {
    // Seeding a partial channel would read its signals whole, and this takes no memory.
    if (choice.channels.some((channel) => recording.decoding(channel).isPartial)) range.fromUs = -Infinity;
    else await seed(task, cells, range.fromUs);
  }
  // A name that had two types is one signal.
  const openers = new Map(choice.channels.map(({ name }) => [name, rows.opener()]));
  const targets = choice.channels.map((channel) => ({ channel, onSample: openers.get(channel.name) }) as TimeTarget);
  const sinks = cells.map((sink, i) => (isComputed(choice.items[i]) ? opening(rows.opener(), sink) : sink));
  const cursors =
    request.periodUs === undefined ? [] : [new Ticks(task, request.periodUs, (timeUs) => rows.writeHeld(timeUs))];
  const held = { spans: [range], formulaSpans: [{ ...range, fromUs: -Infinity }] };
  await streamSamples(task, sinks, { ...(rows.holds && held), targets, cursors });
  rows.next(Infinity);

  const hidden = hiddenMembers(recording, choice);
  if (hidden.length === 0) return;
  const which = `"${hidden[0]}"${hidden.length > 1 ? ` (and ${hidden.length - 1} more)` : ""}`;
  task.warnings.push(`${which} is both a channel and a member of one. A table has the channel; JSON Lines has both`);
}
