import { isOf2027 } from "../../robot-modes.ts";
import { type Alert, alertsOf, hasNewStation } from "../alerts.ts";
import { OVERRUN, withoutNumbers } from "../console.ts";
import { groupedBy, listed, type Occurrence, type Rule } from "../rule.ts";

/** Past this many kinds of alert about one subject, such as "Spark [#]", they are told as one. */
const MOST_KINDS_OF_A_SUBJECT = 4;
/** So few errors that differ only in a number are each worth a line. */
const MOST_TOLD_APART = 3;

const distinct = (alerts: Alert[]): string[] => [...new Set(alerts.map(({ text }) => text))];
const kindOf = ({ text }: Alert): string => withoutNumbers(text);
const subjectOf = (alert: Alert): string => `${alert.isError} ${kindOf(alert).replace(/: .*/s, "")}`;

/** Each group becomes a finding, with its rarest kinds of alert first. */
function groupsOf(alerts: Alert[]): Alert[][][] {
  return groupedBy(alerts, subjectOf).flatMap((ofSubject) => {
    const kinds = groupedBy(ofSubject, kindOf).sort((a, b) => distinct(a).length - distinct(b).length);
    if (kinds.length > MOST_KINDS_OF_A_SUBJECT) return [kinds];
    return kinds.flatMap((kind) =>
      kind[0].isError && distinct(kind).length <= MOST_TOLD_APART
        ? groupedBy(kind, ({ text }) => text).map((same) => [same])
        : [[kind]],
    );
  });
}

function occurrencesOf(kinds: Alert[][]): Occurrence[] {
  const all = kinds.flat();
  const { length } = distinct(all);
  const examples = kinds.slice(0, MOST_KINDS_OF_A_SUBJECT).map(([{ text }]) => text);
  const message =
    kinds.length > 1
      ? `${length} alerts of ${kinds.length} kinds. The rarest: ${listed(examples.map((text) => `"${text}"`))}`
      : `${examples[0]}${length > 1 ? `, and ${length - 1} more like it` : ""}`;
  return all.map(({ fromUs, toUs, path, isError }) => ({
    fromUs,
    toUs,
    severity: isError ? "warning" : "info",
    path,
    key: `${isError} ${message}`,
    message,
    isSummary: length > 1,
    order: length,
  }));
}

export const alert: Rule = {
  name: "alert",
  needs: "WPILib's alerts, which from 2027 are only in the Driver Station's log",
  advice: "Your own program or a library raised this. Search the code for its text to see what it tests.",
  async check(evidence) {
    const { recording, roles } = evidence;
    const lists = roles.named("alerts").flatMap((name) => recording.named(name));
    for (const channel of lists) evidence.reliesOn(recording.lapses(channel).blind);
    if (hasNewStation(evidence)) evidence.reliesOnRobot();
    const alerts = (await evidence.shared(alertsOf)).filter(({ text }) => !OVERRUN.test(text));
    const seesAll = hasNewStation(evidence) || (lists.length > 0 && !isOf2027(recording));
    return seesAll || alerts.length > 0 ? groupsOf(alerts).flatMap(occurrencesOf) : undefined;
  },
};
