// One signal against another.

import { z } from "zod";
import { asNumbers } from "../../analysis/as-numbers.ts";
import { heldPairs } from "../../analysis/held-pairs.ts";
import { signalsOf } from "../../analysis/query.ts";
import { countUpTo } from "../../platform/search.ts";
import type { Signal } from "../../recording/signal.ts";
import type {} from "../protocol/workbench.ts";
import { type RouteFile, rangeParams, sourceParams, unavailable } from "../route.ts";

/** Whether a signal is a number all the way from one time to another. */
function lasts(signal: Signal, fromUs: number, toUs: number): boolean {
  const { times, values, length } = signal;
  for (let i = Math.max(countUpTo(times, fromUs, length) - 1, 0); i < length && times[i] < toUs; i++) {
    if (!Number.isFinite(values[i])) return false;
    if (signal.isUnbroken) continue;
    const [startUs, endUs] = [Math.max(times[i], fromUs), Math.min(i + 1 < length ? times[i + 1] : toUs, toUs)];
    const isHeld = signal.heldSpans(i).some((span) => span.fromUs <= startUs && span.toUs >= endUs);
    if (endUs > startUs && !isHeld) return false;
  }
  return true;
}

const routes: RouteFile = ({ sources }) => ({
  pairs: {
    params: sourceParams.extend({ x: z.string(), y: z.string(), range: rangeParams }),
    forViewers: true,
    async handle({ source, x, y, range }) {
      const signals = await signalsOf(sources.get(source).recording, [x, y]);
      const [across, up] = signals.map((signal) => (signal instanceof Error ? signal : asNumbers(signal)));
      if (across instanceof Error) return unavailable(across);
      if (up instanceof Error) return unavailable(up);
      if (across.isText || up.isText) return unavailable(new Error(`${across.isText ? x : y} is text, not a number`));
      const pairs = await heldPairs(across, up, range);
      const { timesUs, scattered } = pairs;
      const isBreak = (i: number) => i > 0 && ![across, up].every((each) => lasts(each, timesUs[i - 1], timesUs[i]));
      const breaks = scattered ? [] : [...timesUs.keys()].filter(isBreak);
      return { ...pairs, breaks, xUnit: across.facts.unit, yUnit: up.facts.unit };
    },
  },
});

export default routes;
