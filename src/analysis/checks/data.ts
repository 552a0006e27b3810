// What is wrong with the data itself.

import type { Leaf } from "../../decoders/contract.ts";
import type { TimeRange } from "../../platform/spans.ts";
import { leafFacts, type Member } from "../../recording/members/catalog.ts";
import type { Sink } from "../../recording/read/decoding-step.ts";
import type { Decoding, Recording } from "../../recording/recording.ts";
import { moment } from "./evidence.ts";
import type { Occurrence, Rule, Severity } from "./rule.ts";

const KEPT_SPANS = 100;
/** A signal that comes back from NaN this often uses it to say "no value", as vision code does with no target. */
const HABITUAL = 5;

class NanWatch implements Sink {
  readonly spans: TimeRange[] = [];
  readonly leaf: Member;
  readonly decodings: Decoding[];
  readTo = 0;
  #wasNumber = false;
  #open?: TimeRange;

  constructor(leaf: Member, decodings: Decoding[]) {
    this.decodings = decodings;
    this.leaf = leaf;
  }

  push(timeUs: number, value: Leaf): void {
    const isNumber = !Number.isNaN(value);
    if (isNumber === this.#wasNumber) return;
    this.#wasNumber = isNumber;
    if (this.#open) this.#open.toUs = Math.max(timeUs, this.#open.fromUs);
    this.#open = isNumber ? undefined : { fromUs: timeUs, toUs: Infinity };
    if (this.#open && this.spans.length < KEPT_SPANS) this.spans.push(this.#open);
  }
}

/** Live, each look reads only what is new. */
const watches = new WeakMap<Recording, { revision: number; byPath: Map<string, NanWatch> }>();

async function watchForNan(recording: Recording): Promise<NanWatch[]> {
  const to = recording.position;
  let known = watches.get(recording);
  if (known?.revision !== recording.channelsRevision) {
    const revision = recording.channelsRevision;
    const leaves = (await recording.catalog.expand("**")).filter((leaf) => leafFacts(leaf)?.kind === "number");
    const watchOf = (leaf: Member): NanWatch => {
      const old = known?.byPath.get(leaf.path);
      const decodings = leaf.parts.map(({ channel }) => recording.decoding(channel));
      return old && decodings.every((decoding, i) => decoding === old.decodings[i])
        ? old
        : new NanWatch(leaf, decodings);
    };
    known = { revision, byPath: new Map(leaves.map((leaf) => [leaf.path, watchOf(leaf)])) };
    watches.set(recording, known);
  }
  const all = [...known.byPath.values()];
  for (const from of new Set(all.map(({ readTo }) => readTo).filter((readTo) => readTo < to))) {
    const behind = all.filter(({ readTo }) => readTo === from);
    await recording.stream(
      behind.flatMap((sink) => sink.leaf.parts.map((part) => ({ ...part, sink }))),
      { from, to },
    );
    for (const watch of behind) watch.readTo = to;
  }
  return all.filter(({ leaf }) => leaf.parts.some(({ channel }) => channel.count > 0));
}

export const notANumber: Rule = {
  name: "nan",
  needs: "a signal of floating-point numbers",
  async check(evidence) {
    const { recording, range } = evidence;
    evidence.reliesOn(recording.link.gaps);
    const all = await watchForNan(recording);
    if (all.length === 0) return undefined;
    return all.flatMap(({ leaf: { path, parts }, spans }) =>
      spans.map(
        ({ fromUs, toUs }): Occurrence => ({
          fromUs,
          toUs: toUs < Infinity ? toUs : Math.max(fromUs, range.toUs),
          severity: spans.length >= HABITUAL ? "info" : "warning",
          path,
          key: parts[0].channel.name,
          message: `${path} turned NaN${toUs < Infinity ? "" : ", and stayed so"}`,
          size: toUs - fromUs,
        }),
      ),
    );
  },
};

/** Odd timestamps lose nothing, so they are no damage. */
const HARMLESS = new Set(["negative", "stray", "order", "schema", "version"]);

export const logDamage: Rule = {
  name: "log-damage",
  needs: "a log",
  async check({ recording, range, isEnabledAt }) {
    await recording.findBadPayloads();
    const ofLog = recording.warnings
      .filter(({ kind }) => !HARMLESS.has(kind))
      .map(({ kind, message }): Occurrence => {
        const isEnd = kind === "cut" || kind === "zeros";
        const lostPower = isEnd && isEnabledAt(range.toUs);
        const severity: Severity = lostPower ? "error" : kind === "unstarted" ? "info" : "warning";
        const text = lostPower ? `${message}. The robot was enabled, so it may have lost power` : message;
        return { ...(isEnd ? moment(range.toUs) : range), severity, path: null, key: kind, message: text };
      });
    const ofChannels = recording.channels.flatMap((channel): Occurrence[] => {
      if (channel.count === 0) return [];
      const { problem, firstFailureUs } = recording.decoding(channel);
      const span = { fromUs: firstFailureUs ?? channel.firstUs, toUs: channel.lastUs };
      return problem
        ? [{ ...span, severity: "info", path: channel.name, key: problem, message: `${channel.name}: ${problem}` }]
        : [];
    });
    return [...ofLog, ...ofChannels];
  },
};
