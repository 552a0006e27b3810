// A channel that had several types is text, which can show them all. Where numbers are needed, its numbers are used.
import type { Signal } from "../recording/signal.ts";
import { type Moment, PointwiseStage, type Stage } from "./formula/stages.ts";

export type TextCensus = Pick<Signal, "numbersAmongText" | "length">;

export const isMostlyNumbers = ({ numbersAmongText, length }: TextCensus): boolean =>
  numbersAmongText > 0 && 2 * numbersAmongText >= length;

/** Reads a text signal that is an input of a stage. */
export const numberAmongText =
  (signal: Signal, slot: number) =>
  (moment: Moment): number => {
    const value = signal.exactValues[moment.values[slot]];
    moment.isVoid ||= typeof value === "string";
    return Number(value);
  };

const stages = new WeakMap<Signal, Stage>();

/** The same signal, unless it has numbers among its text: then those alone, with no value while it is text. */
export function asNumbers(signal: Signal): Signal {
  if (signal.numbersAmongText === 0) return signal;
  const stage =
    stages.get(signal) ?? new PointwiseStage([signal], { ...signal.facts, kind: "number" }, numberAmongText(signal, 0));
  stages.set(signal, stage);
  stage.update();
  return stage.output;
}
