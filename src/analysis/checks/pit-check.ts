import { messageOf } from "../../decoders/errors.ts";
import type { TimeRange } from "../../platform/spans.ts";
import type { Recording } from "../../recording/recording.ts";
import type { TeamRobot } from "../roles/team-robot.ts";
import { foundOnlyAlone } from "./alone.ts";
import { Evidence } from "./evidence.ts";
import { formulaRule } from "./formula-rule.ts";
import { groupedBy, type Occurrence, type Rule, rankOf, type Severity } from "./rule.ts";
import { alert } from "./rules/alert.ts";
import { batteryLow } from "./rules/battery-low.ts";
import { batterySag } from "./rules/battery-sag.ts";
import { brownout } from "./rules/brownout.ts";
import { canErrors } from "./rules/can-errors.ts";
import { canSaturation } from "./rules/can-saturation.ts";
import { deviceFault } from "./rules/device-fault.ts";
import { deviceLost } from "./rules/device-lost.ts";
import { dsContact } from "./rules/ds-contact.ts";
import { emergencyStop } from "./rules/emergency-stop.ts";
import { exception } from "./rules/exception.ts";
import { gap } from "./rules/gap.ts";
import { joystick } from "./rules/joystick.ts";
import { logDamage } from "./rules/log-damage.ts";
import { loopOverrun } from "./rules/loop-overrun.ts";
import { notANumber } from "./rules/nan.ts";
import { restart } from "./rules/restart.ts";
import type { TeamRules } from "./team-rules.ts";

/** Among findings of one severity, those of an earlier rule come first. */
const RULES = [
  brownout,
  exception,
  dsContact,
  restart,
  emergencyStop,
  batteryLow,
  deviceLost,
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
const MAX_EVIDENCE = 12;

/** Its range runs from the first occurrence to the last. */
export interface Finding extends TimeRange {
  rule: string;
  /** Tells a rule's findings apart, such as by their device, and is the same from match to match. */
  subject?: string;
  severity: Severity;
  path: string | null;
  message: string;
  /** The paths that show it, `path` first. */
  evidence: string[];
  /** In a line, what to look at. */
  advice: string;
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

function merged(rule: Rule, repeats: Occurrence[]): Finding {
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
    rule: rule.name,
    subject: worst.key,
    severity: worst.severity,
    fromUs: spans[0].fromUs,
    toUs: spans[spans.length - 1].toUs,
    path: worst.path,
    message: spans.length > 1 && !worst.isSummary ? `${worst.message} (${times})` : worst.message,
    evidence: [...new Set([worst.path ?? [], worst.evidence ?? []].flat())].slice(0, MAX_EVIDENCE),
    advice: worst.advice ?? rule.advice,
    occurrences: [{ fromUs: worst.fromUs, toUs: worst.toUs }, ...others.slice(0, MAX_OCCURRENCES)],
  };
}

function findingsOf(rule: Rule, occurrences: Occurrence[]): Finding[] {
  const findings = groupedBy(occurrences, ({ key }) => key)
    .map((group) => ({ finding: merged(rule, group), order: group[0].order ?? 0 }))
    .sort(
      (a, b) =>
        rankOf(b.finding.severity) - rankOf(a.finding.severity) ||
        a.order - b.order ||
        a.finding.fromUs - b.finding.fromUs,
    )
    .map(({ finding }) => finding);
  const [next, ...rest] = findings.splice(MAX_FINDINGS_PER_RULE);
  return next
    ? [...findings, { ...next, message: `${next.message}, and ${rest.length} more findings of this rule` }]
    : findings;
}

/** Looks for what usually goes wrong in a match. Calls for one recording must not overlap. */
export async function pitCheck(
  recording: Recording,
  teamRules: TeamRules["rules"] = [],
  robot?: TeamRobot,
): Promise<PitReport> {
  return reportOn(await Evidence.of(recording, robot), teamRules);
}

export async function reportOn(evidence: Evidence, teamRules: TeamRules["rules"]): Promise<PitReport> {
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
    else if (found.length > 0) report.findings.push(...findingsOf(rule, found));
    else if (spans.length === 0) report.passed.push(rule.name);
  }
  const checkAlone = async (log: Recording) => (await pitCheck(log, teamRules, evidence.roles.robot)).findings;
  const more = await foundOnlyAlone(evidence, report.findings, checkAlone);
  const isStillQuiet = (rule: string): boolean => !more.some((finding) => finding.rule === rule);
  report.findings.push(...more);
  report.passed = report.passed.filter(isStillQuiet);
  report.unchecked = report.unchecked.filter(({ rule }) => isStillQuiet(rule));
  report.findings.sort((a, b) => rankOf(b.severity) - rankOf(a.severity));
  return report;
}
