import { describe, expect, it } from "vitest";
import { PayloadError, SchemaError } from "../../src/decoders/errors.ts";
import { openChannel, printed, vectorsOf } from "./channel.ts";

function errorOf(vector) {
  try {
    const decoder = openChannel(vector.type, vector);
    for (const payload of vector.payloads.slice(0, -1)) expect(() => decoder.decode(payload)).not.toThrow();
    decoder.decode(vector.payloads.at(-1));
  } catch (error) {
    return error;
  }
}

describe.each(["struct", "zcm", "spinel", "pva", "mysql"])("%s payloads from other implementations", (format) => {
  const vectors = vectorsOf(format);
  const good = vectors.filter((vector) => !vector.error);

  it.each(good)("decodes: $name", (vector) => {
    const decoder = openChannel(vector.type, vector);
    const values = vector.payloads.map((payload) => printed(decoder.decode(payload)));
    expect(values).toEqual(Array.isArray(vector.hex) ? vector.value : [vector.value]);
  });

  it.each(vectors.filter((vector) => vector.error))("refuses, and says where: $name", (vector) => {
    const error = errorOf(vector);
    expect(error instanceof PayloadError || error instanceof SchemaError).toBe(true);
    expect(error.message).toMatch(/at byte \d+|line \d+, column \d+/);
  });
});
