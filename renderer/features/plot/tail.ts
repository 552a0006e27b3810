// Following a robot, only the end of a trace changes from one frame to the next.
import type { Params, TraceData, Unavailable } from "../../../src/server/protocol/index.ts";
import { countUpTo } from "./draw.ts";

/** The same question, for only the pixels from a time on. Nothing if that is all of them. */
export function tailOf(question: Params<"traces">, fromUs: number): Params<"traces"> | undefined {
  const { range, pixels } = question;
  const pixelUs = (range.toUs - range.fromUs) / pixels;
  const skipped = Math.min(Math.floor((fromUs - range.fromUs) / pixelUs), pixels - 1);
  if (skipped < 1) return undefined;
  return { ...question, range: { ...range, fromUs: range.fromUs + skipped * pixelUs }, pixels: pixels - skipped };
}

/** A trace of numbers, with all after a time replaced by a newer tail's. */
export function withTail(
  old: TraceData | Unavailable | undefined,
  tail: TraceData | Unavailable,
  fromUs: number,
): TraceData | Unavailable {
  if (!old || "error" in old || "error" in tail || tail.texts) return tail;
  const [kept, skipped] = [countUpTo(old.times, fromUs), countUpTo(tail.times, fromUs)];
  const joined = (column: "times" | "values") => {
    const whole = new Float64Array(kept + tail.times.length - skipped);
    whole.set(old[column].subarray(0, kept));
    whole.set(tail[column].subarray(skipped), kept);
    return whole;
  };
  return { ...tail, times: joined("times"), values: joined("values") };
}
