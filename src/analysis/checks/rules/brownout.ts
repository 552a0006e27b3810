import { hullOf, intersect, type TimeRange } from "../../../platform/spans.ts";
import { BROWNOUT_VOLTS, extremesIn, SAG_VOLTS } from "../../power.ts";
import { isBatteryReading } from "../../roles/readings.ts";
import { isOfStation } from "../../roles/table.ts";
import { dipsBelow, heaviest, howLong, lowestOf } from "../dips.ts";
import type { Evidence } from "../evidence.ts";
import { lengthOf, type Occurrence, type Rule } from "../rule.ts";
import { LOW_REST_VOLTS } from "./battery-low.ts";

/** The flag and the voltage are read at different moments. */
const FLAG_LAG_US = 100_000;

function byFlag({ power: { battery } }: Evidence, spans: readonly TimeRange[]): string {
  const lowest = spans.reduce((least, { fromUs, toUs }) => {
    const around = { fromUs: fromUs - FLAG_LAG_US, toUs: toUs + FLAG_LAG_US };
    return battery ? Math.min(least, extremesIn(battery.signal, around, isBatteryReading)[0]) : least;
  }, Infinity);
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
    const flag = power.brownoutFlag;
    const dips = flag ? undefined : dipsBelow(evidence, BROWNOUT_VOLTS);
    const all = flag ? evidence.spans(flag) : dips;
    if (!all?.length) return all && [];
    const path = flag?.path ?? dips?.[0].path ?? "";

    // A Driver Station also sees the robot being switched off.
    const counted = isOfStation(path) && time.modes.length > 0 ? intersect(all, time.span ? [time.span] : []) : all;
    if (counted.length === 0) {
      const message = `The controller browned out for ${howLong(all)} while disabled, as it does when it is switched off`;
      const advice = "If nobody switched it off, check the battery's terminals and the main breaker.";
      return all.map((span) => ({ ...span, severity: "info", path, message, advice, isSummary: true }));
    }

    const { rest, battery } = power;
    const within = time.span && counted.every(({ fromUs }) => time.isInSpan(fromUs)) ? time.span : hullOf(counted);
    const loads = heaviest(await power.loadsIn(within, counted));
    const what = dips
      ? `The battery fell to ${lowestOf(dips).toFixed(2)} V, and was under ${BROWNOUT_VOLTS} V for ${howLong(counted)}: low enough for a brownout`
      : byFlag(evidence, counted);
    const from = rest ? `. It had rested at ${rest.volts.toFixed(2)} V` : "";
    const isLow = rest !== undefined && rest.volts < LOW_REST_VOLTS;
    return counted.map(
      (span): Occurrence => ({
        fromUs: span.fromUs,
        toUs: span.toUs,
        severity: "error",
        path,
        message: what + from + loads.sentence,
        evidence: [...(battery ? [battery.path] : []), ...loads.paths],
        advice: isLow
          ? "Fit a fully charged battery. If it happens again, lower the current limits of what drew most."
          : undefined,
        isSummary: true,
        size: lengthOf(span),
      }),
    );
  },
};
