import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { levelOf } from "../../src/analysis/console-lines.ts";
import { heldPairs } from "../../src/analysis/held-pairs.ts";
import { MergedRows } from "../../src/analysis/merged-rows.ts";
import { Signal } from "../../src/recording/signal.ts";

function signalOf(count, timeOf, valueAt = (i) => i) {
  const signal = new Signal({ kind: "number", type: "double" });
  for (let i = 0; i < count; i++) signal.push(timeOf(i), valueAt(i));
  return signal;
}

describe("the rows of a table", () => {
  it("give each sample once, with two at one time on two rows, and hold no member that has gone", async () => {
    const [a, b] = [signalOf(3, (i) => [1, 2, 2][i]), signalOf(2, (i) => [2, 5][i])];
    a.absent(4);
    const table = new MergedRows([a, b]);
    await table.catchUp();
    expect(table.rows(0, 10).map(({ timeUs, samples }) => [timeUs, ...samples])).toEqual([
      [1, 0, -1],
      [2, 1, 0],
      [2, 2, 0],
      [5, -1, 1],
    ]);
    expect([0, 1, 2, 4, Infinity].map((timeUs) => table.rowAt(timeUs))).toEqual([-1, 0, 2, 2, 3]);
  });

  it("are the same when samples came late and in parts as when they were all there", async () => {
    const arrivals = fc.array(fc.tuple(fc.nat(1), fc.nat(30_000)), { maxLength: 6 });
    await fc.assert(
      fc.asyncProperty(arrivals, fc.nat(9000), async (late, first) => {
        const signals = [signalOf(6000, (i) => i * 4), signalOf(4000, (i) => i * 6)];
        const grown = new MergedRows(signals);
        for (const [which, timeUs] of late) {
          await grown.catchUp();
          signals[which].push(timeUs, -1);
          signals[which].settle();
        }
        const whole = new MergedRows(signals);
        await Promise.all([grown.catchUp(), whole.catchUp()]);
        expect([grown.total, grown.rowAt(first * 3), grown.rows(first, 3)]).toEqual([
          whole.total,
          whole.rowAt(first * 3),
          whole.rows(0, first + 3).slice(first),
        ]);
      }),
      { numRuns: 30 },
    );
  });
});

it("thins a million noisy pairs without losing the one outlier", async () => {
  const x = signalOf(
    1e6,
    (i) => i,
    (i) => Math.sin(i),
  );
  const y = signalOf(
    1e6,
    (i) => i,
    (i) => (i === 777_777 ? 50 : Math.cos(i * 1.7)),
  );
  const { count, ys, timesUs, scattered } = await heldPairs(x, y, { fromUs: 0, toUs: 1e6 });
  expect([count, scattered, ys.length < 20_000, timesUs[ys.indexOf(50)]]).toEqual([1e6, true, true, 777_777]);
});

it.each([
  ["Error at frc.robot.Arm.periodic: CAN timeout", "error"],
  ["Unhandled exception: java.lang.NullPointerException", "error"],
  ["[phoenix] CAN frame failed", "error"],
  ["Warning at edu.wpi.first.DriverStation: an error may follow", "warning"],
  ["CommandScheduler loop overrun", "warning"],
  ["heading error: 0.02", "info"],
  ["error = -3", "info"],
  ["positionError=0.4", "info"],
  ["Self test: 0 errors", "info"],
])("takes the console line %j as %s", (text, level) => {
  expect(levelOf(text)).toBe(level);
});
