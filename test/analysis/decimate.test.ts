import fc from "fast-check";
import { expect, it } from "vitest";
import { decimate } from "../../src/analysis/decimate.ts";
import { Signal } from "../../src/recording/signal.ts";

it("keeps each pixel's first, lowest, highest and last sample, a NaN, and a neighbour on either side", () => {
  const view = fc.record({
    count: fc.integer({ min: 1, max: 6000 }),
    pixels: fc.integer({ min: 1, max: 40 }),
    steps: fc.array(fc.nat(9), { minLength: 1, maxLength: 7 }),
    shares: fc.tuple(fc.nat(40), fc.integer({ min: 41, max: 110 })),
    oddAt: fc.nat(6000),
  });
  fc.assert(
    fc.property(view, ({ count, pixels, steps, shares, oddAt }) => {
      const signal = new Signal({ kind: "number", type: "double" });
      const samples = [];
      for (let i = 0, timeUs = 0; i < count; timeUs += steps[i++ % steps.length]) {
        samples.push([timeUs, i === oddAt ? Number.NaN : Math.sin(i * i + 1)]);
        signal.push(...samples[i]);
      }
      const [fromUs, toUs] = shares.map((share) => (share * (samples[count - 1][0] + 1)) / 100);
      const edge = (pixel) => fromUs + ((toUs - fromUs) * pixel) / pixels;
      const wanted = new Set([samples.findLast(([at]) => at < fromUs), samples.find(([at]) => at > toUs)]);
      for (let pixel = 0; pixel < pixels; pixel++) {
        const inside = samples.filter(
          ([at]) => at >= edge(pixel) && (pixel < pixels - 1 ? at < edge(pixel + 1) : at <= toUs),
        );
        const ranked = inside.filter(([, value]) => !Number.isNaN(value)).sort((a, b) => a[1] - b[1]);
        const odd = inside.find(([, value]) => Number.isNaN(value));
        for (const sample of [inside[0], inside.at(-1), ranked[0], ranked.at(-1), odd]) wanted.add(sample);
      }
      const { times, values } = decimate(signal, { fromUs, toUs }, pixels);
      expect([...times].map((at, i) => [at, values[i]])).toEqual(samples.filter((sample) => wanted.has(sample)));
    }),
  );
});
