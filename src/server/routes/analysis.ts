import { z } from "zod";
import { asNumbers } from "../../analysis/as-numbers.ts";
import { findSpans, spansWhen } from "../../analysis/conditions.ts";
import { meanByTime, spreadOf, statsOfSignal } from "../../analysis/distribution.ts";
import { FUNCTIONS, signatureOf } from "../../analysis/formula/functions.ts";
import { FormulaError } from "../../analysis/formula/parser.ts";
import { matchInfo } from "../../analysis/match-info.ts";
import { AbsentError, asFormula, signalsOf } from "../../analysis/query.ts";
import { isOf2027, opModes, ROBOT_MODES, robotModes, spansInMode } from "../../analysis/robot-modes.ts";
import { countBelow, countUpTo } from "../../platform/search.ts";
import { ALL_TIME, endingAt, intersect } from "../../platform/spans.ts";
import type { Signal } from "../../recording/signal.ts";
import type { Distribution, MatchTimeline, Result, TimeRange } from "../protocol/index.ts";
import { pathsParams, type RouteFile, rangeParams, sourceParams, unavailable } from "../route.ts";
import type { Source } from "../source.ts";

const rangeOf = (source: Source): TimeRange => source.status.range ?? { fromUs: 0, toUs: 0 };

async function timelineOf(source: Source): Promise<MatchTimeline> {
  const modes = endingAt(await robotModes(source.recording), rangeOf(source).toUs);
  const { event, match, alliance, wallClockUs } = await matchInfo(source.recording);
  const title = [event, match].filter(Boolean).join(" ") || undefined;
  return {
    modes,
    opModes: endingAt(await opModes(source.recording), rangeOf(source).toUs),
    countsFromBoot: isOf2027(source.recording),
    title,
    alliance,
    wallClockUs,
    enabledAtUs: spansInMode(modes, "enabled")[0]?.fromUs,
  };
}

function distributionOf(source: Source, signal: Signal, spans: readonly TimeRange[]): Distribution {
  const { count, min, max, mean } = statsOfSignal(signal, spans);
  const byTime = meanByTime(signal, spans, rangeOf(source));
  return {
    ...signal.facts,
    count,
    min: min?.toString(),
    max: max?.toString(),
    mean: mean ?? undefined,
    meanByTime: byTime,
    ...spreadOf(signal, spans),
  };
}

async function checkFormula({ recording }: Source, formula: string): Promise<Result<"checkFormula">> {
  const whole = asFormula(formula);
  const [error] = await signalsOf(recording, [whole]);
  if (!(error instanceof Error)) return null;
  const place = error instanceof FormulaError ? error : error instanceof AbsentError ? error.place : undefined;
  const added = whole.length - formula.length;
  const message = error instanceof FormulaError ? error.reason : error.message;
  return { message, from: place ? place.from - added : 0, to: place ? place.to - added : formula.length };
}

function nearestSampleUs({ times, length }: Signal, timeUs: number, direction: 1 | -1): number[] {
  const index = direction > 0 ? countUpTo(times, timeUs, length) : countBelow(times, timeUs, length) - 1;
  return index >= 0 && index < length ? [times[index]] : [];
}

const routes: RouteFile = ({ sources }) => ({
  timeline: { params: sourceParams, forViewers: true, handle: ({ source }) => timelineOf(sources.get(source)) },
  statistics: {
    params: pathsParams.extend({ range: rangeParams.optional(), mode: z.enum(["enabled", ...ROBOT_MODES]).optional() }),
    forViewers: true,
    async handle({ source: id, paths, range, mode }) {
      const source = sources.get(id);
      const inMode = mode ? await spansWhen(source.recording, mode) : ALL_TIME;
      // A range includes its end, and a span does not.
      const spans = range ? intersect(inMode, [{ fromUs: range.fromUs, toUs: Math.floor(range.toUs) + 0.5 }]) : inMode;
      const signals = await signalsOf(source.recording, paths);
      return signals.map((signal) =>
        signal instanceof Error ? unavailable(signal) : distributionOf(source, asNumbers(signal), spans),
      );
    },
  },
  find: {
    params: sourceParams.extend({ condition: z.string() }),
    forViewers: true,
    handle({ source: id, condition }) {
      const source = sources.get(id);
      return findSpans(source.recording, condition).then((spans) => endingAt(spans, rangeOf(source).toUs), unavailable);
    },
  },
  checkFormula: {
    params: sourceParams.extend({ formula: z.string() }),
    forViewers: true,
    handle: ({ source, formula }) => checkFormula(sources.get(source), formula),
  },
  formulaFunctions: {
    params: z.null(),
    forViewers: true,
    handle: () =>
      [...FUNCTIONS].map(([name, known]) => ({
        name,
        signature: signatureOf(name, known),
        description: known.description,
      })),
  },
  step: {
    params: pathsParams.extend({ timeUs: z.number(), direction: z.literal([1, -1]) }),
    forViewers: true,
    async handle({ source, paths, timeUs, direction }) {
      const signals = await signalsOf(sources.get(source).recording, paths);
      const times = signals.flatMap((signal) =>
        signal instanceof Error ? [] : nearestSampleUs(signal, timeUs, direction),
      );
      return times.length === 0 ? null : (direction > 0 ? Math.min : Math.max)(...times);
    },
  },
});

export default routes;
