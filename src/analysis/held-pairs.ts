// One signal against another: at each sample of either, the values that both hold.

import { Pacer } from "../platform/pacer.ts";
import type { TimeRange } from "../platform/spans.ts";
import type { Signal } from "../recording/signal.ts";
import { SignalWalk } from "./signal-walk.ts";

export interface HeldPairs {
  timesUs: Float64Array;
  xs: Float64Array;
  ys: Float64Array;
  /** Before any were left out. */
  count: number;
  /** Neighbours are no longer in sequence. */
  scattered: boolean;
}

type Visit = (timeUs: number, x: number, y: number) => void;

async function walk(x: Signal, y: Signal, { fromUs, toUs }: TimeRange, visit: Visit): Promise<void> {
  const pacer = new Pacer();
  const both = new SignalWalk([x, y], fromUs);
  for (let steps = 1, timeUs = both.nextUs; timeUs <= toUs && timeUs < Infinity; steps++, timeUs = both.nextUs) {
    both.step(timeUs);
    const [xValue, yValue] = [x.values[both.held(0)], y.values[both.held(1)]];
    if (Number.isFinite(xValue) && Number.isFinite(yValue)) visit(timeUs, xValue, yValue);
    if (steps % 65_536 === 0 && pacer.isDue) await pacer.pause();
  }
}

/**
 * Beyond `most` pairs, the plane is cut into cells. First, a pair in the same cell as the one before is left out;
 * if that is not enough, any pair in a cell that already has one. Either way, no outlier is lost.
 */
export async function heldPairs(x: Signal, y: Signal, range: TimeRange, most = 20_000): Promise<HeldPairs> {
  let count = 0;
  const box = { left: Infinity, right: -Infinity, bottom: Infinity, top: -Infinity };
  await walk(x, y, range, (_, xValue, yValue) => {
    count++;
    box.left = Math.min(box.left, xValue);
    box.right = Math.max(box.right, xValue);
    box.bottom = Math.min(box.bottom, yValue);
    box.top = Math.max(box.top, yValue);
  });
  // Halved first, so that the span of ±1e308 does not overflow.
  const step = (value: number, low: number, high: number, cells: number) =>
    Math.round(((value / 2 - low / 2) / (high / 2 - low / 2) || 0) * (cells - 1));
  const cellOf = (xValue: number, yValue: number, cells: number) =>
    step(xValue, box.left, box.right, cells) * cells + step(yValue, box.bottom, box.top, cells);

  async function collect(
    keeps: (x: number, y: number, kept: number) => boolean,
    scattered: boolean,
  ): Promise<HeldPairs> {
    const kept: [number[], number[], number[]] = [[], [], []];
    await walk(x, y, range, (timeUs, xValue, yValue) => {
      if (!keeps(xValue, yValue, kept[0].length)) return;
      kept[0].push(timeUs);
      kept[1].push(xValue);
      kept[2].push(yValue);
    });
    const [timesUs, xs, ys] = kept.map((column) => Float64Array.from(column));
    return { timesUs, xs, ys, count, scattered };
  }

  let lastCell = -1;
  const inSequence = await collect((xValue, yValue, kept) => {
    const cell = cellOf(xValue, yValue, 1000);
    const hasMoved = cell !== lastCell;
    lastCell = cell;
    return kept <= most && (hasMoved || count <= most);
  }, false);
  if (inSequence.xs.length <= most) return inSequence;
  const occupied = new Uint8Array(256 * 256);
  return collect((xValue, yValue) => {
    const cell = cellOf(xValue, yValue, 256);
    const isFirst = occupied[cell] === 0;
    occupied[cell] = 1;
    return isFirst;
  }, true);
}
