import { endingAt, type TimeRange } from "../../../platform/spans.ts";
import type { Player } from "../../roles/roles.ts";
import { isOfStation } from "../../roles/table.ts";
import { contactCause } from "../contact-cause.ts";
import type { Evidence } from "../evidence.ts";
import { duration, lengthOf, type Occurrence, type Rule } from "../rule.ts";

/** The robot disables itself in the same loop, or the one before. */
const SELF_DISABLE_US = 50_000;
const MOST_EXPLAINED = 20;

/** A Driver Station starts another file while the robot is away, and that is still one loss. */
function lossesOf(evidence: Evidence, contact: Player): TimeRange[] {
  const { time, range, recording } = evidence;
  const isAway = (value: number): boolean => !contact.isSet(value);
  const firstUs = contact.signal.spansWhere(contact.isSet)[0]?.fromUs ?? Infinity;
  if (!isOfStation(contact.path)) {
    const isLinkDown = (timeUs: number): boolean =>
      recording.link.gaps.some((gap) => timeUs >= gap.fromUs && timeUs <= gap.toUs);
    return evidence.spans(contact, isAway).filter(({ fromUs }) => fromUs > firstUs && !isLinkDown(fromUs));
  }
  const away = contact.signal.spansWhere(isAway);
  const seen = (outage: TimeRange): boolean =>
    away.some(({ fromUs }) => fromUs >= outage.fromUs && fromUs <= outage.toUs);
  evidence.reliesOn(time.outages.filter((outage) => !seen(outage)));
  return endingAt(
    time.outages.filter((outage) => outage.fromUs > firstUs && seen(outage)),
    range.toUs,
  );
}

export const dsContact: Rule = {
  name: "ds-contact",
  needs: "the Driver Station's state",
  advice: "Check the power wires of the radio and the controller, and the Ethernet cable between them.",
  async check(evidence) {
    const { time, range, roles, isMatch } = evidence;
    const [contact] = await roles.players("contact");
    if (!contact) return undefined;
    const isStation = isOfStation(contact.path);
    if (isStation && contact.signal.spansWhere(contact.isSet).length === 0)
      return [{ ...range, severity: "info", path: contact.path, message: "The Driver Station never heard the robot" }];

    const found: Occurrence[] = [];
    let explained = 0;
    for (const lost of lossesOf(evidence, contact)) {
      const wasEnabled =
        time.mayBeEnabledAt(lost.fromUs - 1) || (!isStation && time.isEnabledAt(lost.fromUs - SELF_DISABLE_US));
      const matters = wasEnabled || (isMatch && time.isInSpan(lost.fromUs));
      const isExplained = matters && explained++ < MOST_EXPLAINED;
      const cause = isExplained ? await contactCause(evidence, lost, contact.path) : undefined;
      const when = wasEnabled ? "" : matters ? " during the match" : " while disabled";
      const how = lost.toUs >= range.toUs ? ", and did not come back" : ` for ${duration(lost)}`;
      found.push({
        ...lost,
        severity: matters ? "error" : "info",
        path: contact.path,
        key: matters ? `${cause?.advice}` : "disabled",
        message: `Contact with the ${isStation ? "robot" : "Driver Station"} was lost${when}${how}${cause?.sentence ?? ""}`,
        evidence: cause?.evidence,
        advice: matters ? cause?.advice : "Nothing, if the robot was switched off or unplugged then.",
        size: lengthOf(lost),
      });
    }
    return found;
  },
};
