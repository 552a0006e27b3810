// The battery and what drew on it: the figures of a match, and the causes of a brownout.
import { countBelow, countUpTo } from "../platform/search.ts";
import { includesTime, intersect, type TimeRange, totalUs } from "../platform/spans.ts";
import type { Signal } from "../recording/signal.ts";
import type { MatchTime } from "./match-time.ts";
import { AMPS, type Bounds, hasAny, isBatteryReading, isCurrentReading, VOLTS } from "./roles/readings.ts";
import type { Player, Roles } from "./roles/roles.ts";
import { isOfStation } from "./roles/table.ts";
import type { WitnessedSpan, Witnesses } from "./roles/witnesses.ts";

/** A healthy battery dips to 9 V or so under a drivetrain's load. */
export const SAG_VOLTS = 8;
/** A roboRIO 2's default. A roboRIO 1 browns out at 6.3 V. */
export const BROWNOUT_VOLTS = 6.75;
/** Signals are compared at a Driver Station's rate, so that each of its records counts once. */
const TICK_US = 20_000;
const MOST_TICKS = 200_000;
const REST_TICKS = 100;
/** What WPILib's simulator reads until the program models a battery. */
const SIMULATED_VOLTS = 12;
/** A fit to less of a swing than this tells nothing of the battery. */
const SMALLEST_SWING_AMPS = 20;

/** A load shows in the voltage before a hub reports it, or after. */
const AROUND_A_DIP_US = 100_000;

export interface PowerFigures {
  restVolts: number | null;
  minVolts: number | null;
  peakAmps: number | null;
  brownoutSeconds: number | null;
  milliohms: number | null;
  meanAmps: number | null;
}

export interface Load {
  path: string;
  /** For people: "channel 9 (Shooter)". */
  name: string;
  amps: number;
}

export interface Dip extends WitnessedSpan {
  lowest: number;
}

/** Spans, and when nothing could have shown one. */
export interface Sighting<Span> {
  spans: Span[];
  blind: readonly TimeRange[];
}

export const lowestOf = (dips: readonly Dip[]): number =>
  dips.reduce((least, { lowest }) => Math.min(least, lowest), Infinity);

export function median(values: ArrayLike<number>): number {
  const sorted = Float64Array.from(values).sort();
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export const rounded = (value: number, decimals: number): number | null =>
  Number.isFinite(value) ? Number(value.toFixed(decimals)) : null;

/** Of the numbers; with `counts`, of those that it marks. */
function mean(values: Float64Array, counts?: Float64Array): number {
  let [sum, count] = [0, 0];
  for (let i = 0; i < values.length; i++) {
    if (Number.isNaN(values[i]) || counts?.[i] === 0) continue;
    sum += values[i];
    count++;
  }
  return sum / count;
}

function ticksIn(spans: readonly TimeRange[]): Float64Array {
  const stepUs = Math.max(TICK_US, totalUs(spans) / MOST_TICKS);
  const ticks: number[] = [];
  for (const { fromUs, toUs } of spans) {
    const count = Math.max(1, Math.ceil((toUs - fromUs) / stepUs));
    for (let i = 0; i < count; i++) ticks.push(fromUs + i * stepUs);
  }
  return Float64Array.from(ticks);
}

/** The sample that holds at each of the times, which are in order; -1 where none does. */
function samplesAt(signal: Signal, ticks: Float64Array): Int32Array {
  const { times, length } = signal;
  const samples = new Int32Array(ticks.length);
  let index = countUpTo(times, ticks[0], length) - 1;
  for (let i = 0; i < ticks.length; i++) {
    while (index + 1 < length && times[index + 1] <= ticks[i]) index++;
    samples[i] = times[index] === ticks[i] || signal.holds(index, ticks[i]) ? index : -1;
  }
  return samples;
}

/** NaN where there is no reading. */
function readingsOf({ values }: Signal, samples: Int32Array, [above, below]: Bounds): Float64Array {
  const readings = new Float64Array(samples.length).fill(Number.NaN);
  for (let i = 0; i < samples.length; i++) {
    if (samples[i] < 0) continue;
    const value = values[samples[i]];
    if (value > above && value < below) readings[i] = value;
  }
  return readings;
}

const voltsAt = (signal: Signal, ticks: Float64Array): Float64Array =>
  readingsOf(signal, samplesAt(signal, ticks), VOLTS);

/** A hub's channels are mostly the elements of one list, and then their samples are looked up once. */
function ampsAt(players: readonly Player[], ticks: Float64Array): Float64Array[] {
  const byList = new Map<string, Int32Array>();
  return players.map(({ path, signal }) => {
    const list = `${path.replace(/\/\d+$/, "")} ${signal.length}`;
    const samples = byList.get(list) ?? samplesAt(signal, ticks);
    byList.set(list, samples);
    return readingsOf(signal, samples, AMPS);
  });
}

/** NaN where none of them has a reading, and where `counts` is 0. */
function sumOf(all: readonly Float64Array[], counts: Float64Array): Float64Array {
  const sums = new Float64Array(counts.length).fill(Number.NaN);
  for (const readings of all) {
    for (let i = 0; i < sums.length; i++)
      if (counts[i] !== 0 && !Number.isNaN(readings[i]))
        sums[i] = Number.isNaN(sums[i]) ? readings[i] : sums[i] + readings[i];
  }
  return sums;
}

/** The lowest and highest value that a signal holds in a span. */
export function extremesIn(
  signal: Signal,
  { fromUs, toUs }: TimeRange,
  counts?: (value: number) => boolean,
): [number, number] {
  const { times, values, length } = signal;
  const first = countBelow(times, fromUs, length);
  // Of the samples at its end, the last is what follows the span, unless the span is that moment.
  const end = countUpTo(times, toUs, length);
  const last = times[end - 1] === toUs && toUs > fromUs ? end - 1 : end;
  let [lowest, highest] = [Infinity, -Infinity];
  for (let i = times[first] !== fromUs && signal.holds(first - 1, fromUs) ? first - 1 : first; i < last; i++) {
    if (counts?.(values[i]) === false) continue;
    if (values[i] < lowest) lowest = values[i];
    if (values[i] > highest) highest = values[i];
  }
  return [lowest, highest];
}

/** Of the least-squares line of volts against amps. */
function milliohmsOf(volts: Float64Array, amps: Float64Array): number {
  let [count, sumVolts, sumAmps, sumSquares, sumProducts, least, most] = [0, 0, 0, 0, 0, Infinity, -Infinity];
  for (let i = 0; i < volts.length; i++) {
    if (Number.isNaN(volts[i] + amps[i])) continue;
    count++;
    sumVolts += volts[i];
    sumAmps += amps[i];
    sumSquares += amps[i] ** 2;
    sumProducts += amps[i] * volts[i];
    least = Math.min(least, amps[i]);
    most = Math.max(most, amps[i]);
  }
  const [covariance, variance] = [count * sumProducts - sumAmps * sumVolts, count * sumSquares - sumAmps ** 2];
  return most - least >= SMALLEST_SWING_AMPS && covariance < 0 ? (-1000 * covariance) / variance : Number.NaN;
}

const isSimulatedReading = (volts: number): boolean => volts === SIMULATED_VOLTS;
/** A hub that does not answer reads 0 throughout. */
const everDrew = ({ signal }: Player): boolean => hasAny(signal, (amps) => amps > 0 && isCurrentReading(amps));

export class Power {
  readonly batteries: Witnesses;
  readonly #flags: Witnesses;
  readonly #players: Player[];
  /** The most trusted battery and those found in the same way, such as each motor controller's own supply. */
  readonly #peers: Player[];
  readonly #roles: Roles;
  readonly #time: MatchTime;

  private constructor(roles: Roles, time: MatchTime, batteries: Player[], flags: Player[]) {
    [this.#roles, this.#time, this.#players] = [roles, time, batteries];
    this.#peers = batteries.filter(({ rank }) => rank === batteries[0].rank);
    [this.batteries, this.#flags] = [time.inTurn(batteries), time.inTurn(flags)];
  }

  static async of(roles: Roles, time: MatchTime): Promise<Power> {
    return new Power(roles, time, await roles.players("battery"), await roles.players("brownout"));
  }

  get isSimulated(): boolean {
    const signal = this.#players[0]?.signal;
    return signal !== undefined && !hasAny(signal, (volts) => isBatteryReading(volts) && !isSimulatedReading(volts));
  }

  /** The lowest reading in a span; infinite without one. */
  lowestIn(span: TimeRange): number {
    const each = this.batteries.all.flatMap(({ signal, when }) =>
      intersect([span], when).map((part) => extremesIn(signal, part, isBatteryReading)[0]),
    );
    return Math.min(...each);
  }

  /** Several devices see one dip: the one that saw the lowest voltage speaks for them. Nothing without a battery. */
  dipsBelow(volts: number): Sighting<Dip> | undefined {
    const dipsOf = (witnesses: Witnesses): Sighting<Dip> => ({
      spans: witnesses
        .spans((value) => value < volts && isBatteryReading(value))
        .map((span) => ({ ...span, lowest: extremesIn(span.by.signal, span, isBatteryReading)[0] })),
      blind: witnesses.blind,
    });
    const all = this.#peers.map((first) =>
      dipsOf(this.#time.inTurn([first, ...this.#players.filter((other) => other !== first)])),
    );
    return all.length === 0 ? undefined : all.reduce((a, b) => (lowestOf(b.spans) < lowestOf(a.spans) ? b : a));
  }

  /** The median of the last two seconds of readings before the first enable; without one, of the last there are. */
  get rest(): (TimeRange & { volts: number; path: string }) | undefined {
    const { range, span, modes } = this.#time;
    const toUs = span?.fromUs ?? range.toUs;
    const battery = this.batteries.at(toUs - 1);
    if (!battery || modes.length === 0) return undefined;
    // What it read before it left the screen says nothing of it now. A Driver Station's files have pauses between them.
    if (!isOfStation(battery.path) && includesTime(this.#time.unheard(battery.path))(toUs - 1)) return undefined;
    const { signal } = battery;
    const ticks: number[] = [];
    for (let i = countBelow(signal.times, toUs, signal.length) - 1; i >= 0 && ticks.length < REST_TICKS; i--) {
      for (const held of isBatteryReading(signal.values[i]) ? signal.heldSpans(i).reverse() : []) {
        const lastUs = Math.min(held.toUs - 1, (ticks[0] ?? toUs - 1 + TICK_US) - TICK_US);
        for (let atUs = lastUs; atUs >= held.fromUs && ticks.length < REST_TICKS; atUs -= TICK_US) ticks.unshift(atUs);
      }
    }
    const volts = voltsAt(signal, Float64Array.from(ticks)).filter(isBatteryReading);
    const [fromUs, lastUs] = [ticks[0], ticks[ticks.length - 1]];
    if (volts.every(isSimulatedReading) || this.#time.lacksModeAt(lastUs)) return undefined;
    return { fromUs, toUs: lastUs, volts: rounded(median(volts), 2) as number, path: battery.path };
  }

  /** By the controller's flag, and where there is none by the voltage, as dips. Nothing when there is neither. */
  get brownouts(): Sighting<WitnessedSpan | Dip> | undefined {
    const flags = this.#flags;
    const hasNoFlag = intersect(flags.blind, [this.#time.range]).length > 0 || flags.all.length === 0;
    const dips = hasNoFlag ? this.dipsBelow(BROWNOUT_VOLTS) : undefined;
    if (!dips) return flags.all.length > 0 ? { spans: flags.spans(), blind: flags.blind } : undefined;
    const spans = [...flags.spans(), ...intersect(dips.spans, flags.blind)].sort((a, b) => a.fromUs - b.fromUs);
    return { spans, blind: intersect(flags.blind, dips.blind) };
  }

  /** What drew most while the battery sagged within a span; where it never showed that, around the dips. */
  async loadsIn(within: TimeRange, dips: readonly TimeRange[]): Promise<Load[]> {
    const hub = await this.#roles.players("powerChannel");
    const channels = hub.some(everDrew) ? hub : [];
    const players = channels.length > 0 ? channels : await this.#motors();
    const sags = this.batteries.spans((volts) => volts < SAG_VOLTS && isBatteryReading(volts));
    const sagging = intersect(sags, [within]);
    const around = dips.map(({ fromUs, toUs }) => ({ fromUs: fromUs - AROUND_A_DIP_US, toUs: toUs + AROUND_A_DIP_US }));
    const ticks = ticksIn(sagging.length > 0 ? sagging : around).sort();
    const readings = ampsAt(players, ticks);
    const loads = players.map(({ path }, i) => ({
      path,
      name: channels.length > 0 ? this.#roles.channelName(path) : path.replace(/^(NT:)?\/?(AdvantageKit\/)?/, ""),
      amps: mean(readings[i].map(Math.abs)),
    }));
    return loads.filter(({ amps }) => amps > 0).sort((a, b) => b.amps - a.amps);
  }

  /** Over the match's span, and each power channel's mean while enabled. */
  async figures(): Promise<{ figures: PowerFigures; channels: Load[] }> {
    const { span, isEnabledAt, outages } = this.#time;
    const spans = span ? [span] : [];
    const ticks = ticksIn(spans);
    const volts = this.#players[0] && voltsAt(this.#players[0].signal, ticks);
    const channels = await this.#roles.players("powerChannel");
    const totals = (await this.#roles.players("totalCurrent")).filter(everDrew).slice(0, 1);
    const parts = channels.some(everDrew) ? channels : totals;
    const isFrozen = includesTime(isOfStation(parts[0]?.path ?? "") ? outages : []);
    const heard = ticks.map((atUs) => Number(!isFrozen(atUs)));
    const enabled = ticks.map((atUs, i) => heard[i] * Number(isEnabledAt(atUs)));

    const readings = ampsAt(parts, ticks);
    const amps = sumOf(readings, heard);
    const loads = parts.map(({ path }, i) => ({
      path,
      name: this.#roles.channelName(path),
      amps: mean(readings[i], enabled),
    }));
    // A .dslog has no sample where it has no reading, so even its lowest is true.
    const lowest = this.#peers.flatMap(({ path, signal }) =>
      spans.map((one) => extremesIn(signal, one, path.includes("/DSLog/") ? undefined : isBatteryReading)[0]),
    );
    const { brownouts } = this;
    return {
      figures: {
        restVolts: this.rest?.volts ?? null,
        minVolts: rounded(Math.min(...lowest, ...spans.map((one) => this.lowestIn(one))), 3),
        peakAmps: rounded(
          amps.reduce((most, one) => (Number.isNaN(one) ? most : Math.max(most, one)), -Infinity),
          1,
        ),
        brownoutSeconds: brownouts && span ? rounded(totalUs(intersect(brownouts.spans, spans)) / 1e6, 2) : null,
        milliohms: volts ? rounded(milliohmsOf(volts, amps), 1) : null,
        meanAmps: rounded(mean(amps, enabled), 1),
      },
      channels: parts === channels ? loads.filter((load) => Number.isFinite(load.amps)) : [],
    };
  }

  /** One signal for each motor, where it has both a supply and a stator current. */
  async #motors(): Promise<Player[]> {
    const all = await this.#roles.players("motorCurrent");
    const motorOf = (path: string): string => path.replace(/supply|stator|torque|output/i, "");
    const byMotor = new Map<string, Player>();
    for (const player of all) byMotor.set(motorOf(player.path), byMotor.get(motorOf(player.path)) ?? player);
    return [...byMotor.values()];
  }
}
