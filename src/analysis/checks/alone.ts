// Joining a log must hide nothing that it shows alone, whichever signal each rule trusted in the join.
import { intersect, shifted, type TimeRange } from "../../platform/spans.ts";
import { type JoinedPart, JoinedRecording } from "../../recording/joined-recording.ts";
import type { Recording } from "../../recording/recording.ts";
import { isOfStation } from "../roles/table.ts";
import type { Evidence } from "./evidence.ts";
import type { Finding } from "./pit-check.ts";
import { rankOf } from "./rule.ts";
import { batteryLow } from "./rules/battery-low.ts";

/** Two logs see one event this far apart. */
const SAME_EVENT_US = 1e6;

const around = ({ fromUs, toUs }: TimeRange): TimeRange => ({
  fromUs: fromUs - SAME_EVENT_US,
  toUs: toUs + SAME_EVENT_US,
});

const covers = (known: Finding, found: Finding): boolean =>
  known.rule === found.rule &&
  rankOf(known.severity) >= rankOf(found.severity) &&
  found.occurrences.some((one) => intersect([one], [around(known)]).length > 0);

function placed(finding: Finding, joined: JoinedRecording, part: JoinedPart): Finding {
  const pathOf = (path: string): string => joined.pathOf(part, path);
  return {
    ...shifted(finding, part.offsetUs),
    path: finding.path && pathOf(finding.path),
    evidence: finding.evidence.map(pathOf),
    occurrences: finding.occurrences.map((span) => shifted(span, part.offsetUs)),
  };
}

/** The errors and warnings from the time of play that a joined log has alone, and that are not among those known. */
export async function foundOnlyAlone(
  { recording: joined, time }: Evidence,
  known: readonly Finding[],
  check: (log: Recording) => Promise<Finding[]>,
): Promise<Finding[]> {
  if (!(joined instanceof JoinedRecording) || joined.parts.length < 2) return [];
  const all = [...known];
  // A Driver Station's files are pieces of one log, and are trusted first anyway.
  for (const part of joined.parts.filter(
    ({ recording }) => !recording.channels.some(({ name }) => isOfStation(name)),
  )) {
    const found = (await check(part.recording))
      // A log that begins in mid-match has no battery at rest.
      .filter(({ severity, rule }) => severity !== "info" && rule !== batteryLow.name)
      .map((finding) => placed(finding, joined, part))
      .filter(({ occurrences }) => occurrences.some((span) => time.whileInPlay([around(span)]).length > 0));
    all.push(...found.filter((finding) => !all.some((other) => covers(other, finding))));
  }
  return all.slice(known.length);
}
