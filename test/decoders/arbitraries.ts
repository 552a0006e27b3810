import fc from "fast-check";
import { narrowInteger } from "../../src/decoders/values.ts";

export const integers = (bits, signed) => {
  const count = 2n ** BigInt(bits);
  const [min, max] = signed ? [-count / 2n, count / 2n - 1n] : [0n, count - 1n];
  // Shifted, so that every magnitude comes up.
  return fc
    .tuple(fc.bigInt({ min, max }), fc.nat(bits - 1))
    .map(([value, shift]) => narrowInteger(value >> BigInt(shift)));
};

export const texts = fc.string({ unit: "grapheme", maxLength: 8 });
export const blobs = fc.uint8Array({ maxLength: 6 });
export const exactly = (length, values) => fc.array(values, { minLength: length, maxLength: length });
export const few = (values, minLength = 0) => fc.array(values, { minLength, maxLength: 3 });

/** A record of `m0`, `m1`, … from a list of arbitraries. */
export const recordOf = (members, options) =>
  fc.record(Object.fromEntries(members.map((values, index) => [`m${index}`, values])), options);

/** Pairs each generated type with one of its `values`. */
export const withValue = (types) => types.chain((type) => fc.tuple(fc.constant(type), type.values));
