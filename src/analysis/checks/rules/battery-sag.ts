import { hullOf } from "../../../platform/spans.ts";
import { SAG_VOLTS } from "../../power.ts";
import { isOfStation } from "../../roles/table.ts";
import { type Dip, dipsBelow, heaviest, howLong, lowestOf } from "../dips.ts";
import type { Occurrence, Rule } from "../rule.ts";

export const batterySag: Rule = {
  name: "battery-sag",
  needs: "the battery's voltage",
  advice: "Load-test this battery, tighten its terminals, and check the current limits of what drew most.",
  async check(evidence) {
    const { time, power } = evidence;
    const dips = dipsBelow(evidence, SAG_VOLTS);
    if (!dips?.length) return dips && [];
    // A Driver Station also sees the robot being switched off.
    const counts = (dip: Dip): boolean =>
      !isOfStation(dip.path) || time.modes.length === 0 || time.isInSpan(dip.fromUs);
    // Over all the dips, since in the deepest a brownout has already switched the motors off.
    const counted = dips.some(counts) ? dips.filter(counts) : dips;
    const loads = heaviest(await power.loadsIn(hullOf(counted), counted));
    const message = `The battery fell to ${lowestOf(counted).toFixed(2)} V, and was under ${SAG_VOLTS} V for ${howLong(counted)}${loads.sentence}`;
    return dips.map(
      (dip): Occurrence => ({
        fromUs: dip.fromUs,
        toUs: dip.toUs,
        severity: counts(dip) ? "warning" : "info",
        path: dip.path,
        message,
        isSummary: true,
        evidence: loads.paths,
        size: -dip.lowest,
      }),
    );
  },
};
