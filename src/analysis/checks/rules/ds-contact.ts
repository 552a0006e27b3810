import { endingAt, includesTime, type TimeRange } from "../../../platform/spans.ts";
import { isBatteryReading } from "../../roles/readings.ts";
import type { Player } from "../../roles/roles.ts";
import { isOfStation } from "../../roles/table.ts";
import type { Witness } from "../../roles/witnesses.ts";
import { contactCause } from "../contact-cause.ts";
import type { Evidence } from "../evidence.ts";
import { duration, lengthOf, type Occurrence, type Rule } from "../rule.ts";

/** The robot disables itself in the same loop, or the one before. */
const SELF_DISABLE_US = 50_000;
const MOST_EXPLAINED = 20;

type Loss = TimeRange & { path: string };

const firstContactUs = ({ signal, isSet }: Player): number => signal.spansWhere(isSet)[0]?.fromUs ?? Infinity;

/** An excerpt of a log may lack the moment of contact, but not the battery's readings. */
function stationHeardUs({ power }: Evidence, stations: readonly Player[]): number {
  const batteries = power.batteries.all.filter(({ path }) => isOfStation(path));
  const readingsUs = batteries.map(({ signal }) => signal.times[signal.values.findIndex(isBatteryReading)] ?? Infinity);
  return Math.min(...stations.map(firstContactUs), ...readingsUs);
}

/** A Driver Station starts another file while the robot is away, and that is still one loss. */
function stationLosses(evidence: Evidence, stations: readonly Player[]): Loss[] {
  const { time, range } = evidence;
  const heardUs = stationHeardUs(evidence, stations);
  const away = stations.flatMap(({ path, signal, isSet }) =>
    signal.spansWhere((value) => !isSet(value)).map(({ fromUs }) => ({ path, fromUs })),
  );
  const seenBy = (outage: TimeRange): string | undefined =>
    away.find(({ fromUs }) => fromUs >= outage.fromUs && fromUs <= outage.toUs)?.path;
  evidence.reliesOn(time.outages.filter((outage) => !seenBy(outage)));
  const losses = time.outages.flatMap((outage) => {
    const path = seenBy(outage);
    return path && outage.fromUs > heardUs ? [{ ...outage, path }] : [];
  });
  return endingAt(losses, range.toUs);
}

/** Those that begin while it is the robot's turn to tell. */
function robotLosses(evidence: Evidence, contact: Witness): Loss[] {
  const [firstUs, isItsTurn] = [firstContactUs(contact), includesTime(contact.when)];
  const isLinkDown = (timeUs: number): boolean =>
    evidence.recording.link.gaps.some((gap) => timeUs >= gap.fromUs && timeUs <= gap.toUs);
  return evidence
    .spans(contact, (value) => !contact.isSet(value))
    .filter(({ fromUs }) => fromUs > firstUs && !isLinkDown(fromUs) && isItsTurn(fromUs))
    .map((span) => ({ ...span, path: contact.path }));
}

export const dsContact: Rule = {
  name: "ds-contact",
  needs: "the Driver Station's state",
  advice: "Check the power wires of the radio and the controller, and the Ethernet cable between them.",
  async check(evidence) {
    const { time, range, roles, isMatch } = evidence;
    const { all } = time.inTurn(await roles.players("contact"), (contact) => time.unrecorded(contact));
    if (all.length === 0) return undefined;
    const stations = all.filter(({ path }) => isOfStation(path));
    if (stations.length === all.length && stationHeardUs(evidence, stations) === Infinity)
      return [{ ...range, severity: "info", path: all[0].path, message: "The Driver Station never heard the robot" }];
    const seenByStation = stations.length > 0 ? stationLosses(evidence, stations) : [];
    const isKnown = includesTime(seenByStation);
    const seenByRobot = all
      .flatMap((contact) => (isOfStation(contact.path) ? [] : robotLosses(evidence, contact)))
      .filter(({ fromUs }) => !isKnown(fromUs));

    const found: Occurrence[] = [];
    let explained = 0;
    for (const { path, ...lost } of [...seenByStation, ...seenByRobot]) {
      const isStation = isOfStation(path);
      const wasEnabled =
        time.mayBeEnabledAt(lost.fromUs - 1) ||
        time.lacksModeAt(lost.fromUs - 1) ||
        (!isStation && time.isEnabledAt(lost.fromUs - SELF_DISABLE_US));
      const matters = wasEnabled || (isMatch && time.isInSpan(lost.fromUs));
      const isExplained = matters && explained++ < MOST_EXPLAINED;
      const cause = isExplained ? await contactCause(evidence, lost, path) : undefined;
      const when = wasEnabled ? "" : matters ? " during the match" : " while disabled";
      const how = lost.toUs >= range.toUs ? ", and did not come back" : ` for ${duration(lost)}`;
      found.push({
        ...lost,
        severity: matters ? "error" : "info",
        path,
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
