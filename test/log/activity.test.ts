import { expect, it } from "vitest";
import { ARRIVALS, READS, watchActivity } from "../../src/log/activity.ts";

it("background work waits briefly after a read, and past a robot's period after its message", () => {
  const counts = new Int32Array(2);
  const waitMs = watchActivity(counts);
  expect(waitMs()).toBe(0);
  counts[READS]++;
  expect([waitMs(), waitMs()]).toEqual([15, 0]);
  counts[READS]++;
  counts[ARRIVALS]++;
  expect([waitMs(), waitMs()]).toEqual([150, 0]);
  expect(watchActivity(counts)()).toBe(150);
});
