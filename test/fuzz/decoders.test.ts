import fc from "fast-check";
import { expect, it } from "vitest";
import table from "../../schemas/spinel-properties.json" with { type: "json" };
import { PayloadError } from "../../src/decoders/errors.ts";
import { builtInDecoders } from "../../src/decoders/registry.ts";
import { packSpinel } from "../../src/simulator/encoders/spinel.ts";
import { expectCleanOpen, expectCleanOutcome, openChannel } from "../decoders/channel.ts";
import { cutAt, cutPoints, HDLC, hdlc, pvaSession, RADIO_SESSION } from "../decoders/wire.ts";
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

/** A frame of any command and property, whose checksum lets its noise through. */
const noisyFrames = fc
  .tuple(fc.nat(9), fc.constantFrom(...table.properties), fc.uint8Array({ maxLength: 60, size: "max", max: 3 }))
  .map(([command, { id }, noise]) => hdlc(packSpinel("CiiD", [0x80, command, id, noise])));

it.each([
  ["pva:stream", {}, [true, false].map((little) => mutationsOf(pvaSession(little)))],
  ["spinel", HDLC, [mutationsOf(RADIO_SESSION), noisyFrames]],
])("the framer of %s", (type, setup, spoiled) => {
  const streams = fc.array(fc.oneof(...spoiled, fc.uint8Array()), { minLength: 1, maxLength: 3 });
  const property = fc.property(streams, cutPoints, fc.nat(60), views, (parts, points, gapAt, view) => {
    const decoder = openChannel(type, { ...setup, view });
    for (const [at, payload] of cutAt(Buffer.concat(parts), points).entries()) {
      if (at === gapAt) decoder.state.interrupt();
      for (const message of decoder.frames(payload)) {
        if (message instanceof Error) expect(message).toBeInstanceOf(PayloadError);
        else expectCleanOutcome(decoder, message);
      }
    }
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
