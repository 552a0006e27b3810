// The units that AdvantageScope converts between, and how it tells a signal's unit from the end of its name.

export interface Unit {
  quantity: string;
  /** As Pitscope writes it. */
  symbol: string;
  /** A value in the quantity's first unit is one in this times `scale`, plus `offset`. */
  scale: number;
  offset: number;
  /** Of its names in lower case, without separators. */
  spelling: RegExp;
}

type Row = [name: string, symbol: string, scale: number, spelling: string, offset?: number];

const [TURN, INCH, FOOT, MILE] = [2 * Math.PI, 0.0254, 0.3048, 1609.344];
const [METRES, INCHES, FEET] = ["meters?", "in|inch|inches", "ft|foot|feet"];
const [RADIANS, DEGREES, TURNS] = ["rad(ian)?s?", "deg(ree)?s?", "rot(ation)?s?"];
const PER_SECOND = "persec(ond)?";
const rate = (of: string) => `(${of})${PER_SECOND}`;
const squared = (short: string, of: string) => `${short}[2²]|${rate(of)}([2²]|squared|${PER_SECOND})`;

const PREFIXES = ["", "kilo", "mega", "giga", "tera"];
const BYTES = PREFIXES.map((prefix, power): Row => {
  const letter = prefix.slice(0, 1);
  return [`${prefix}bytes`, `${letter.toUpperCase()}B`, 1024 ** power, `${prefix}bytes?${letter && `|${letter}b`}`];
});
const BANDWIDTHS = PREFIXES.flatMap((prefix, power): Row[] => {
  const letter = prefix.slice(0, 1);
  const symbol = letter === "k" ? letter : letter.toUpperCase();
  return [
    [`${prefix}bits/second`, `${symbol}b/s`, 1024 ** power, `${letter}bps|${prefix}bits?persecond`],
    [`${prefix}bytes/second`, `${letter.toUpperCase()}B/s`, 8 * 1024 ** power, `${prefix}bytes?persecond`],
  ];
});

const QUANTITIES: Record<string, Row[]> = {
  length: [
    ["meters", "m", 1, `m|${METRES}`],
    ["inches", "in", INCH, INCHES],
    ["millimeters", "mm", 1e-3, "mm|millimeters?"],
    ["centimeters", "cm", 1e-2, "cm|centimeters?"],
    ["kilometers", "km", 1e3, "km|kilometers?"],
    ["feet", "ft", FOOT, FEET],
    ["yards", "yd", 3 * FOOT, "yd|yards?"],
    ["miles", "mi", MILE, "mi|miles?"],
  ],
  angle: [
    ["radians", "rad", 1, RADIANS],
    ["degrees", "°", TURN / 360, `°|${DEGREES}`],
    ["rotations", "rot", TURN, TURNS],
    ["Falcon counts", "counts", TURN / 2048, ""],
  ],
  velocity: [
    ["meters/second", "m/s", 1, `mps|${rate(METRES)}`],
    ["inches/second", "in/s", INCH, rate(INCHES)],
    ["feet/second", "ft/s", FOOT, `ft?ps|${rate(FEET)}`],
    ["miles/hour", "mph", MILE / 3600, "mph|mi(les?)?perhour"],
    ["kilometers/hour", "km/h", 1 / 3.6, "kph|kilometers?perhour"],
  ],
  "angular velocity": [
    ["radians/second", "rad/s", 1, rate(RADIANS)],
    ["degrees/second", "°/s", TURN / 360, `dps|${rate(DEGREES)}`],
    ["rotations/second", "rot/s", TURN, `rps|${rate(TURNS)}`],
    ["rotations/minute", "RPM", TURN / 60, `rpm|${TURNS}permin(ute)?`],
    ["Falcon velocity", "counts/100 ms", (10 * TURN) / 2048, ""],
  ],
  acceleration: [
    ["meters/second²", "m/s²", 1, squared("mps", METRES)],
    ["inches/second²", "in/s²", INCH, squared("ips", INCHES)],
    ["feet/second²", "ft/s²", FOOT, squared("fps", FEET)],
    ["standard gravity", "g", 9.80665, "gs?|gravity"],
  ],
  "angular acceleration": [
    ["radians/second²", "rad/s²", 1, `${rate(RADIANS)}([2²]|squared|${PER_SECOND})`],
    ["degrees/second²", "°/s²", TURN / 360, squared("dps", DEGREES)],
    ["rotations/second²", "rot/s²", TURN, squared("rps", TURNS)],
  ],
  time: [
    ["seconds", "s", 1, "s|sec(ond)?s?"],
    ["milliseconds", "ms", 1e-3, "ms|msecs?|milli(second)?s?"],
    ["microseconds", "µs", 1e-6, "us|usecs?|micro(second)?s?"],
    ["nanoseconds", "ns", 1e-9, "ns|nsecs?|nano(second)?s?"],
    ["minutes", "min", 60, "min(ute)?s?"],
    ["hours", "h", 3600, "hrs?|hours?"],
    ["days", "days", 86400, "days?"],
  ],
  bytes: BYTES,
  bandwidth: BANDWIDTHS,
  frequency: [
    ["hertz", "Hz", 1, "hz|hertz|frequency"],
    ["kilohertz", "kHz", 1e3, "khz|kilohertz"],
    ["megahertz", "MHz", 1e6, "mhz|megahertz"],
  ],
  temperature: [
    ["celsius", "°C", 1, "°?c|℃|cel[sc]ius"],
    ["fahrenheit", "°F", 5 / 9, "°?f|℉|fahrenheit", -160 / 9],
    ["kelvin", "K", 1, "k|kelvin", -273.15],
  ],
  voltage: [
    ["volts", "V", 1, "v|volts?|voltage"],
    ["millivolts", "mV", 1e-3, "mv|millivolts?"],
  ],
  current: [
    ["amps", "A", 1, "amps?|amperage|current"],
    ["milliamps", "mA", 1e-3, "ma|milliamps?"],
  ],
  power: [
    ["watts", "W", 1, "w|watts?|power"],
    ["milliwatts", "mW", 1e-3, "mw|milliwatts?"],
    ["kilowatts", "kW", 1e3, "kw|kilowatts?"],
    ["horsepower", "hp", 745.6998715822702, "hp|horsepower"],
  ],
  energy: [
    ["joule", "J", 1, "j|joules?"],
    ["watt hour", "Wh", 3600, "wh|watthours?"],
    ["calorie", "cal", 4.184, "cal|calories?"],
    ["potato", "potatoes", 4.184 * 110_000, "pot|potato(es)?"],
  ],
};

const UNITS = new Map<string, Unit>(
  Object.entries(QUANTITIES).flatMap(([quantity, rows]) =>
    rows.map(([name, symbol, scale, spelling, offset = 0]) => [
      name,
      { quantity, symbol, scale, offset, spelling: new RegExp(`^(${spelling})$`) },
    ]),
  ),
);

/** By the name that a layout has for it, in the spelling of any version. */
export const unitNamed = (name = ""): Unit | undefined =>
  UNITS.get(name.replace("^2", "²").replace("celcius", "celsius"));

function unitSpelled(text: string): Unit | undefined {
  // Only its case tells a byte from a bit.
  const bytes = text.replace(/^[ _]?([KMGT]?)Bps$/, "$1B/s");
  const plain = text.toLowerCase().replace(/[ _]/g, "").replaceAll("/", "per");
  const all = [...UNITS.values()];
  if (bytes !== text) return all.find(({ symbol }) => symbol === bytes);
  return plain ? all.find(({ spelling }) => spelling.test(plain)) : undefined;
}

/** The unit that a struct's schema or a channel's metadata gives. */
export const unitDeclared = (text: string): Unit | undefined =>
  [...UNITS.values()].find(({ symbol }) => symbol === text) ?? unitSpelled(text);

/** The longest ending that starts a word, short of the whole name. An array's items have the array's unit. */
export function unitOfKey(key: string): Unit | undefined {
  const name = key.replace(/\/\d+$/, "").replace(/^.*\//, "");
  for (let start = 1; start < name.length; start++) {
    const unit = name[start] === name[start].toUpperCase() && unitSpelled(name.slice(start));
    if (unit) return unit;
  }
  return undefined;
}

/** A value in `to` is one in `from` times `scale`, plus `offset`. */
export const between = (from: Unit, to: Unit): { scale: number; offset: number } => ({
  scale: from.scale / to.scale,
  offset: (from.offset - to.offset) / to.scale,
});
