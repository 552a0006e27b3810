// The rows of a table of signals: one for each time at which any of them has a sample. They are never all built.
import { Pacer } from "../platform/pacer.ts";
import { countBelow, countUpTo } from "../platform/search.ts";
import type { Signal } from "../recording/signal.ts";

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
    const holds = ({ timeUs, taken }: Checkpoint) =>
      this.signals.every(({ times, length }, i) => countBelow(times, timeUs, length) === taken[i]);
    const pacer = new Pacer();
    for (;;) {
      while (!holds(checkpoints[checkpoints.length - 1])) checkpoints.pop();
      const start = checkpoints[checkpoints.length - 1];
      const taken = [...start.taken];
      let { row, timeUs: lastUs } = start;
      let timeUs = this.#nextTime(taken);
      for (; timeUs < Infinity && (row - start.row < ROWS_BETWEEN_CHECKPOINTS || timeUs === lastUs); row++) {
        this.#take(taken, timeUs);
        lastUs = timeUs;
        timeUs = this.#nextTime(taken);
      }
      if (timeUs === Infinity) {
        this.total = row;
        return;
      }
      checkpoints.push({ row, timeUs, taken });
      if (pacer.isDue) await pacer.pause();
    }
  }

  /** The last row at or before a time, or -1. */
  rowAt(atUs: number): number {
    const start = this.#checkpoints.findLast(({ timeUs }) => timeUs <= atUs) ?? this.#checkpoints[0];
    const taken = [...start.taken];
    let row = start.row;
    for (let timeUs = this.#nextTime(taken); timeUs <= atUs && timeUs < Infinity; timeUs = this.#nextTime(taken)) {
      this.#take(taken, timeUs);
      row++;
    }
    return row - 1;
  }

  rows(first: number, count: number): MergedRow[] {
    const start = this.#checkpoints.findLast(({ row }) => row <= first) ?? this.#checkpoints[0];
    const taken = [...start.taken];
    const rows: MergedRow[] = [];
    for (let row = start.row; row < first + count; row++) {
      const timeUs = this.#nextTime(taken);
      if (timeUs === Infinity) break;
      const before = row < first ? undefined : [...taken];
      this.#take(taken, timeUs);
      if (!before) continue;
      const samples = this.signals.map(({ times, endsUs }, i) => {
        const endedUs = endsUs[countUpTo(endsUs, timeUs) - 1];
        return endedUs > times[taken[i] - 1] ? -1 : taken[i] - 1;
      });
      rows.push({ timeUs, samples, sampled: taken.map((count, i) => count > before[i]) });
    }
    return rows;
  }

  #nextTime(taken: number[]): number {
    let earliest = Infinity;
    for (let i = 0; i < taken.length; i++) {
      const { times, length } = this.signals[i];
      if (taken[i] < length && times[taken[i]] < earliest) earliest = times[taken[i]];
    }
    return earliest;
  }

  /** One sample of each signal, so that two of one signal at the same time get a row each. */
  #take(taken: number[], timeUs: number): void {
    for (let i = 0; i < taken.length; i++) {
      const { times, length } = this.signals[i];
      if (taken[i] < length && times[taken[i]] === timeUs) taken[i]++;
    }
  }
}
