// A pit check's report, as the commands print it.
import type { Finding, PitReport } from "../analysis/checks/pit-check.ts";

export const reportJson = ({ findings, unchecked, unseen }: PitReport) => ({
  findings: findings.map(({ occurrences: _times, subject: _subject, ...finding }) => finding),
  unchecked: unchecked.map(({ rule }) => rule),
  unseen: unseen.flatMap(({ rule, spans }) => spans.map((span) => ({ rule, ...span }))),
});

export function findingLines({ severity, occurrences, rule, message, advice }: Finding): string[] {
  const start = `  ${severity.padEnd(7)} ${(occurrences[0].fromUs / 1e6).toFixed(2).padStart(8)} s  `;
  return [`${start}${rule}: ${message}`, ...(severity === "info" ? [] : [`${" ".repeat(start.length)}> ${advice}`])];
}

export function unseenLines(unseen: PitReport["unseen"]): string[] {
  const rulesByTimes = new Map<string, string[]>();
  for (const { rule, spans } of unseen) {
    const times = spans
      .slice(0, 5)
      .map(({ fromUs, toUs }) => `from ${(fromUs / 1e6).toFixed(2)} s to ${(toUs / 1e6).toFixed(2)} s`);
    const text = times.join(", ") + (spans.length > 5 ? ` and ${spans.length - 5} more times` : "");
    rulesByTimes.set(text, [...(rulesByTimes.get(text) ?? []), rule]);
  }
  return [...rulesByTimes].map(([times, rules]) => `  NOT CHECKED ${times}: ${rules.join(", ")}`);
}
