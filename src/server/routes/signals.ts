import { z } from "zod";
import { asNumbers, isMostlyNumbers } from "../../analysis/as-numbers.ts";
import { decimate } from "../../analysis/decimate.ts";
import { isFormula, signalsOf } from "../../analysis/query.ts";
import { shortened, valueText } from "../../analysis/value-text.ts";
import type { Shape } from "../../decoders/contract.ts";
import { activity, PICTURES } from "../../platform/activity.ts";
import { leafFacts, type Member } from "../../recording/members/catalog.ts";
import type { HeldSample } from "../../recording/recording.ts";
import type { Signal } from "../../recording/signal.ts";
import { listChannels } from "../channel-list.ts";
import type { HeldValue, TimeRange, TraceData } from "../protocol/index.ts";
import { pathsParams, type RouteFile, rangeParams, sourceParams, unavailable } from "../route.ts";
import type { Source } from "../source.ts";

/** A log starts its channels in any order, so more leaves are looked up than were asked for. */
const MOST_SORTED = 2000;
let natural: Intl.Collator | undefined;

function byChannel(a: Member, b: Member): number {
  natural ??= new Intl.Collator("en", { numeric: true });
  return natural.compare(a.parts[0].channel.name, b.parts[0].channel.name);
}

function traceOf(given: Signal, range: TimeRange, pixels: number): TraceData {
  const signal = isMostlyNumbers(given) ? asNumbers(given) : given;
  const { times, values } = decimate(signal, range, pixels);
  const trace = { ...signal.facts, times, values, count: signal.length };
  if (!signal.isText) return trace;
  // Only the texts in view are sent, in the order in which the log first had them.
  const used = [...new Set(values)].filter((index) => index >= 0).sort((a, b) => a - b);
  const renumbered = new Map(used.map((index, i) => [index, i]));
  const texts = used.map((index) => shortened(signal.texts[index], 200));
  return { ...trace, values: trace.values.map((index) => renumbered.get(index) ?? Number.NaN), texts };
}

function toHeldValue(held: HeldSample | undefined, shape: Shape | undefined): HeldValue | null {
  if (held === undefined) return null;
  if (held.value instanceof Error) return { text: `⚠ ${held.value.message}`, timeUs: held.timeUs };
  const isNumeric = ["number", "bigint", "boolean"].includes(typeof held.value);
  return {
    text: valueText(held.value, shape),
    number: isNumeric ? Number(held.value) : undefined,
    timeUs: held.timeUs,
  };
}

async function valuesOf(source: Source, paths: string[], atUs?: number): Promise<(HeldValue | null)[]> {
  const { recording } = source;
  const members = await Promise.all(
    paths.map((path) => (isFormula(path) ? undefined : recording.catalog.findAnyPrefix(path))),
  );
  const samples = await source.valuesAt(
    members.filter((member) => member !== undefined),
    atUs,
  );
  const formulas = await signalsOf(recording, paths.filter(isFormula), atUs ?? source.presentUs);
  return paths.map((path, i) => {
    const member = members[i];
    if (member) return toHeldValue(samples.shift(), leafFacts(member) ?? member.parts[0].shape);
    const signal = isFormula(path) ? formulas.shift() : undefined;
    return !signal || signal instanceof Error ? null : toHeldValue(source.heldIn(signal, atUs), signal.facts);
  });
}

const routes: RouteFile = ({ sources }) => ({
  channels: {
    params: sourceParams,
    forViewers: true,
    handle: ({ source }) => listChannels(sources.get(source).recording),
  },
  expand: {
    params: sourceParams.extend({ pattern: z.string(), limit: z.number().min(1).max(100_000) }),
    forViewers: true,
    async handle({ source, pattern, limit }) {
      if (isFormula(pattern)) return [pattern];
      const leaves = await sources.get(source).recording.catalog.expandAnyPrefix(pattern, Math.max(limit, MOST_SORTED));
      return leaves
        .sort(byChannel)
        .slice(0, limit)
        .map(({ path }) => path);
    },
  },
  traces: {
    params: pathsParams.extend({ range: rangeParams, pixels: z.number().min(0).max(20_000) }),
    forViewers: true,
    async handle({ source, paths, range, pixels }) {
      // On two cores, building the cache would take the one that draws.
      activity[PICTURES]++;
      const { recording } = sources.get(source);
      const signals = await signalsOf(recording, paths, range.fromUs);
      const width = Math.max(1, Math.ceil(pixels));
      return signals.map((signal) => (signal instanceof Error ? unavailable(signal) : traceOf(signal, range, width)));
    },
  },
  values: {
    params: pathsParams.extend({ timeUs: z.number().optional() }),
    forViewers: true,
    handle: ({ source, paths, timeUs }) => valuesOf(sources.get(source), paths, timeUs),
  },
});

export default routes;
