import fc from "fast-check";
import { expect, it } from "vitest";
import { Bounds, linearAxis, logAxis } from "../../renderer/ui/axis.ts";

function boundsOf(values) {
  const bounds = new Bounds();
  for (const value of values) bounds.add(value);
  return bounds;
}

it.each([
  ["linear", linearAxis],
  ["logarithmic", logAxis],
])("gives any values a %s axis that holds them, with distinct labels", (name, axisOf) => {
  fc.assert(
    fc.property(fc.array(fc.double(), { maxLength: 4 }), fc.integer({ min: 2, max: 12 }), (values, most) => {
      const axis = axisOf(boundsOf(values));
      expect(Number.isFinite(axis.max - axis.min) && axis.max > axis.min).toBe(true);
      for (const value of values.filter((each) => Number.isFinite(each) && (name === "linear" || each > 0))) {
        expect(axis.project(value) >= axis.min && axis.project(value) <= axis.max).toBe(true);
      }
      const ticks = axis.ticks(most);
      const labels = ticks.map((tick) => axis.label(tick, ticks[1] - ticks[0]));
      expect(labels.length).toBeGreaterThan(0);
      expect(labels.length).toBeLessThan(30);
      expect(new Set(labels).size).toBe(labels.length);
      expect(labels.join()).not.toMatch(/NaN|Infinity/);
    }),
    { numRuns: 2000, seed: 1 },
  );
});

it("keeps a locked end where it is, even with all the values beyond it", () => {
  expect(linearAxis(boundsOf([1, 5]), 0)).toMatchObject({ min: 0, max: 5.3 });
  expect(linearAxis(boundsOf([1, 5]), 10)).toMatchObject({ min: 10, max: 11 });
  expect(linearAxis(boundsOf([]), -2, 9)).toMatchObject({ min: -2, max: 9 });
});
