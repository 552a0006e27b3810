// Chooses an axis for any values at all. Chart.js sees only tame numbers: `project` maps values to them.
import { formatNumber } from "./format.ts";

export interface Axis {
  /** Projected. */
  min: number;
  max: number;
  project(value: number): number;
  unproject(position: number): number;
  /** `project` changes nothing, as on most axes, so a hot loop need not call it. */
  isPlain?: boolean;
  /** Projected; without it Chart.js chooses, and on a short axis may leave only one. */
  ticks?(most: number): number[];
  label(position: number, step: number): string;
}

/** The finite values that are in sight. `low` is above `high` when there are none. */
export class Bounds {
  low = Infinity;
  high = -Infinity;
  lowestPositive = Infinity;

  add(value: number): void {
    if (!Number.isFinite(value)) return;
    if (value < this.low) this.low = value;
    if (value > this.high) this.high = value;
    if (value > 0 && value < this.lowestPositive) this.lowestPositive = value;
  }
}

export function tickLabel(value: number, step: number): string {
  const size = Math.abs(value);
  if (size < step / 1e3) return "0";
  const stepPower = Math.floor(Math.log10(step) + 1e-6);
  if (stepPower >= -6 && (stepPower < 5 || size < 1e6) && size < 1e15) return value.toFixed(Math.max(-stepPower, 0));
  const digits = Math.min(Math.max(Math.floor(Math.log10(size)) - stepPower, 0), 15);
  return value.toExponential(digits).replace(/\.?0*e\+?/, "e");
}

/** Adds room around what is free to move, and opens out a constant. A locked end stays where it is. */
function padded(low: number, high: number, lockedLow?: number, lockedHigh?: number): [number, number] {
  let min = lockedLow ?? low;
  let max = lockedHigh ?? high;
  if (!Number.isFinite(min)) min = Number.isFinite(max) ? max : 0;
  if (!Number.isFinite(max)) max = lockedLow === undefined ? min + 1 : min;
  if (min > max) [min, max] = lockedLow === undefined ? [max, max] : lockedHigh === undefined ? [min, min] : [max, min];
  const size = Math.max(Math.abs(min), Math.abs(max));
  const isFlat = max - min <= size * 1e-11;
  const room = isFlat ? size * 0.1 || 1 : (max - min) * 0.06;
  const bothLocked = lockedLow !== undefined && lockedHigh !== undefined;
  const moves = (locked?: number) => locked === undefined || (isFlat && bothLocked);
  return [moves(lockedLow) ? min - room : min, moves(lockedHigh) ? max + room : max];
}

/** Round numbers, as close together as `most` allows, but never fewer than two. */
function roundTicks(min: number, max: number, most: number): number[] {
  const decade = 10 ** Math.floor(Math.log10((max - min) / most));
  const ticksAt = (step: number) => {
    const first = Math.ceil(min / step);
    return Array.from({ length: Math.max(Math.floor(max / step) - first + 1, 0) }, (_, i) => (first + i) * step);
  };
  const choices = [1, 2, 5, 10].map((factor) => ticksAt(factor * decade)).filter((ticks) => ticks.length >= 2);
  return choices.find((ticks) => ticks.length <= most) ?? choices.at(-1) ?? [];
}

export function linearAxis({ low, high }: Bounds, lockedMin?: number, lockedMax?: number): Axis {
  const ends = [lockedMin ?? low, lockedMax ?? high].filter(Number.isFinite).map(Math.abs);
  const size = Math.max(0, ...ends);
  // The span of ±1e308 overflows, and Chart.js gives up on tiny steps.
  const unit = size > 1e15 || (size > 0 && size < 1e-3) ? 10 ** Math.max(Math.floor(Math.log10(size)), -300) : 1;
  const extra = size > 0 && size / unit < 1 && unit !== 1 ? 10 ** Math.floor(Math.log10(size / unit)) : 1;
  const project = (value: number) => value / unit / extra;
  const unproject = (position: number) => position * extra * unit;
  const lock = (value?: number) => (value === undefined ? undefined : project(value));
  const [min, max] = padded(project(low), project(high), lock(lockedMin), lock(lockedMax));
  const power = Math.round(Math.log10(unit) + Math.log10(extra));
  const label = (position: number, step: number) => {
    if (Math.abs(power) < 290) return tickLabel(unproject(position), unproject(step));
    const mantissa = tickLabel(position, step);
    return mantissa === "0" ? mantissa : `${mantissa}e${power}`;
  };
  return { min, max, project, unproject, isPlain: unit === 1, label, ticks: (most) => roundTicks(min, max, most) };
}

/** Zero and negative values lie on its bottom edge. */
export function logAxis({ lowestPositive, high }: Bounds, lockedMin?: number, lockedMax?: number): Axis {
  const project = (value: number) => (value <= 0 ? -Infinity : Math.log10(value));
  const lock = (value?: number) => (value !== undefined && value > 0 ? project(value) : undefined);
  const [min, max] = padded(project(lowestPositive), project(high), lock(lockedMin), lock(lockedMax));
  const ticks = (most: number) => {
    if (max - min < 0.7) {
      const decade = Math.floor(min);
      return roundTicks(10 ** (min - decade), 10 ** (max - decade), most).map((tick) => project(tick) + decade);
    }
    const stride = Math.ceil((max - min) / most);
    const factors = (max - min) * 3 <= most ? [1, 2, 5] : [1];
    const positions = [];
    for (let power = Math.floor(min / stride) * stride; power <= max; power += stride) {
      positions.push(...factors.map((factor) => power + Math.log10(factor)));
    }
    return positions.filter((tick) => tick >= min && tick <= max);
  };
  const label = (position: number) =>
    Number.isInteger(position) && Math.abs(position) > 4
      ? `1e${position}`
      : formatNumber(Number((10 ** position).toPrecision(12)), 12);
  return { min, max, project, unproject: (position) => 10 ** position, ticks, label };
}
