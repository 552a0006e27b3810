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

/** The time in the match that its errors cost. One that is over at once counts as a tenth of a second. */
function costUs({ findings, span }: MatchRow): number {
  const errors = findings.filter(({ severity }) => severity === "error");
  const during = errors
    .flatMap(({ occurrences, log }) => (span && !log ? occurrences : []))
    .map(({ fromUs, toUs }) => Math.min(toUs, span?.toUs ?? 0) - Math.max(fromUs, span?.fromUs ?? 0));
  return errors.length * 1e5 + during.reduce((sum, us) => sum + Math.max(0, us), 0);
}

/** The played matches that had an error, the one whose errors lasted longest first. */
export const worstFirst = (rows: readonly MatchRow[]): MatchRow[] =>
  rows.filter((row) => row.played && costUs(row) > 0).sort((a, b) => costUs(b) - costUs(a));
