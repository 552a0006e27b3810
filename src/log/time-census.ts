import type { TimeRange } from "../platform/spans.ts";

interface Cell extends TimeRange {
  count: number;
}

const MAX_CELLS = 4096;
const RECENT_CELLS = 64;
const SECOND = 1e6;

/** NetworkTables stamps defaults and schemas 0 or 1. Those are not times. */
const LAST_NON_TIME = 1;

/** Counts records by time, coarsely, to tell a log's range from its stray timestamps. */
export class TimeCensus {
  #cellUs = SECOND / 4;
  #cells = new Map<number, Cell>();
  /** The cells last used, by the low bits of their keys: a map is too slow for a log whose time jitters. */
  readonly #recent: Cell[] = new Array(RECENT_CELLS).fill({ fromUs: 0, toUs: 0, count: 0 });
  readonly #recentKeys = new Float64Array(RECENT_CELLS).fill(Number.NaN);
  /** The later of those two stamps, if a record has one. */
  #nonTimeUs = -1;

  add(timeUs: number, count: number): void {
    if (timeUs >= 0 && timeUs <= LAST_NON_TIME) {
      this.#nonTimeUs = Math.max(this.#nonTimeUs, timeUs);
      return;
    }
    const key = Math.floor(timeUs / this.#cellUs);
    const slot = key & (RECENT_CELLS - 1);
    const cell = this.#recentKeys[slot] === key ? this.#recent[slot] : this.#cellAt(timeUs);
    cell.count += count;
    if (timeUs > cell.toUs) cell.toUs = timeUs;
    else if (timeUs < cell.fromUs) cell.fromUs = timeUs;
  }

  #cellAt(timeUs: number): Cell {
    while (this.#cells.size >= MAX_CELLS) this.#coarsen();
    const key = Math.floor(timeUs / this.#cellUs);
    const cell = this.#cells.get(key) ?? { fromUs: timeUs, toUs: timeUs, count: 0 };
    this.#cells.set(key, cell);
    this.#recent[key & (RECENT_CELLS - 1)] = cell;
    this.#recentKeys[key & (RECENT_CELLS - 1)] = key;
    return cell;
  }

  #coarsen(): void {
    this.#cellUs *= 2;
    const merged = new Map<number, Cell>();
    for (const cell of this.#cells.values()) {
      const key = Math.floor(cell.fromUs / this.#cellUs);
      const other = merged.get(key) ?? { ...cell, count: 0 };
      const [fromUs, toUs] = [Math.min(cell.fromUs, other.fromUs), Math.max(cell.toUs, other.toUs)];
      merged.set(key, { fromUs, toUs, count: cell.count + other.count });
    }
    this.#cells = merged;
    this.#recentKeys.fill(Number.NaN);
  }

  /** The middle 80% of the records, grown outwards for as long as the next ones are near. */
  range(): TimeRange | undefined {
    const total = (cells: Cell[]): number => cells.reduce((sum, cell) => sum + cell.count, 0);
    const all = [...this.#cells.values()].sort((a, b) => a.fromUs - b.fromUs);
    if (all.length === 0) return this.#nonTimeUs >= 0 ? { fromUs: 0, toUs: this.#nonTimeUs } : undefined;
    const positive = all.filter((cell) => cell.fromUs > 0);
    const cells = total(positive) >= total(all) / 2 ? positive : all;

    const fringe = total(cells) / 10;
    let [first, last] = [0, cells.length - 1];
    for (let seen = cells[first].count; seen <= fringe; seen += cells[first].count) first++;
    for (let seen = cells[last].count; seen <= fringe; seen += cells[last].count) last--;
    for (;;) {
      const reach = Math.max(10 * SECOND, cells[last].toUs - cells[first].fromUs);
      if (first > 0 && cells[first].fromUs - cells[first - 1].toUs <= reach) first--;
      else if (last + 1 < cells.length && cells[last + 1].fromUs - cells[last].toUs <= reach) last++;
      else break;
    }
    const { fromUs } = cells[first];
    return { fromUs: this.#nonTimeUs >= 0 && fromUs > 0 && fromUs <= SECOND ? 0 : fromUs, toUs: cells[last].toUs };
  }
}
