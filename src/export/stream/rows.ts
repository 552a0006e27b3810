// Turns the stream of samples into a table's rows: at every sample, with held values, or at a fixed period.
import type { FormulaSink } from "../../analysis/formula/streamed.ts";
import type { Leaf } from "../../decoders/contract.ts";
import { hullOf, includesTime } from "../../platform/spans.ts";
import type { Lapses } from "../../recording/lapses.ts";
import { leafFacts, type Member } from "../../recording/members/catalog.ts";
import { isLeaf } from "../../recording/members/shapes.ts";
import type { Sink, TimeTarget } from "../../recording/read/decoding-step.ts";
import type { SignalFacts } from "../../recording/signal.ts";
import { hiddenMembers, type Item, isComputed } from "../choice.ts";
import type { ExportTask } from "../task.ts";
import { LaterRows } from "./later-rows.ts";
import { streamSamples } from "./samples.ts";
import { Ticks } from "./ticks.ts";

/** Stands in a cell for the number that is in `numbers`: in an array of anything, each would be an object of its own. */
export const NUMBER = null;
type Cell = Exclude<Leaf, number> | typeof NUMBER | undefined;

/** How much of one timestamp may wait for its other columns. A log whose clock stands still has no end of it. */
export const WAITING = { bytes: 48 << 20 };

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

/** The n-th sample of each channel or formula at a timestamp goes in that timestamp's n-th row, whenever it comes. */
class RowBuilder implements Row {
  timeUs = -Infinity;
  count = 0;
  readonly cells: Cell[];
  readonly numbers: Float64Array;
  readonly filled: Int32Array;
  readonly holds: boolean;
  /** How many rows after this one the sample that is being given belongs. */
  ahead = 0;
  /** The first time at which a sample came after its row had been written. */
  crowdedUs?: number;
  /** Counts timestamps, so that a channel can tell whether it has had this one already. */
  #number = 0;
  /** Which of its timestamp's rows this is. */
  #turn = 0;
  readonly #later = new LaterRows<Cell>();
  /** Not where the rows of samples do not show: a list keeps the file's order, and a period has rows of its own. */
  readonly #aligns: boolean;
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
    this.#aligns = request.periodUs === undefined && (this.holds || request.layout !== "long");
    this.#sampledUs = new Float64Array(items.length);
    this.#lapses = items.map((item) =>
      isComputed(item) ? item.signal.lapses : recording.lapses(item.parts[0].channel),
    );
  }

  /** To be called before each sample of one channel or formula, with its turn if it may have missed some. */
  opener(): (timeUs: number, leastTurn?: number) => void {
    let [lastNumber, turn] = [-1, 0];
    return (timeUs, leastTurn = 0) => {
      if (timeUs !== this.timeUs) this.next(timeUs);
      turn = lastNumber === this.#number ? Math.max(turn + 1, leastTurn) : leastTurn;
      lastNumber = this.#number;
      if (turn === this.#turn) this.ahead = 0;
      else turn = this.#seek(turn);
    };
  }

  /** Returns the turn that the sample gets. */
  #seek(wanted: number): number {
    if (this.#later.bytes > WAITING.bytes) this.#catchUp();
    if (wanted < this.#turn && this.#aligns) this.crowdedUs ??= this.timeUs;
    if (wanted > this.#turn && !this.#aligns) {
      this.#end();
      this.#turn = wanted;
    }
    this.ahead = Math.max(0, wanted - this.#turn);
    return this.#turn + this.ahead;
  }

  /** For a sample that is `ahead`. Without a value, it clears the cell. */
  setLater(column: number, cell: Cell, number: number): void {
    this.#later.add(this.ahead - 1, column, cell, number);
  }

  /** Goes on to the last row that has been begun. */
  #catchUp(): void {
    this.#turn += this.#later.rowCount;
    this.#later.drain(this.#end, this.#takeLater);
  }

  readonly #takeLater = (column: number, cell: Cell, number: number): void => {
    if (cell === NUMBER) this.numbers[column] = number;
    if (cell === undefined) this.clear(column);
    else this.set(column, this.timeUs, cell);
  };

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

  /** Ends this timestamp's rows and begins another's. */
  next(timeUs: number): void {
    if (this.#later.rowCount > 0) this.#catchUp();
    this.#end();
    this.timeUs = timeUs;
    this.#turn = 0;
    this.#number++;
  }

  readonly #end = (): void => {
    if (this.#hasChanged && !this.holds) {
      this.#write(this);
      for (let i = 0; i < this.count; i++) this.cells[this.filled[i]] = undefined;
      this.count = 0;
    } else if (this.#hasChanged && this.#isWanted(this.timeUs)) {
      this.writeHeld(this.timeUs);
    }
    this.#hasChanged = false;
  };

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
    const rows = this.#rows;
    const kept = typeof cell === "number" ? NUMBER : typeof cell === "object" ? cell.slice() : cell;
    if (rows.ahead > 0) {
      rows.setLater(this.#column, kept, typeof cell === "number" ? cell : 0);
      return;
    }
    if (typeof cell === "number") rows.numbers[this.#column] = cell;
    rows.set(this.#column, timeUs, kept);
  }

  absent(): void {
    const rows = this.#rows;
    if (rows.ahead === 0) rows.clear(this.#column);
    else if (rows.holds) rows.setLater(this.#column, undefined, 0);
  }
}

/** A formula has no channel to open its rows. */
function opening(open: ReturnType<RowBuilder["opener"]>, sink: Sink): FormulaSink {
  let turn = 0;
  return {
    onTurn(next) {
      turn = next;
    },
    push(timeUs, value) {
      open(timeUs, turn);
      sink.push(timeUs, value);
    },
    absent(timeUs) {
      open(timeUs);
      sink.absent?.(timeUs);
    },
  };
}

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
  if (rows.crowdedUs !== undefined) {
    const what = `Too many samples have the time ${rows.crowdedUs / 1e6} s to line them up`;
    task.warnings.push(`${what}. All are there, but some are in later rows than those that they belong with`);
  }

  const hidden = hiddenMembers(recording, choice);
  if (hidden.length === 0) return;
  const which = `"${hidden[0]}"${hidden.length > 1 ? ` (and ${hidden.length - 1} more)` : ""}`;
  task.warnings.push(`${which} is both a channel and a member of one. A table has the channel; JSON Lines has both`);
}
