import fc from "fast-check";

const seconds = Number(process.env.PITSCOPE_FUZZ_SECONDS);

/** Seeded and quick. With PITSCOPE_FUZZ_SECONDS, each property instead runs that long from a new seed. */
export const fuzzing = (numRuns = 300) =>
  seconds > 0 ? { numRuns: 1e12, interruptAfterTimeLimit: seconds * 1000 } : { seed: 2026, numRuns };

/** Bytes changed, inserted, zeroed and cut off. */
export const mutationsOf = (original: Uint8Array) =>
  fc
    .array(
      fc.tuple(fc.constantFrom("set", "set", "insert", "zero", "drop", "cut"), fc.nat(original.length), fc.nat(255)),
      {
        minLength: 1,
        maxLength: 6,
      },
    )
    .map((edits) => {
      const bytes = [...original];
      for (const [edit, at, byte] of edits) {
        if (edit === "zero") bytes.fill(0, at, at + byte);
        else if (edit === "cut") bytes.splice(at);
        else if (edit === "drop") bytes.splice(at, 1 + (byte % 8));
        else bytes.splice(at, edit === "set" ? 1 : 0, byte);
      }
      return Uint8Array.from(bytes);
    });
