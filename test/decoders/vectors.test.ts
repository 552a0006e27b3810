import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { PayloadError, SchemaError } from "../../src/decoders/errors.ts";
import {
  bytesOf,
  damaged,
  damages,
  expectCleanOpen,
  expectCleanOutcome,
  openChannel,
  printed,
  SEEDED,
} from "./channel.ts";

const vectorsOf = (format) =>
  readFileSync(new URL(`../fixtures/vectors/${format}.jsonl`, import.meta.url), "utf8")
    .trim()
    .split("\n")
    .map((line) => ({ ...printed(JSON.parse(line)), payloads: [JSON.parse(line).hex].flat().map(bytesOf) }));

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

  it("gives a value or a clean error for any of them cut or altered", () => {
    const views = fc.constantFrom("payload", "signals");
    const property = fc.property(fc.constantFrom(...good), views, fc.nat(), damages, (vector, view, which, damage) => {
      const decoder = openChannel(vector.type, { ...vector, view });
      vector.payloads.forEach((payload, index) => {
        expectCleanOutcome(decoder, index === which % vector.payloads.length ? damaged(payload, damage) : payload);
      });
    });
    fc.assert(property, { ...SEEDED, numRuns: 1500 });
  });
});

it("refuses a cut or altered schema cleanly", () => {
  const good = ["struct", "zcm", "mysql"].flatMap(vectorsOf).filter((vector) => !vector.error);
  const property = fc.property(fc.constantFrom(...good), damages, (vector, damage) => {
    const [[file, text]] = Object.entries(vector.schemas);
    const schemas = { ...vector.schemas, [file]: damaged(Buffer.from(text), damage) };
    expectCleanOpen(() => openChannel(vector.type, { ...vector, schemas }), vector.payloads[0]);
  });
  fc.assert(property, { ...SEEDED, numRuns: 1000 });
});
