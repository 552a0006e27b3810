import { z } from "zod";
import { decimate } from "../../analysis/decimate.ts";
import { isFormula, signalsOf } from "../../analysis/query.ts";
import { shortened, valueText } from "../../analysis/value-text.ts";
import type { Shape } from "../../decoders/contract.ts";
import type { LinkHistory } from "../../log/link-history.ts";
import { leafFacts, type Member } from "../../recording/members/catalog.ts";
import { type HeldSample, heldIn, type Recording } from "../../recording/recording.ts";
import type { Signal } from "../../recording/signal.ts";
import { listChannels } from "../channel-list.ts";
import { linkOf } from "../on-screen.ts";
import type { HeldValue, TimeRange, TraceData } from "../protocol/index.ts";
import { pathsParams, type RouteFile, rangeParams, sourceParams, unavailable } from "../route.ts";

/** A log starts its channels in any order, so more leaves are looked up than were asked for. */
const MOST_SORTED = 2000;
let natural: Intl.Collator | undefined;

function byChannel(a: Member, b: Member): number {
  natural ??= new Intl.Collator("en", { numeric: true });
  return natural.compare(a.parts[0].decoding.channel.name, b.parts[0].decoding.channel.name);
}

function traceOf(link: LinkHistory, signal: Signal, range: TimeRange, pixels: number): TraceData {
  const { times, values } = decimate(signal, link, range, pixels);
  const trace = { ...signal.facts, times, values, count: signal.length };
  if (!signal.isText) return trace;
  // Only the texts in view are sent, in the order in which the log first had them.
  const used = [...new Set(values)].filter((index) => index >= 0).sort((a, b) => a - b);
  const renumbered = new Map(used.map((index, i) => [index, i]));
  const texts = used.map((index) => shortened(signal.texts[index], 200));
  return { ...trace, values: trace.values.map((index) => renumbered.get(index) ?? Number.NaN), texts };
}

function toHeldValue(held: HeldSample | Error | undefined, shape: Shape | undefined, atUs: number): HeldValue | null {
  if (held === undefined) return null;
  if (held instanceof Error) return { text: `⚠ ${held.message}`, timeUs: atUs };
  const isNumeric = ["number", "bigint", "boolean"].includes(typeof held.value);
  return {
    text: valueText(held.value, shape),
    number: isNumeric ? Number(held.value) : undefined,
    timeUs: held.timeUs,
  };
}

async function valuesOf(recording: Recording, paths: string[], atUs = Infinity): Promise<(HeldValue | null)[]> {
  const members = await Promise.all(
    paths.map((path) => (isFormula(path) ? undefined : recording.catalog.findAnyPrefix(path))),
  );
  const samples = await recording.valuesAt(
    members.filter((member) => member !== undefined),
    atUs,
  );
  const formulas = await signalsOf(recording, paths.filter(isFormula));
  return paths.map((path, i) => {
    const member = members[i];
    if (member) return toHeldValue(samples.shift(), leafFacts(member) ?? member.parts[0].shape, atUs);
    const signal = isFormula(path) ? formulas.shift() : undefined;
    return !signal || signal instanceof Error ? null : toHeldValue(heldIn(signal, atUs), signal.facts, atUs);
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
      const { recording } = sources.get(source);
      const signals = await signalsOf(recording, paths);
      const width = Math.max(1, Math.ceil(pixels));
      const links = await Promise.all(paths.map((path) => linkOf(recording, path)));
      return signals.map((signal, i) =>
        signal instanceof Error ? unavailable(signal) : traceOf(links[i], signal, range, width),
      );
    },
  },
  values: {
    params: pathsParams.extend({ timeUs: z.number().optional() }),
    forViewers: true,
    handle: ({ source, paths, timeUs }) => valuesOf(sources.get(source).recording, paths, timeUs),
  },
});

export default routes;
