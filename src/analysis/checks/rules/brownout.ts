import { hullOf, type TimeRange } from "../../../platform/spans.ts";
import { BROWNOUT_VOLTS, type Dip, lowestOf, SAG_VOLTS } from "../../power.ts";
import { heaviest, howLong, inPlay } from "../dips.ts";
import type { Evidence } from "../evidence.ts";
import { lengthOf, type Occurrence, type Rule } from "../rule.ts";
import { LOW_REST_VOLTS } from "./battery-low.ts";

/** The flag and the voltage are read at different moments. */
const FLAG_LAG_US = 100_000;

function byFlag({ power }: Evidence, spans: readonly TimeRange[]): string {
  const lowest = spans.reduce(
    (least, { fromUs, toUs }) =>
      Math.min(least, power.lowestIn({ fromUs: fromUs - FLAG_LAG_US, toUs: toUs + FLAG_LAG_US })),
    Infinity,
  );
  const unseen = lowest < Infinity ? ". The logged voltage missed the dip" : "";
  const fell = lowest < SAG_VOLTS ? `. The battery fell to ${lowest.toFixed(2)} V` : unseen;
  return `The controller browned out for ${howLong(spans)}, which switches the motors off${fell}`;
}

export const brownout: Rule = {
  name: "brownout",
  needs: "the controller's brownout flag, or the battery's voltage",
  advice:
    "Lower the current limits of what drew most, look for a mechanism that binds, and tighten the battery's terminals.",
  async check(evidence) {
    const { power, time } = evidence;
    const found = power.brownouts;
    if (!found) return undefined;
    evidence.reliesOn(found.blind);
    const all = found.spans;
    if (all.length === 0) return [];

    const counted = inPlay(evidence, all);
    if (counted.length === 0) {
      const message = `The controller browned out for ${howLong(all)} while disabled, as it does when it is switched off`;
      const advice = "If nobody switched it off, check the battery's terminals and the main breaker.";
      return all.map(({ fromUs, toUs, by: { path } }) => ({
        fromUs,
        toUs,
        severity: "info",
        path,
        message,
        advice,
        isSummary: true,
      }));
    }

    const longest = counted.reduce((a, b) => (lengthOf(b) > lengthOf(a) ? b : a));
    const rest = power.restBefore(time.plays.findLast(({ fromUs }) => fromUs <= longest.fromUs));
    const dips = counted.filter((span): span is Dip => "lowest" in span);
    const within = time.span && counted.every(({ fromUs }) => time.isInSpan(fromUs)) ? time.span : hullOf(counted);
    const loads = heaviest(await power.loadsIn(within, counted));
    const what =
      dips.length === counted.length
        ? `The battery fell to ${lowestOf(dips).toFixed(2)} V, and was under ${BROWNOUT_VOLTS} V for ${howLong(counted)}: low enough for a brownout`
        : byFlag(evidence, counted);
    const from = rest ? `. It had rested at ${rest.volts.toFixed(2)} V` : "";
    const isLow = rest !== undefined && rest.volts < LOW_REST_VOLTS;
    return counted.map(
      (span): Occurrence => ({
        fromUs: span.fromUs,
        toUs: span.toUs,
        severity: "error",
        path: span.by.path,
        message: what + from + loads.sentence,
        evidence: [power.batteries.at(span.fromUs)?.path ?? [], loads.paths].flat(),
        advice: isLow
          ? "Fit a fully charged battery. If it happens again, lower the current limits of what drew most."
          : undefined,
        isSummary: true,
        size: lengthOf(span),
      }),
    );
  },
};
