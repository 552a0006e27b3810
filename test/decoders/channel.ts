import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect } from "vitest";
import { PayloadError, SchemaError } from "../../src/decoders/errors.ts";
import { builtInDecoders } from "../../src/decoders/registry.ts";
import { toJson } from "../../src/decoders/values.ts";

export const SEEDED = { seed: 2027, numRuns: 150 };

export const bytesOf = (hex) => Uint8Array.from(Buffer.from(hex.replaceAll(" ", ""), "hex"));

/** As the command prints it. JSON printers differ on -0, so it counts as 0. */
export const printed = (value) => JSON.parse(toJson(value));

export const vectorsOf = (format) =>
  readFileSync(new URL(`../fixtures/vectors/${format}.jsonl`, import.meta.url), "utf8")
    .trim()
    .split("\n")
    .map((line) => ({ ...printed(JSON.parse(line)), payloads: [JSON.parse(line).hex].flat().map(bytesOf) }));

/** `schemas` maps `name.language` to text or bytes. */
export function openChannel(type, { schemas = {}, options = {}, view = "payload", origin = "file" } = {}) {
  const lookup = (language) =>
    Object.entries(schemas)
      .filter(([file]) => file.endsWith(`.${language}`))
      .map(([file, content]) => ({ name: file.slice(0, -language.length - 1), bytes: Buffer.from(content), origin }));
  const texts = Object.fromEntries(Object.entries(options).map(([key, value]) => [key, String(value)]));
  return builtInDecoders.find(({ accepts }) => accepts(type)).open({ type, options: texts, schemas: lookup, view });
}

/** What the decoder reports, by path, and what it threw. */
export function traceOf(decoder, payload) {
  const members = {};
  const open = [];
  const pathTo = (name) => [...open.map((node) => node.name), name].filter((step) => step !== "").join("/");
  const trace = {
    enter(name, type, start) {
      const node = { name, type, start };
      members[pathTo(name)] = node;
      open.push(node);
    },
    leave(end) {
      open.pop().end = end;
    },
    leaf(name, type, value, span) {
      members[pathTo(name)] = { type, value, ...span };
    },
  };
  try {
    return { members, open, value: decoder.decode(payload, trace) };
  } catch (error) {
    return { members, open, error };
  }
}

/** Ways to spoil a payload: some bytes overwritten, then perhaps a cut. */
export const damages = fc.record({
  edits: fc.array(fc.tuple(fc.nat(), fc.oneof(fc.nat(255), fc.constantFrom(0, 0x7f, 0x80, 0xfe, 0xff))), {
    maxLength: 3,
  }),
  cut: fc.option(fc.nat(), { freq: 2 }),
});

export function damaged(payload, { edits, cut }) {
  const copy = Uint8Array.from(payload);
  for (const [at, byte] of edits) copy[at % copy.length] = byte;
  return cut === null ? copy : copy.subarray(0, cut % (copy.length + 1));
}

/** The payload gives a value or a PayloadError, the same with a trace as without, and no span outside itself. */
export function expectCleanOutcome(decoder, payload) {
  const saved = decoder.state?.save();
  const traced = traceOf(decoder, payload);
  decoder.state?.restore(saved);
  for (const { start, end = start } of Object.values(traced.members)) {
    if (!(start >= 0 && start <= end && end <= payload.length))
      expect.fail(`the span ${start}..${end} is outside the payload`);
  }
  if (traced.error) {
    if (!(traced.error instanceof PayloadError)) throw traced.error;
    expect(() => decoder.decode(payload)).toThrow(traced.error.message);
  } else {
    expect(traced.open).toEqual([]);
    expect(toJson(decoder.decode(payload))).toBe(toJson(traced.value));
  }
}

/** A damaged schema is refused with a SchemaError, or else decodes cleanly. */
export function expectCleanOpen(open, payload) {
  try {
    expectCleanOutcome(open(), payload);
  } catch (error) {
    if (!(error instanceof SchemaError)) throw error;
  }
}
