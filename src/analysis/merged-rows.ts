// The rows of a table of signals: one for each step of a walk over them. They are never all built.
import { Pacer } from "../platform/pacer.ts";
import type { Signal } from "../recording/signal.ts";
import { SignalWalk } from "./signal-walk.ts";

const ROWS_BETWEEN_CHECKPOINTS = 2048;

/** Row `row` is the first at `timeUs`, and each signal has `taken` samples before it. */
interface Checkpoint {
  row: number;
  timeUs: number;
  taken: number[];
}

export interface MergedRow {
  timeUs: number;
  /** For each signal, the sample that holds, or -1. */
  samples: number[];
  /** Whether that sample is this row's own. */
  sampled: boolean[];
}

export class MergedRows {
  readonly signals: readonly Signal[];
  total = 0;
  readonly #checkpoints: Checkpoint[];

  constructor(signals: readonly Signal[]) {
    this.signals = signals;
    this.#checkpoints = [{ row: 0, timeUs: -Infinity, taken: signals.map(() => 0) }];
  }

  /** Counts the rows that the signals have gained, from the last checkpoint that no late sample has moved. */
  async catchUp(): Promise<void> {
    const checkpoints = this.#checkpoints;
    const pacer = new Pacer();
    for (;;) {
      const start = checkpoints[checkpoints.length - 1];
      const walk = new SignalWalk(this.signals, start.timeUs);
      if (walk.taken.some((count, i) => count !== start.taken[i])) {
        checkpoints.pop();
        continue;
      }
      let { row } = start;
      let timeUs = walk.nextUs;
      for (; timeUs < Infinity && (row - start.row < ROWS_BETWEEN_CHECKPOINTS || timeUs === walk.timeUs); row++) {
        walk.step(timeUs);
        timeUs = walk.nextUs;
      }
      if (timeUs === Infinity) {
        this.total = row;
        return;
      }
      checkpoints.push({ row, timeUs, taken: walk.taken });
      if (pacer.isDue) await pacer.pause();
    }
  }

  /** The last row at or before a time, or -1. */
  rowAt(atUs: number): number {
    const start = this.#checkpoints.findLast(({ timeUs }) => timeUs <= atUs) ?? this.#checkpoints[0];
    const walk = new SignalWalk(this.signals, start.timeUs);
    let row = start.row;
    for (let timeUs = walk.nextUs; timeUs <= atUs && timeUs < Infinity; timeUs = walk.nextUs, row++) walk.step(timeUs);
    return row - 1;
  }

  rows(first: number, count: number): MergedRow[] {
    const start = this.#checkpoints.findLast(({ row }) => row <= first) ?? this.#checkpoints[0];
    const walk = new SignalWalk(this.signals, start.timeUs);
    const rows: MergedRow[] = [];
    for (let row = start.row; row < first + count && walk.nextUs < Infinity; row++) {
      walk.step(walk.nextUs);
      if (row < first) continue;
      rows.push({ timeUs: walk.timeUs, samples: this.signals.map((_, i) => walk.held(i)), sampled: [...walk.sampled] });
    }
    return rows;
  }
}
