import { messageOf } from "../../decoders/errors.ts";
import type { TimeRange } from "../../platform/spans.ts";
import type { Recording } from "../../recording/recording.ts";
import { canErrors, canSaturation, deviceFault } from "./can.ts";
import { alert, exception, joystick } from "./console.ts";
import { logDamage, notANumber } from "./data.ts";
import { Evidence } from "./evidence.ts";
import { formulaRule } from "./formula-rule.ts";
import { batterySag, brownout } from "./power.ts";
import { type Occurrence, type Rule, rankOf, type Severity } from "./rule.ts";
import type { TeamRules } from "./team-rules.ts";
import { driverStation, gap, loopOverrun, restart } from "./timing.ts";

/** Among findings of one severity, those of an earlier rule come first. */
const RULES = [
  brownout,
  exception,
  restart,
  driverStation,
  canErrors,
  batterySag,
  canSaturation,
  deviceFault,
  gap,
  loopOverrun,
  notANumber,
  alert,
  joystick,
  logDamage,
];

/** Repeats closer than this are one occurrence, such as the members of one pose turning NaN. */
const SAME_MOMENT_US = 100_000;
const MAX_FINDINGS_PER_RULE = 25;
const MAX_OCCURRENCES = 200;

/** Its range runs from the first occurrence to the last. */
export interface Finding extends TimeRange {
  rule: string;
  severity: Severity;
  path: string | null;
  message: string;
  /** The worst first, then the others in time order. */
  occurrences: TimeRange[];
}

export interface PitReport {
  /** The most serious first. */
  findings: Finding[];
  /** Rules that had nothing to look at. */
  unchecked: { rule: string; needs: string }[];
  /** Rules that could not see their signals for a part of the match, and for which. */
  unseen: { rule: string; spans: TimeRange[] }[];
  /** Rules that saw the whole match, and found nothing. */
  passed: string[];
}

const isWorse = (a: Occurrence, b: Occurrence): boolean =>
  a.severity === b.severity ? (a.size ?? 0) > (b.size ?? 0) : rankOf(a.severity) > rankOf(b.severity);

function merged(rule: string, repeats: Occurrence[]): Finding {
  const worst = repeats.reduce((a, b) => (isWorse(b, a) ? b : a));
  const spans: TimeRange[] = [];
  for (const { fromUs, toUs } of repeats.toSorted((a, b) => a.fromUs - b.fromUs)) {
    const last = spans.at(-1);
    if (last && fromUs - last.toUs < SAME_MOMENT_US) last.toUs = Math.max(last.toUs, toUs);
    else spans.push({ fromUs, toUs });
  }
  const others = spans.filter(({ fromUs, toUs }) => worst.fromUs < fromUs || worst.fromUs > toUs);
  const times = worst.size === undefined ? `${spans.length} times` : `the worst of ${spans.length}`;
  return {
    rule,
    severity: worst.severity,
    fromUs: spans[0].fromUs,
    toUs: spans[spans.length - 1].toUs,
    path: worst.path,
    message: spans.length > 1 ? `${worst.message} (${times})` : worst.message,
    occurrences: [{ fromUs: worst.fromUs, toUs: worst.toUs }, ...others.slice(0, MAX_OCCURRENCES)],
  };
}

function findingsOf(rule: string, occurrences: Occurrence[]): Finding[] {
  const groups = new Map<string | undefined, Occurrence[]>();
  for (const occurrence of occurrences) {
    const group = groups.get(occurrence.key) ?? [];
    groups.set(occurrence.key, group);
    group.push(occurrence);
  }
  const findings = [...groups.values()].map((group) => merged(rule, group));
  findings.sort((a, b) => rankOf(b.severity) - rankOf(a.severity) || a.fromUs - b.fromUs);
  const [next, ...rest] = findings.splice(MAX_FINDINGS_PER_RULE);
  return next
    ? [...findings, { ...next, message: `${next.message}, and ${rest.length} more findings of this rule` }]
    : findings;
}

/** Looks for what usually goes wrong in a match. Calls for one recording must not overlap. */
export async function pitCheck(recording: Recording, teamRules: TeamRules["rules"] = []): Promise<PitReport> {
  const evidence = await Evidence.of(recording);
  const report: PitReport = { findings: [], unchecked: [], unseen: [], passed: [] };
  const rules: Rule[] = [...teamRules.map(formulaRule), ...RULES];
  for (const rule of rules) {
    const found = await rule.check(evidence).catch((error): Occurrence[] => {
      const message = `This rule could not be checked: ${messageOf(error)}`;
      return [{ ...evidence.range, severity: "error", path: null, message }];
    });
    const { spans, sawLittle } = evidence.takeUnseen();
    if (found && spans.length > 0) report.unseen.push({ rule: rule.name, spans });
    if (!found || (found.length === 0 && sawLittle)) report.unchecked.push({ rule: rule.name, needs: rule.needs });
    else if (found.length > 0) report.findings.push(...findingsOf(rule.name, found));
    else if (spans.length === 0) report.passed.push(rule.name);
  }
  report.findings.sort((a, b) => rankOf(b.severity) - rankOf(a.severity));
  return report;
}
