import { isGlob } from "../../platform/glob.ts";
import type { Recording } from "../../recording/recording.ts";
import { isTrue } from "../formula/functions.ts";
import { parseFormula, pathNodes, quotePath } from "../formula/parser.ts";
import { AbsentError, asFormula, pathsIn, signalsOf } from "../query.ts";
import { duration, type Occurrence, type Rule } from "./rule.ts";
import type { TeamRules } from "./team-rules.ts";

const MAX_MATCHES = 500;

/** A formula with a glob in it is one formula for each signal that matches. */
async function instancesOf({ catalog }: Recording, formula: string): Promise<{ formula: string; path: string }[]> {
  const nodes = pathNodes(parseFormula(formula));
  const glob = nodes.find(({ text }) => isGlob(text))?.text;
  if (glob === undefined) return [{ formula, path: nodes[0]?.text ?? formula }];
  const places = nodes.filter(({ text }) => text === glob).reverse();
  return (await catalog.expandAnyPrefix(glob, MAX_MATCHES)).map(({ path }) => ({
    formula: places.reduce((text, { from, to }) => text.slice(0, from) + quotePath(path) + text.slice(to), formula),
    path,
  }));
}

export const formulaRule = (rule: TeamRules["rules"][number]): Rule => ({
  name: rule.name,
  needs: `the signals of ${rule.when}`,
  advice: `This is your team's own rule: ${rule.when}`,
  async check(evidence) {
    const instances = await instancesOf(evidence.recording, asFormula(rule.when));
    const signals = await signalsOf(
      evidence.recording,
      instances.map(({ formula }) => formula),
    );
    if (signals.every((signal) => signal instanceof AbsentError || (!(signal instanceof Error) && signal.length === 0)))
      return undefined;
    return instances.flatMap(({ formula, path }, i) => {
      const signal = signals[i];
      if (signal instanceof AbsentError) return [];
      if (signal instanceof Error) throw signal;
      if (signal.isText) throw new Error("it gives text, not true or false");
      const what =
        rule.message === undefined
          ? formula.slice(1).trim()
          : `${rule.message}${instances.length > 1 ? ` (${path})` : ""}`;
      return evidence
        .spans({ path, signal, isSet: isTrue, isDerived: true })
        .filter(({ fromUs, toUs }) => toUs - fromUs >= Math.round(rule.for * 1e6))
        .map(
          (span): Occurrence => ({
            ...span,
            severity: rule.severity,
            path,
            evidence: pathsIn(formula),
            key: path,
            message: `${what}, for ${duration(span)}`,
            size: span.toUs - span.fromUs,
          }),
        );
    });
  },
});
