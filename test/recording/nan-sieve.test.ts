import fc from "fast-check";
import { expect, it } from "vitest";
import { NanWatch } from "../../src/analysis/checks/survey.ts";
import { WpilogWriter } from "../../src/formats/wpilog/writer.ts";
import { utf8 } from "../../src/simulator/encoders/byte-writer.ts";
import { openBytes } from "../support/recordings.ts";

const CHANNELS = [
  ["/one", "double", 8],
  ["/list", "double[]", 0],
  ["/pair", "struct:Pair", 16],
  ["/askew", "struct:Askew", 12],
  ["/twice", "double", 8],
  ["/twice", "double[]", 0],
];
const SCHEMAS = { Pair: "double a;double b", Askew: "float a;double b" };

function logOf(records) {
  const writer = new WpilogWriter();
  const [pair] = Object.entries(SCHEMAS).map(([name, text]) => {
    const id = writer.start(`/.schema/struct:${name}`, "structschema");
    writer.append(id, 0, utf8(text));
    return id;
  });
  const ids = CHANNELS.map(([name, type]) => writer.start(name, type));
  for (const [n, { channel, values, length, oddity }] of records.entries()) {
    const size = CHANNELS[channel][2] || 8 * length;
    const bytes = new Uint8Array(Float64Array.from(values).buffer);
    if (oddity === 7) writer.append(pair, n, utf8("float a;float c;double b"));
    writer.append(ids[channel], 1e6 + n, oddity === 8 ? bytes : bytes.subarray(bytes.length - size));
  }
  return writer.take();
}

async function watch(recording, sinkOf) {
  const watches = (await recording.catalog.expand("**")).map((leaf) => new NanWatch(leaf, []));
  await recording.stream(watches.flatMap((one) => one.leaf.parts.map((part) => ({ ...part, sink: sinkOf(one) }))));
  return watches.map(({ spans }) => spans);
}

it("finds the same spans of NaN as reading every sample does", async () => {
  const value = fc.constantFrom(0, 1, -2.5, 3, 4, 5, Number.NaN, Infinity, -1e308);
  const record = fc.record({
    channel: fc.nat(CHANNELS.length - 1),
    values: fc.tuple(value, value, value),
    length: fc.nat(3),
    oddity: fc.nat(60),
  });
  const check = async (records) => {
    const recording = await openBytes(logOf(records));
    const plain = await watch(recording, (one) => ({ push: one.push.bind(one) }));
    expect(await watch(recording, (one) => one)).toEqual(plain);
  };
  await fc.assert(fc.asyncProperty(fc.array(record, { maxLength: 80, size: "max" }), check), { seed: 2027 });
});

it("passes over finite doubles that follow finite doubles", async () => {
  const values = [1, 2, 3, Number.NaN, 5, 6];
  const recording = await openBytes(logOf(values.map((value) => ({ channel: 0, values: [0, 0, value] }))));
  const seen = [];
  const sink = { watchesNan: true, push: (_, value) => seen.push(value) };
  await recording.stream([{ channel: recording.named("/one")[0], names: [], sink }]);
  expect(seen).toEqual([1, Number.NaN, 5]);
});
