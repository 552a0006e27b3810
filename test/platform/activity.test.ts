import { expect, it } from "vitest";
import { ARRIVALS, PICTURES, READS, watchActivity } from "../../src/platform/activity.ts";

it("background work waits briefly after a read, past a robot's period after its message, and longest in a pan", () => {
  const counts = new Int32Array(3);
  const waitMs = watchActivity(counts);
  expect(waitMs()).toBe(0);
  counts[READS]++;
  expect([waitMs(), waitMs()]).toEqual([15, 0]);
  counts[READS]++;
  counts[ARRIVALS]++;
  expect([waitMs(), waitMs()]).toEqual([150, 0]);
  expect(watchActivity(counts)()).toBe(150);
  counts[PICTURES]++;
  expect([waitMs(), waitMs()]).toEqual([300, 0]);
});
