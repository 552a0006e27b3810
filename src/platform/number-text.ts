// Doubles as text, exactly as `String` spells them but for the sign of zero, which is kept. `String` itself took most of
// a text export's time, so the common magnitudes are done here, and whatever is close to call is left to it.

export const LONGEST_NUMBER = 32;

const [ZERO, POINT, MINUS] = [48, 46, 45];
const MARGIN = 1e-6;
/** 2^27 + 1 splits a double into two halves whose products are exact. */
const SPLITTER = 134217729;

/** All are exact. */
const POWERS = Float64Array.from({ length: 23 }, (_, i) => Number(`1e${i}`));
const POWER_HIGHS = POWERS.map((power) => power * SPLITTER - (power * SPLITTER - power));
const HALF_STEPS = new Float64Array(2048);
/** By exponent: the power of ten that brings its smallest double to 17 digits. */
const SCALES = new Int16Array(2048);
const FOUR_DIGITS = new Int32Array(10000);

/** At first use: a loop at the start would wake the optimizing compiler, at 4 MB, in every call of the command. */
function fillTables(): void {
  for (let exponent = 0; exponent < 2048; exponent++) {
    HALF_STEPS[exponent] = 2 ** (exponent - 1076);
    SCALES[exponent] = 16 - Math.floor((exponent - 1023) * Math.log10(2));
  }
  for (let i = 0; i < FOUR_DIGITS.length; i++)
    for (let rest = i, shift = 24; shift >= 0; shift -= 8, rest = (rest / 10) | 0)
      FOUR_DIGITS[i] |= (ZERO + (rest % 10)) << shift;
}

const bits = new DataView(new ArrayBuffer(8));

function writeSlowly(view: DataView, at: number, value: number): number {
  const text = String(value);
  for (let i = 0; i < text.length; i++) view.setUint8(at + i, text.charCodeAt(i));
  return at + text.length;
}

function writeInteger(view: DataView, at: number, value: number): number {
  let end = at + 1;
  while (value >= POWERS[end - at]) end++;
  for (let i = end - 1, rest = value; i >= at; i--, rest = (rest / 10) | 0) view.setUint8(i, ZERO + (rest % 10));
  return end;
}

function writeEightDigits(view: DataView, at: number, value: number): void {
  const high = (value / 10000) | 0;
  view.setInt32(at, FOUR_DIGITS[high], true);
  view.setInt32(at + 4, FOUR_DIGITS[value - high * 10000], true);
}

/** Nine digits and eight more, `wholeDigits` of them before the point, without the zeros at the end. */
function writeDigits(view: DataView, at: number, upper: number, lower: number, wholeDigits: number): number {
  const first = wholeDigits > 0 ? at + 1 : at + 2 - wholeDigits;
  if (wholeDigits <= 0) {
    view.setInt32(at, FOUR_DIGITS[0], true);
    view.setInt32(at + 4, FOUR_DIGITS[0], true);
  }
  const leading = (upper / 1e8) | 0;
  view.setUint8(first, ZERO + leading);
  writeEightDigits(view, first + 1, upper - leading * 1e8);
  writeEightDigits(view, first + 9, lower);
  for (let i = 0; i < wholeDigits; i++) view.setUint8(at + i, view.getUint8(at + i + 1));
  view.setUint8(at + (wholeDigits > 0 ? wholeDigits : 1), POINT);
  let end = first + (lower === 0 ? 9 : 17);
  while (view.getUint8(end - 1) === ZERO) end--;
  return end;
}

/** Needs `LONGEST_NUMBER` bytes of room, and returns where the text ends. A double as an argument would be boxed. */
export function writeNumber(view: DataView, start: number, numbers: Float64Array, index: number): number {
  const signed = numbers[index];
  bits.setFloat64(0, signed);
  const highBits = bits.getInt32(0);
  const at = highBits < 0 && !Number.isNaN(signed) ? start + 1 : start;
  view.setUint8(start, MINUS);
  const value = Math.abs(signed);
  if ((value | 0) === value) return writeInteger(view, at, value | 0);
  // Below a power of two the doubles lie closer together, which the reckoning here leaves out.
  const isPowerOfTwo = (highBits & 0xfffff) === 0 && bits.getInt32(4) === 0;
  if (!(value > 1e-5 && value < 1e14) || isPowerOfTwo || Math.floor(value) === value)
    return writeSlowly(view, at, value);

  if (FOUR_DIGITS[0] === 0) fillTables();
  const exponent = (highBits >> 20) & 0x7ff;
  const scale = SCALES[exponent] - (value * POWERS[SCALES[exponent]] >= 1e17 ? 1 : 0);
  const power = POWERS[scale];
  // Dekker's product: `scaled + error` is exactly `value * power`.
  const scaled = value * power;
  const high = value * SPLITTER - (value * SPLITTER - value);
  const low = value - high;
  const powerHigh = POWER_HIGHS[scale];
  const powerLow = power - powerHigh;
  const error = high * powerHigh - scaled + high * powerLow + low * powerHigh + low * powerLow;
  let upper = Math.floor(scaled * 1e-8);
  const rest = scaled - upper * 1e8 + error;

  // Whatever is within reach reads back as this double. Reach is below 12, so at most one hundred is.
  const reach = HALF_STEPS[exponent] * power;
  const hundred = Math.floor(rest * 0.01 + 0.5) * 100;
  const ten = Math.floor(rest * 0.1 + 0.5) * 10;
  const toHundred = Math.abs(hundred - rest);
  const toTen = Math.abs(ten - rest);
  let lower = toHundred < reach ? hundred : toTen < reach ? ten : Math.floor(rest + 0.5);
  const isAtReach = Math.abs(toHundred - reach) < MARGIN || Math.abs(toTen - reach) < MARGIN;
  const isTie = toHundred >= reach && Math.abs(Math.abs(lower - rest) - (toTen < reach ? 5 : 0.5)) < MARGIN;
  const carry = lower < 0 ? -1 : lower >= 1e8 ? 1 : 0;
  upper += carry;
  lower -= carry * 1e8;
  if (isAtReach || isTie || upper < 1e8 || upper >= 1e9) return writeSlowly(view, at, value);
  return writeDigits(view, at, upper | 0, lower | 0, 17 - scale);
}
