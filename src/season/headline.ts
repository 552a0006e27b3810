// What to say first of a match, and which match to name first.
import type { MatchRow } from "./matches.ts";

type Finding = MatchRow["findings"][number];

/** Warnings that most matches have are told once, so that they do not bury what only one has. */
export function commonWarnings(rows: readonly MatchRow[]): { rule: string; matches: number; last: string }[] {
  const played = rows.filter((row) => row.played);
  const rules = new Set(played.flatMap(({ findings }) => findings.map(({ rule }) => rule)));
  return [...rules].flatMap((rule) => {
    const all = played.flatMap(
      ({ findings }) => findings.find((f) => f.rule === rule && f.severity === "warning") ?? [],
    );
    const last = all.at(-1)?.message ?? "";
    return 2 * all.length > Math.max(2, played.length) ? [{ rule, matches: all.length, last }] : [];
  });
}

/** Its errors, and the warnings that are not common. */
export const ownFindings = ({ findings }: MatchRow, common: readonly { rule: string }[]): Finding[] =>
  findings.filter(
    ({ severity, rule }) =>
      severity === "error" || (severity === "warning" && !common.some((one) => one.rule === rule)),
  );

/** The time in the match that an error cost. One that is over at once counts as a tenth of a second. */
function costUs({ occurrences, log }: Finding, { span }: MatchRow): number {
  if (!span || log) return 1e5;
  const during = occurrences.map(({ fromUs, toUs }) => Math.min(toUs, span.toUs) - Math.max(fromUs, span.fromUs));
  return during.reduce((sum, us) => sum + Math.max(0, us), 1e5);
}

export interface Trouble {
  row: MatchRow;
  finding: Finding;
  costUs: number;
}

/** Every error of the played matches, the one that lasted longest first. */
const troublesOf = (rows: readonly MatchRow[]): Trouble[] =>
  rows
    .filter(({ played }) => played)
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
