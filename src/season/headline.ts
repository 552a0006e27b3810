// What to say first of a match, and which match to name first.
import type { Finding } from "../analysis/checks/pit-check.ts";
import { groupedBy } from "../analysis/checks/rule.ts";
import type { MatchRow } from "./matches.ts";

/** A warning is common if most matches have it, or this many. */
const MANY_MATCHES = 5;
/** No game's match has been shorter. */
const MATCH_US = 150e6;

export interface CommonWarning {
  kind: string;
  rule: string;
  matches: number;
  /** The last match that had it, and what was said there. */
  lastMatch: string;
  message: string;
}

/** A dead camera in every match says nothing of a motor controller that died in one. */
const kindOf = ({ rule, subject }: Finding): string => `${rule} ${subject ?? ""}`;

/** Warnings that many matches have are told once, so that they do not bury what only one has. */
export function commonWarnings(rows: readonly MatchRow[]): CommonWarning[] {
  const played = rows.filter((row) => row.played);
  const warnings = played.flatMap((row) =>
    row.findings.flatMap((finding) => (finding.severity === "warning" ? [{ row, finding }] : [])),
  );
  return groupedBy(warnings, ({ finding }) => kindOf(finding))
    .map((same): CommonWarning => {
      const { row, finding } = same[same.length - 1];
      const matches = new Set(same.map((one) => one.row)).size;
      return { kind: kindOf(finding), rule: finding.rule, matches, lastMatch: row.match, message: finding.message };
    })
    .filter(({ matches }) => matches >= MANY_MATCHES || 2 * matches > Math.max(2, played.length))
    .sort((a, b) => b.matches - a.matches);
}

/** Its errors, and the warnings whose kind is not common. */
export const ownFindings = (findings: readonly Finding[], common: readonly Pick<CommonWarning, "kind">[]): Finding[] =>
  findings.filter(
    (finding) =>
      finding.severity === "error" ||
      (finding.severity === "warning" && !common.some(({ kind }) => kind === kindOf(finding))),
  );

/** The time in the match that an error cost. One that is over at once counts as a tenth of a second. */
function costUs({ occurrences, log }: MatchRow["findings"][number], { span }: MatchRow): number {
  if (!span || log) return 1e5;
  // The match went on without a robot that was never enabled again, though its log may have ended.
  const endUs = Math.max(span.toUs, span.fromUs + MATCH_US);
  const during = occurrences.map(({ fromUs, toUs }) =>
    fromUs > span.toUs ? 0 : (toUs > span.toUs ? endUs : toUs) - Math.max(fromUs, span.fromUs),
  );
  return during.reduce((sum, us) => sum + Math.max(0, us), 1e5);
}

export interface Trouble {
  row: MatchRow;
  finding: Finding;
  costUs: number;
}

/** Every error, also one that kept a match from being played, the one that lasted longest first. */
const troublesOf = (rows: readonly MatchRow[]): Trouble[] =>
  rows
    .flatMap((row) =>
      row.findings.flatMap((finding) =>
        finding.severity === "error" ? [{ row, finding, costUs: costUs(finding, row) }] : [],
      ),
    )
    .sort((a, b) => b.costUs - a.costUs);

/** The longest error of each match that had one, the longest first. */
export const worstOfEachMatch = (rows: readonly MatchRow[]): Trouble[] =>
  troublesOf(rows).filter(({ row }, i, all) => all.findIndex((other) => other.row === row) === i);

/** Where each kind of error lasted longest. The kind that most matches had comes first: it will come again. */
export function worstOfEachRule(rows: readonly MatchRow[]): (Trouble & { matches: number })[] {
  const troubles = troublesOf(rows);
  return [...new Set(troubles.map(({ finding }) => finding.rule))]
    .map((rule) => troubles.filter(({ finding }) => finding.rule === rule))
    .map((ofRule) => ({ ...ofRule[0], matches: new Set(ofRule.map(({ row }) => row)).size }))
    .sort((a, b) => b.matches - a.matches);
}
