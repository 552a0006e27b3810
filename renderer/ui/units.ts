// Units that robots use, under the spellings that their logs give them.

interface Unit {
  symbol: string;
  quantity: string;
  /** The quantity's first unit is this one times `scale`, plus `offset`. */
  scale: number;
  offset?: number;
  spellings: string[];
}

const TURN = 2 * Math.PI;

const QUANTITIES: Record<string, [symbol: string, scale: number, spellings: string, offset?: number][]> = {
  angle: [
    ["rad", 1, "rad radian"],
    ["°", TURN / 360, "deg degree"],
    ["rot", TURN, "rotation revolution rev turn"],
  ],
  "angular velocity": [
    ["rad/s", 1, "radpersec radianpersecond radpersecond radianpersec"],
    ["°/s", TURN / 360, "deg/s degpersec degreepersecond degpersecond"],
    ["rot/s", TURN, "rps rotationpersecond rotpersec"],
    ["RPM", TURN / 60, "rotationperminute revolutionperminute"],
  ],
  length: [
    ["m", 1, "meter metre"],
    ["cm", 0.01, "centimeter"],
    ["mm", 0.001, "millimeter"],
    ["in", 0.0254, "inch inche"],
    ["ft", 0.3048, "foot feet"],
  ],
  speed: [
    ["m/s", 1, "mps meterpersecond meterpersec"],
    ["ft/s", 0.3048, "fps feetpersecond footpersecond"],
    ["in/s", 0.0254, "inchepersecond inchpersecond"],
    ["km/h", 1 / 3.6, "kph"],
    ["mph", 0.44704, "mileperhour"],
  ],
  acceleration: [
    ["m/s²", 1, "m/s^2 m/s/s meterpersecondsquared meterpersecondpersecond"],
    ["g", 9.80665, ""],
  ],
  time: [
    ["s", 1, "sec second"],
    ["ms", 1e-3, "milli millisecond"],
    ["µs", 1e-6, "us micro microsecond"],
  ],
  temperature: [
    ["°C", 1, "celsiu celciu degc"],
    ["°F", 5 / 9, "fahrenheit degf", -160 / 9],
  ],
  voltage: [
    ["V", 1, "volt voltage"],
    ["mV", 1e-3, "millivolt"],
  ],
  current: [
    ["A", 1, "amp ampere"],
    ["mA", 1e-3, "milliamp"],
  ],
};

const UNITS: Unit[] = Object.entries(QUANTITIES).flatMap(([quantity, units]) =>
  units.map(([symbol, scale, spellings, offset]) => ({
    symbol,
    quantity,
    scale,
    offset,
    spellings: spellings.split(" "),
  })),
);

export const UNIT_SYMBOLS = UNITS.map(({ symbol }) => symbol);

/** Lower case, in the singular and without separators: "Meters per Second" is "meterpersecond". */
const plain = (name: string): string =>
  name
    .toLowerCase()
    .replace(/[\s_-]/g, "")
    .replace(/(?<=[a-z]{3})s(?=per|$)/g, "");

const bySpelling = (name: string): Unit | undefined =>
  name ? UNITS.find(({ spellings }) => spellings.some((spelling) => plain(spelling) === plain(name))) : undefined;

const findUnit = (name = ""): Unit | undefined =>
  UNITS.find(({ symbol }) => symbol === name || (name.length > 2 && symbol.toLowerCase() === name.toLowerCase())) ??
  bySpelling(name);

/** The unit that a name ends with, as in `DriveVelocityRadPerSec` or `CurrentAmps/0`. */
export function unitInName(path: string): string | undefined {
  if (path.startsWith("=")) return undefined;
  const words =
    path
      .replace(/\/\d+$/, "")
      .split("/")
      .at(-1)
      ?.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+/g) ?? [];
  for (let start = Math.max(words.length - 4, 0); start < words.length; start++) {
    const ending = words.slice(start).join("");
    // These are as often a direction, a rate or an axis of a joystick.
    if (/^(rotation|rot|turn|turns|rev|us|fps|second)$/i.test(ending) || /^per$/i.test(words[start - 1] ?? ""))
      continue;
    const unit =
      ending === "RPM" || ending === "Rpm"
        ? findUnit("RPM")
        : /^M[Ss]$/.test(ending)
          ? findUnit("ms")
          : bySpelling(ending);
    if (unit) return unit.symbol;
  }
  return undefined;
}

/** The symbols of the units that this one converts to, itself included. */
export const unitsLike = (name: string | undefined): string[] =>
  UNITS.filter(({ quantity }) => quantity === findUnit(name)?.quantity).map(({ symbol }) => symbol);

export interface Conversion {
  symbol: string;
  scale: number;
  offset: number;
}

/** Leaves values as they are when the two units are not of one quantity. */
export function conversion(from: string | undefined, to: string | undefined): Conversion {
  const source = findUnit(from);
  const target = findUnit(to);
  if (!source || !target || source.quantity !== target.quantity)
    return { symbol: source?.symbol ?? from ?? "", scale: 1, offset: 0 };
  const offset = ((source.offset ?? 0) - (target.offset ?? 0)) / target.scale;
  return { symbol: target.symbol, scale: source.scale / target.scale, offset };
}
