// The battery and what drew on it: the figures of a match, and the causes of a brownout.
import { countBelow, countUpTo } from "../platform/search.ts";
import { includesTime, intersect, type TimeRange, totalUs } from "../platform/spans.ts";
import type { Signal } from "../recording/signal.ts";
import type { MatchTime, Play } from "./match-time.ts";
import { hasAny, isBatteryReading, isCurrentReading } from "./roles/readings.ts";
import { channelNumberOf, type Player, type Roles } from "./roles/roles.ts";
import { isOfStation } from "./roles/table.ts";
import type { WitnessedSpan, Witnesses } from "./roles/witnesses.ts";
import { ampsAt, type Draw, fillIn, mean, milliohmsOf, sumOf, TICK_US, ticksIn, voltsAt } from "./ticked-readings.ts";

/** A healthy battery dips to 9 V or so under a drivetrain's load. */
export const SAG_VOLTS = 8;
/** A roboRIO 2's default. A roboRIO 1 browns out at 6.3 V. */
export const BROWNOUT_VOLTS = 6.75;
const REST_TICKS = 100;
/** What WPILib's simulator reads until the program models a battery. */
const SIMULATED_VOLTS = 12;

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

  /** The first play on a field; else the first that the most trusted battery saw, such as a Driver Station's. */
  get match(): Play | undefined {
    const { plays } = this.#time;
    const heardUs = this.#players[0]?.signal.times[0];
    return plays.find(({ isOnField }) => isOnField) ?? plays.find(({ toUs }) => toUs > heardUs) ?? plays[0];
  }

  /** The median of the last two seconds of readings before a play; without one, of the last there are. */
  restBefore(play = this.match): (TimeRange & { volts: number; path: string }) | undefined {
    const { range, modes } = this.#time;
    const toUs = play?.fromUs ?? range.toUs;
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
    const sags = this.batteries.spans((volts) => volts < SAG_VOLTS && isBatteryReading(volts));
    const sagging = intersect(sags, [within]);
    const around = dips.map(({ fromUs, toUs }) => ({ fromUs: fromUs - AROUND_A_DIP_US, toUs: toUs + AROUND_A_DIP_US }));
    const ticks = ticksIn(sagging.length > 0 ? sagging : around).sort();
    const hub = await this.#channelsAt(ticks);
    const draws = hub.length > 0 ? hub : this.#drawAt([await this.#motors()], ticks);
    const loads = draws.map(({ path, amps }) => ({
      path,
      name: hub.length > 0 ? this.#roles.channelName(path) : path.replace(/^(NT:)?\/?(AdvantageKit\/)?/, ""),
      amps: mean(amps.map(Math.abs)),
    }));
    return loads.filter(({ amps }) => amps > 0).sort((a, b) => b.amps - a.amps);
  }

  /** Over the match's span, and each power channel's mean while enabled. */
  async figures(): Promise<{ figures: PowerFigures; channels: Load[] }> {
    const { span, isEnabledAt } = this.#time;
    const spans = span ? [span] : [];
    const ticks = ticksIn(spans);
    const [volts, ...otherVolts] = this.batteries.all.map(({ signal }) => voltsAt(signal, ticks));
    for (const other of otherVolts) fillIn(volts, other);
    const channels = await this.#channelsAt(ticks);
    const totals = (await this.#roles.players("totalCurrent")).filter(everDrew).map((total) => [total]);
    const enabled = ticks.map((atUs) => Number(isEnabledAt(atUs)));

    const amps = sumOf(channels, ticks.length);
    if (amps.some(Number.isNaN)) fillIn(amps, sumOf(this.#drawAt(totals, ticks), ticks.length));
    const loads = channels.map(({ path, amps: own }) => ({
      path,
      name: this.#roles.channelName(path),
      amps: mean(own, enabled),
    }));
    // A .dslog has no sample where it has no reading, so even its lowest is true.
    const lowest = this.#peers.flatMap(({ path, signal }) =>
      spans.map((one) => extremesIn(signal, one, path.includes("/DSLog/") ? undefined : isBatteryReading)[0]),
    );
    const { brownouts } = this;
    return {
      figures: {
        restVolts: this.restBefore()?.volts ?? null,
        minVolts: rounded(Math.min(...lowest, ...spans.map((one) => this.lowestIn(one))), 3),
        peakAmps: rounded(
          amps.reduce((most, one) => (Number.isNaN(one) ? most : Math.max(most, one)), -Infinity),
          1,
        ),
        brownoutSeconds: brownouts && span ? rounded(totalUs(intersect(brownouts.spans, spans)) / 1e6, 2) : null,
        milliohms: volts ? rounded(milliohmsOf(volts, amps), 1) : null,
        meanAmps: rounded(mean(amps, enabled), 1),
      },
      channels: loads.filter((load) => Number.isFinite(load.amps)),
    };
  }

  async #channelsAt(ticks: Float64Array): Promise<Draw[]> {
    const hubs = (await this.#roles.hubs()).filter((channels) => channels.some(everDrew));
    return this.#drawAt(hubs, ticks);
  }

  /** Takes the channels of several views of one hub. At each tick, the first that has a reading counts. */
  #drawAt(views: readonly Player[][], ticks: Float64Array): Draw[] {
    const isFrozen = includesTime(this.#time.outages);
    const draws = new Map<number | string, Draw>();
    const isOpen = new Float64Array(ticks.length).fill(1);
    for (const view of views) {
      if (!isOpen.includes(1)) break;
      const isStation = view.some(({ path }) => isOfStation(path));
      const readings = ampsAt(view, ticks);
      const hasReading = (i: number): boolean => readings.some((amps) => !Number.isNaN(amps[i]));
      const taken = isOpen.map((open, i) => Number(open && hasReading(i) && !(isStation && isFrozen(ticks[i]))));
      for (const [n, amps] of taken.includes(1) ? readings.entries() : []) {
        for (let i = 0; i < amps.length; i++) if (taken[i] === 0) amps[i] = Number.NaN;
        const { path } = view[n];
        const key = views.length > 1 ? channelNumberOf(path) : path;
        const known = draws.get(key);
        if (known) fillIn(known.amps, amps);
        else draws.set(key, { path, amps });
      }
      for (let i = 0; i < taken.length; i++) isOpen[i] -= taken[i];
    }
    return [...draws.values()];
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
