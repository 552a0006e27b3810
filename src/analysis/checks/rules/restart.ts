import { complement, formatSeconds, intersect, union } from "../../../platform/spans.ts";
import { restartsOf } from "../../../recording/recording.ts";
import { spansInMode } from "../../robot-modes.ts";
import { isOfStation } from "../../roles/table.ts";
import { CRASH, PROGRAM_START } from "../console.ts";
import type { Evidence } from "../evidence.ts";
import { duration, lengthOf, moment, type Occurrence, type Rule } from "../rule.ts";

/** A program's own first start is printed within this time of its log's. */
const FIRST_START_US = 30e6;
const CLOCK_STEP_US = 1e6;
/** Up to these, a program that does not answer is only slow. */
const LONGEST_LOOP_US = 3e6;
const LONGEST_START_US = 60e6;
/** A new program hears of the field and of being enabled in the same packet. */
const SAME_PACKET_US = 100_000;
/** A log that opens with this much autonomous was started by the match. */
const WHOLE_AUTONOMOUS_US = 14e6;
/** Such a log goes on from another file. */
const CONTINUATION = /\.\d+\.wpilog$/i;

/** One channel going back is a camera's clock. The program's own clock, or most channels at once, is a new start. */
async function clockResets({ recording }: Evidence): Promise<Occurrence[]> {
  const channels = recording.channels.filter(({ name }) => !isOfStation(name));
  const backwards = channels.filter(({ isOrdered, isBookkeeping }) => !isOrdered && !isBookkeeping);
  const own = backwards.filter(({ name }) => name === "systemTime" || name.endsWith("/EpochTimeMicros"));
  const repeating = channels.filter(({ count }) => count > 1);
  const [witness] =
    own.length > 0 || backwards.length * 2 <= repeating.length ? own : backwards.sort((a, b) => b.count - a.count);
  const found: Occurrence[] = [];
  const recent = [-Infinity, -Infinity, -Infinity];
  const onSample = (timeUs: number): void => {
    // A single stray timestamp goes there and back; after a new start the clock stays behind.
    const [earlier, before, after] = recent;
    if (after >= 0 && timeUs >= after && timeUs < before && after < before - CLOCK_STEP_US && after < earlier) {
      const message = `The clock went back from ${formatSeconds(before)} to ${formatSeconds(after)}: the program started again`;
      found.push({ ...moment(after), severity: "warning", path: witness.name, message });
    }
    recent.splice(0, 1);
    recent.push(timeUs);
  };
  if (witness) await recording.stream([{ channel: witness, onSample }]);
  return found;
}

/** Only a field enables a program that has just started. Elsewhere, it is the logging that began late. */
async function startsEnabled({ recording, roles, time, range, isMatch }: Evidence): Promise<Occurrence[]> {
  const isContinued = CONTINUATION.test(recording.name) || recording.warnings.some(({ kind }) => kind === "unstarted");
  if (isContinued || roles.named("contact").some(isOfStation)) return [];
  const [field] = await roles.players("fieldAttached");
  const attached = field?.signal.spansWhere(field.isSet) ?? [];
  const isEnabledAtOnce = (index: number): boolean => {
    const [before, { fromUs }] = [time.modes[index - 1], time.modes[index]];
    const isFirst = before?.toUs !== fromUs;
    if (!field) return isFirst && isMatch;
    const since = attached.find(({ toUs }) => toUs > fromUs)?.fromUs ?? Infinity;
    // Until its first packet, a program logs that it is disabled and has no Driver Station.
    const isFirstPacket =
      index === 1 &&
      since === attached[0]?.fromUs &&
      since > fromUs - SAME_PACKET_US &&
      fromUs < range.fromUs + FIRST_START_US;
    return since <= fromUs + SAME_PACKET_US && (isFirst || isFirstPacket);
  };
  return time.modes.flatMap((span, index): Occurrence[] => {
    const isMatchStart = span.mode === "autonomous" && lengthOf(span) >= WHOLE_AUTONOMOUS_US;
    if (span.mode === "disabled" || isMatchStart || !isEnabledAtOnce(index)) return [];
    const message = `The log begins with the robot already enabled in ${span.mode}, so its program started again during the match`;
    const advice =
      "The cause is at the end of the log before this one, and in the Driver Station's log: a crash, or a controller that lost power.";
    return [{ ...moment(span.fromUs), severity: "error", path: field?.path ?? null, key: "enabled", message, advice }];
  });
}

async function printedStarts(evidence: Evidence): Promise<Occurrence[]> {
  const { time, range, isMatch } = evidence;
  const hasStation = evidence.roles.named("contact").some(isOfStation);
  const crashes = await evidence.linesInPassing(CRASH);
  return (await evidence.linesMatching(PROGRAM_START)).flatMap(({ path, timeUs }): Occurrence[] => {
    const crashed = crashes.some((crash) => crash.timeUs <= timeUs && crash.timeUs > timeUs - FIRST_START_US);
    // A Driver Station waits on the field while the robot is switched on, perhaps more than once.
    const isFirst = hasStation
      ? timeUs < (time.span?.fromUs ?? Infinity) && !crashed
      : timeUs <= range.fromUs + FIRST_START_US;
    if (isFirst) return [];
    const wasEnabled = time.isEnabledAt(timeUs - 1);
    const isInMatch = isMatch && time.isInSpan(timeUs);
    const when = isInMatch ? " during the match" : wasEnabled ? ", having been enabled" : "";
    // In the workshop, a Driver Station sees every deploy.
    const severity = when ? "error" : hasStation && !crashed ? "info" : "warning";
    return [
      {
        ...moment(timeUs),
        severity,
        path,
        message: `The robot's program started again${when}${crashed ? ", after a crash" : ""}`,
      },
    ];
  });
}

/** The controller answers a Driver Station even while it has no program. */
async function missingProgram(evidence: Evidence): Promise<Occurrence[]> {
  const { roles, time, range } = evidence;
  const answers = await roles.players("programAnswers");
  if (answers.length === 0) return [];
  evidence.reliesOn(time.outages);
  const answered = answers.flatMap(({ signal, isSet }) => signal.spansWhere(isSet));
  const unrecorded = time.inTurn(answers, (answer) => time.unrecorded(answer)).blind;
  // The old Driver Station has no flag for a program that answers in test mode.
  const accounted = union([...answered, ...unrecorded, ...time.outages, ...spansInMode(time.modes, "test")]);
  return intersect(complement(accounted), [range]).flatMap((span): Occurrence[] => {
    const wasEnabled = time.isEnabledAt(span.fromUs - 1) && time.isEnabledAt(span.fromUs + 1);
    if (lengthOf(span) < (wasEnabled ? LONGEST_LOOP_US : LONGEST_START_US)) return [];
    const message = wasEnabled
      ? `The program stopped answering for ${duration(span)} while enabled, though the controller did not: it crashed or hung`
      : `The controller answered for ${duration(span)} with no program running`;
    const advice = "This is software, not wiring: read the console at that time, and deploy again.";
    const shown = [...answers.map(({ path }) => path), ...roles.named("console").slice(0, 1)];
    const severity = wasEnabled ? "error" : "warning";
    return [
      {
        ...span,
        severity,
        path: answers[0].path,
        key: `missing ${severity}`,
        message,
        advice,
        evidence: shown,
        size: lengthOf(span),
      },
    ];
  });
}

function recordedStarts({ recording: { link }, time }: Evidence): Occurrence[] {
  return restartsOf(link).map((timeUs) => {
    const lostUs = link.gaps.findLast(({ fromUs }) => fromUs <= timeUs)?.fromUs ?? timeUs;
    const wasEnabled = time.isEnabledAt(lostUs - 1);
    const message = `The robot's program started again${wasEnabled ? ", having been enabled" : ""}`;
    return { ...moment(timeUs), severity: wasEnabled ? "error" : "warning", path: null, message };
  });
}

export const restart: Rule = {
  name: "restart",
  needs: "samples",
  advice: "Unless it was a deploy, look for an exception just before it. With none, check the controller's power.",
  async check(evidence) {
    const { link, records } = evidence.recording;
    if (records === 0) return undefined;
    const printed = await printedStarts(evidence);
    const starts =
      link.connections.length > 0 ? recordedStarts(evidence) : [...printed, ...(await startsEnabled(evidence))];
    return [...starts, ...(await missingProgram(evidence)), ...(await clockResets(evidence))];
  },
};
