// What sets one match apart from the team's others.
import { type Load, median, type PowerFigures, rounded } from "../analysis/power.ts";

const FEWEST_OTHERS = 3;
/** In robust standard deviations of the other matches. */
const UNUSUAL_SPREADS = 3;
const MEDIAN_TO_STANDARD_DEVIATION = 1.4826;
/** A channel's draw differs from match to match with how it was driven, so only this much more is news. */
const CHANNEL_RISE = { factor: 1.3, amps: 2 };
const MORNING_MATCHES = 3;
/** Of all pairs of matches so far, the share in which the later one drew more. */
const STEADY_SHARE = 0.8;

export interface Standout {
  /** A figure's name, or `channel`. */
  figure: keyof PowerFigures | "channel";
  /** Of the channel. */
  path?: string;
  /** `creep` is a steady rise since the first matches. */
  kind: "high" | "low" | "creep";
  value: number;
  /** The median of the other matches; for `creep`, of the first. */
  usual: number;
  message: string;
}

interface Measured {
  figures: PowerFigures;
  channels: readonly Load[];
}

/** Each in the direction that is bad, with the least difference that is worth a look. */
const FIGURES = [
  { figure: "restVolts", kind: "low", least: 0.3, title: "The resting voltage", unit: "V" },
  { figure: "minVolts", kind: "low", least: 0.75, title: "The lowest voltage", unit: "V" },
  { figure: "brownoutSeconds", kind: "high", least: 0.5, title: "The time browned out", unit: "s" },
  { figure: "peakAmps", kind: "high", least: 30, title: "The peak current", unit: "A" },
  { figure: "meanAmps", kind: "high", least: 15, title: "The mean current", unit: "A" },
  { figure: "milliohms", kind: "high", least: 3, title: "The battery's resistance", unit: "mΩ" },
] as const;

const short = (value: number): number => rounded(value, 2) as number;

/** The others' median, if the value lies far enough beyond it in a direction. */
function usualIfUnusual(value: number, others: number[], direction: 1 | -1, least: number): number | undefined {
  if (others.length < FEWEST_OTHERS) return undefined;
  const usual = median(others);
  const spread = MEDIAN_TO_STANDARD_DEVIATION * median(others.map((other) => Math.abs(other - usual)));
  return direction * (value - usual) >= Math.max(least, UNUSUAL_SPREADS * spread) ? usual : undefined;
}

const hasRisen = (amps: number, from: number): boolean =>
  amps >= Math.max(from * CHANNEL_RISE.factor, from + CHANNEL_RISE.amps);

/** The morning's draw, if the last two matches are well above it, and the rise was steady. */
function morningIfCrept(soFar: number[]): number | undefined {
  if (soFar.length < MORNING_MATCHES + 2) return undefined;
  const morning = median(soFar.slice(0, MORNING_MATCHES));
  const rises = soFar
    .flatMap((amps, i) => soFar.slice(0, i).map((earlier) => Math.sign(amps - earlier)))
    .filter(Boolean);
  const isSteady = rises.filter((sign) => sign > 0).length >= STEADY_SHARE * rises.length;
  const [before, last] = soFar.slice(-2);
  return isSteady && hasRisen(last, morning) && before > morning + (last - morning) / 3 ? morning : undefined;
}

function ofChannel({ path, name, amps }: Load, matches: readonly Measured[], index: number): Standout[] {
  const drawIn = (some: readonly Measured[]): number[] =>
    some.flatMap(({ channels }) => channels.find((other) => other.name === name)?.amps ?? []);
  const said = (kind: Standout["kind"], usual: number, message: string): Standout[] => [
    {
      figure: "channel",
      path,
      kind,
      value: short(amps),
      usual: short(usual),
      message: `The mean current of ${name} ${message}`,
    },
  ];
  const morning = morningIfCrept(drawIn(matches.slice(0, index + 1)));
  if (morning !== undefined)
    return said(
      "creep",
      morning,
      `has crept up to ${amps.toFixed(1)} A, from ${morning.toFixed(1)} A in the first matches`,
    );
  const others = drawIn(matches.toSpliced(index, 1));
  const usual = usualIfUnusual(amps, others, 1, CHANNEL_RISE.amps);
  if (usual !== undefined && hasRisen(amps, usual))
    return said("high", usual, `was ${amps.toFixed(1)} A, against ${usual.toFixed(1)} A in other matches`);
  // A motor that has come unplugged.
  const isDead =
    others.length >= FEWEST_OTHERS && Math.min(...others) >= CHANNEL_RISE.amps / 2 && amps < Math.min(...others) / 10;
  return isDead
    ? said(
        "low",
        median(others),
        `was only ${amps.toFixed(1)} A, against ${median(others).toFixed(1)} A in other matches`,
      )
    : [];
}

/** `matches` are one event's played ones, in time order. */
export function standoutsOf(matches: readonly Measured[], index: number): Standout[] {
  const { figures, channels } = matches[index];
  const ofFigures = FIGURES.flatMap(({ figure, kind, least, title, unit }): Standout[] => {
    const value = figures[figure];
    const others = matches.toSpliced(index, 1).flatMap((other) => other.figures[figure] ?? []);
    const usual = value === null ? undefined : usualIfUnusual(value, others, kind === "high" ? 1 : -1, least);
    if (value === null || usual === undefined) return [];
    const message = `${title} was ${short(value)} ${unit}, against ${short(usual)} ${unit} in other matches`;
    return [{ figure, kind, value, usual: short(usual), message }];
  });
  return [...ofFigures, ...channels.flatMap((channel) => ofChannel(channel, matches, index))];
}
