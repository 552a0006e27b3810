import fc from "fast-check";
import { expect, it } from "vitest";
import { builtInDecoders } from "../../src/decoders/registry.ts";
import { expectCleanOpen, expectCleanOutcome, openChannel } from "../decoders/channel.ts";
import { fuzzing, mutationsOf, rewordingsOf } from "../support/fuzz.ts";
import { SAMPLES } from "./samples.ts";

const views = fc.constantFrom("payload", "signals");

it.each(builtInDecoders.map((decoder) => [decoder.name, decoder]))("payloads of %s", (_, { accepts }) => {
  const spoiled = SAMPLES.filter(({ type }) => accepts(type)).flatMap((sample) =>
    sample.payloads.map((payload, at) =>
      mutationsOf(payload).map((bytes) => ({ ...sample, payloads: sample.payloads.with(at, bytes) })),
    ),
  );
  expect(spoiled.length).toBeGreaterThan(0);
  const property = fc.property(fc.oneof(...spoiled), views, (sample, view) => {
    const decoder = openChannel(sample.type, { ...sample, view });
    for (const payload of sample.payloads) expectCleanOutcome(decoder, payload);
  });
  fc.assert(property, fuzzing(300));
});

function expectCleanOpens(spoiled) {
  expect(spoiled.length).toBeGreaterThan(0);
  const property = fc.property(fc.oneof(...spoiled), views, (sample, view) =>
    expectCleanOpen(() => openChannel(sample.type, { ...sample, view }), sample.payloads[0]),
  );
  fc.assert(property, fuzzing(400));
}

const languages = new Map(
  builtInDecoders.flatMap(({ languages = [] }) => languages.map(({ name, binary }) => [name, binary])),
);

it.each([...languages])("schemas of %s", (language, isBinary) => {
  const files = SAMPLES.flatMap((sample) =>
    Object.entries(sample.schemas ?? {})
      .filter(([file]) => file.endsWith(`.${language}`))
      .map(([file, contents]) => ({ sample, file, bytes: Buffer.from(contents) })),
  );
  const vocabulary = files.map(({ bytes }) => bytes).join(" ");
  expectCleanOpens(
    files.map(({ sample, file, bytes }) =>
      (isBinary ? mutationsOf(bytes) : fc.oneof(mutationsOf(bytes), rewordingsOf(String(bytes), vocabulary))).map(
        (contents) => ({ ...sample, schemas: { ...sample.schemas, [file]: contents } }),
      ),
    ),
  );
});

it("signatures in a Spinel type string", () => {
  const signature = fc.string({ unit: fc.constantFrom(..."CSLXcslxbi6Ee.UdD", "t(", "T(", "A(", ")", ")", "(", "?") });
  expectCleanOpens([
    fc.record({ type: signature.map((text) => `spinel:${text}`), payloads: fc.tuple(fc.uint8Array()) }),
  ]);
});
