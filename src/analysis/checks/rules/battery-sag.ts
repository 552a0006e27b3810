import { hullOf } from "../../../platform/spans.ts";
import { type Dip, lowestOf, SAG_VOLTS } from "../../power.ts";
import { heaviest, howLong, inPlay } from "../dips.ts";
import type { Occurrence, Rule } from "../rule.ts";

export const batterySag: Rule = {
  name: "battery-sag",
  needs: "the battery's voltage",
  advice: "Load-test this battery, tighten its terminals, and check the current limits of what drew most.",
  async check(evidence) {
    const { power } = evidence;
    const found = power.dipsBelow(SAG_VOLTS);
    if (!found) return undefined;
    evidence.reliesOn(found.blind);
    const dips = found.spans;
    if (dips.length === 0) return [];
    const counts = (dip: Dip): boolean => inPlay(evidence, [dip]).length > 0;
    // Over all the dips, since in the deepest a brownout has already switched the motors off.
    const counted = dips.some(counts) ? dips.filter(counts) : dips;
    const loads = heaviest(await power.loadsIn(hullOf(counted), counted));
    const message = `The battery fell to ${lowestOf(counted).toFixed(2)} V, and was under ${SAG_VOLTS} V for ${howLong(counted)}${loads.sentence}`;
    return dips.map(
      (dip): Occurrence => ({
        fromUs: dip.fromUs,
        toUs: dip.toUs,
        severity: counts(dip) ? "warning" : "info",
        path: dip.by.path,
        message,
        isSummary: true,
        evidence: loads.paths,
        size: -dip.lowest,
      }),
    );
  },
};
