// The pit check in words.
import { CircleAlert, CircleCheck, CircleDashed, Info, TriangleAlert } from "lucide-preact";
import { counted, type Icon } from "../../api.ts";
import type { Report } from "./report.ts";

export const SEVERITY_ICONS = { error: CircleAlert, warning: TriangleAlert, info: Info };
const SEVERITY_NOUNS = { error: "error", warning: "warning", info: "note" } as const;

export interface Verdict {
  icon: Icon;
  tone: "error" | "warning" | "muted" | "good";
  found: string;
  /** Says how many rules had no data, and how many saw only a part of the match. */
  caveat?: string;
}

/** Only a check in which every rule saw the whole match can be green. */
export function verdictOf(outcome: Report | Error | undefined): Verdict {
  if (!outcome) return { icon: CircleDashed, tone: "muted", found: "Checking…" };
  if (outcome instanceof Error) return { icon: CircleAlert, tone: "error", found: "Could not check" };
  const { findings, unchecked, unseen } = outcome;
  const gaps = [
    ...(unchecked.length > 0 ? [`${counted(unchecked.length, "rule")} had no data`] : []),
    ...(unseen.length > 0 ? [`${counted(unseen.length, "rule")} saw only a part`] : []),
  ];
  const caveat = gaps.join(", ") || undefined;
  const counts = Object.entries(SEVERITY_NOUNS).flatMap(([severity, noun]) => {
    const { length } = findings.filter((finding) => finding.severity === severity);
    return length > 0 ? [counted(length, noun)] : [];
  });
  const worst = findings[0]?.severity;
  if (worst)
    return { icon: SEVERITY_ICONS[worst], tone: worst === "info" ? "muted" : worst, found: counts.join(", "), caveat };
  return { icon: caveat ? CircleDashed : CircleCheck, tone: caveat ? "muted" : "good", found: "Nothing found", caveat };
}
