export interface FormulaFunction {
  /** The parameters' names; a last one of "…" means any number more. */
  parameters: string[];
  description: string;
  /** Absent for those that the compiler knows by name. */
  apply?: (...values: number[]) => number;
  givesBoolean?: true;
}

export const isTrue = (value: number): boolean => value !== 0 && !Number.isNaN(value);

const wrap = (angle: number, turn: number): number => angle - turn * Math.ceil(angle / turn - 0.5);

const ofOne = (description: string, apply: (x: number) => number): FormulaFunction => ({
  parameters: ["x"],
  description,
  apply,
});
const ofTwo = (description: string, apply: (a: number, b: number) => number): FormulaFunction => ({
  parameters: ["a", "b"],
  description,
  apply,
});
const test = (apply: (a: number, b: number) => boolean): FormulaFunction => ({
  ...ofTwo("", (a, b) => Number(apply(a, b))),
  givesBoolean: true,
});

export const OPERATORS = new Map<string, FormulaFunction>([
  ["+", ofTwo("", (a, b) => a + b)],
  ["-", ofTwo("", (a, b) => a - b)],
  ["*", ofTwo("", (a, b) => a * b)],
  ["/", ofTwo("", (a, b) => a / b)],
  ["%", ofTwo("", (a, b) => a % b)],
  ["^", ofTwo("", (a, b) => a ** b)],
  ["<", test((a, b) => a < b)],
  ["<=", test((a, b) => a <= b)],
  [">", test((a, b) => a > b)],
  [">=", test((a, b) => a >= b)],
  ["==", test((a, b) => a === b)],
  ["!=", test((a, b) => a !== b)],
  ["&&", test((a, b) => isTrue(a) && isTrue(b))],
  ["||", test((a, b) => isTrue(a) || isTrue(b))],
  ["unary-", ofOne("", (x) => -x)],
  ["unary+", ofOne("", (x) => x)],
  ["unary!", { ...ofOne("", (x) => Number(!isTrue(x))), givesBoolean: true }],
]);

export const FUNCTIONS = new Map<string, FormulaFunction>([
  ["abs", ofOne("Absolute value", Math.abs)],
  ["sign", ofOne("-1, 0 or 1", Math.sign)],
  ["sqrt", ofOne("Square root", Math.sqrt)],
  ["exp", ofOne("e to the power of x", Math.exp)],
  ["log", ofOne("Natural logarithm", Math.log)],
  ["log10", ofOne("Logarithm to base 10", Math.log10)],
  ["floor", ofOne("Rounds down", Math.floor)],
  ["ceil", ofOne("Rounds up", Math.ceil)],
  ["round", ofOne("Rounds to the nearest integer", Math.round)],
  ["sin", ofOne("Sine of radians", Math.sin)],
  ["cos", ofOne("Cosine of radians", Math.cos)],
  ["tan", ofOne("Tangent of radians", Math.tan)],
  ["asin", ofOne("Inverse sine, in radians", Math.asin)],
  ["acos", ofOne("Inverse cosine, in radians", Math.acos)],
  ["atan", ofOne("Inverse tangent, in radians", Math.atan)],
  ["atan2", { parameters: ["y", "x"], description: "The angle of a vector, in radians", apply: Math.atan2 }],
  ["pow", ofTwo("a to the power of b", Math.pow)],
  ["hypot", { parameters: ["a", "…"], description: "The length of a vector", apply: Math.hypot }],
  ["min", { parameters: ["a", "…"], description: "The lowest", apply: Math.min }],
  ["max", { parameters: ["a", "…"], description: "The highest", apply: Math.max }],
  [
    "clamp",
    {
      parameters: ["x", "low", "high"],
      description: "x, kept from low to high",
      apply: (x, low, high) => Math.min(Math.max(x, low), high),
    },
  ],
  ["degrees", ofOne("Radians to degrees", (x) => (x * 180) / Math.PI)],
  ["radians", ofOne("Degrees to radians", (x) => (x * Math.PI) / 180)],
  ["wrap", ofOne("Radians, brought into -π to π", (x) => wrap(x, 2 * Math.PI))],
  ["angleDiff", ofTwo("a - b in radians, the short way round", (a, b) => wrap(a - b, 2 * Math.PI))],
  ["angleDiffDeg", ofTwo("a - b in degrees, the short way round", (a, b) => wrap(a - b, 360))],
  [
    "bit",
    {
      ...test((x, n) => Math.abs(Math.floor(x / 2 ** n) % 2) === 1),
      parameters: ["x", "n"],
      description: "Whether bit n of an integer is set, from 0",
    },
  ],
  ["isNaN", { ...ofOne("Whether x is not a number", (x) => Number(Number.isNaN(x))), givesBoolean: true }],
  [
    "if",
    {
      parameters: ["condition", "then", "else"],
      description: "Chooses a value",
      apply: (condition, a, b) => (isTrue(condition) ? a : b),
    },
  ],
  ["contains", { parameters: ["text", "part"], description: "Whether a text holds another, in any case" }],
  ["time", { parameters: [], description: "The sample's time, in seconds" }],
  ["derivative", { parameters: ["x"], description: "Change per second since the sample before" }],
  ["integral", { parameters: ["x"], description: "Held value times seconds, summed from the start" }],
  ["movingAverage", { parameters: ["x", "seconds"], description: "Mean by time over the last seconds" }],
]);

export const CONSTANTS = new Map(
  Object.entries({ pi: Math.PI, e: Math.E, NaN: Number.NaN, Infinity, true: 1, false: 0 }),
);

export const signatureOf = (name: string, { parameters }: FormulaFunction): string =>
  `${name}(${parameters.join(", ")})`;
