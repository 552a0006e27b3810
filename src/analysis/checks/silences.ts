// When a robot's log went quiet, and why.
import { countBelow } from "../../platform/search.ts";
import type { TimeRange } from "../../platform/spans.ts";
import { heldIn, type Recording } from "../../recording/recording.ts";
import { median } from "../power.ts";
import { isOfStation } from "../roles/table.ts";
import { OVERRUN } from "./console.ts";
import type { Evidence } from "./evidence.ts";
import { lengthOf } from "./rule.ts";
import { survey } from "./survey.ts";

export const SHORTEST_SILENCE_US = 500_000;
/** So many samples on each side of a silence must be regular for it to count. */
const REGULAR_SAMPLES = 10;
/** The watchdog speaks as a loop runs out of time, and again when it has ended. */
const SAME_LOOP_US = 250_000;
/** A coprocessor, the console and the logger's own clock go on while the program's loop stands still. */
const NOT_OF_THE_LOOP = /^(systemTime|console|messages|NTConnection)$|photonvision\/|limelight|CameraPublisher|^DS:/;

export interface Silence extends TimeRange {
  path: string;
  /** The program was inside one loop all that time. */
  isOneLoop: boolean;
}

export const intervalsOf = (times: Float64Array): Float64Array =>
  times.subarray(1).map((timeUs, i) => timeUs - times[i]);

/** The time of the last sample inside a span that the robot logged on a channel that counts. */
export async function lastLoggedIn(
  recording: Recording,
  span: TimeRange,
  counts: (name: string) => boolean,
): Promise<number | undefined> {
  let lastUs: number | undefined;
  const onSample = (timeUs: number): void => {
    if (timeUs > (lastUs ?? span.fromUs) && timeUs < span.toUs) lastUs = timeUs;
  };
  const own = recording.channels.filter(
    ({ name }) => !name.endsWith("systemTime") && !isOfStation(name) && counts(name),
  );
  await recording.stream(
    own.map((channel) => ({ channel, onSample })),
    { range: span },
  );
  return lastUs;
}

/** A SysId routine logs only during its tests, and says "none" or starts another at each pause. */
async function isSysIdPause({ roles }: Evidence, { fromUs, toUs }: TimeRange): Promise<boolean> {
  return (await roles.players("sysIdState")).some(({ signal }) => {
    const [during, after] = [(fromUs + toUs) / 2, toUs + SAME_LOOP_US].map((atUs) => heldIn(signal, atUs)?.value);
    return during !== after || String(during).toLowerCase() === "none";
  });
}

async function isOneLoop(evidence: Evidence, span: TimeRange): Promise<boolean> {
  const isNear = (timeUs: number): boolean => timeUs > span.fromUs - SAME_LOOP_US && timeUs < span.toUs + SAME_LOOP_US;
  if ((await evidence.linesInPassing(OVERRUN)).some(({ timeUs }) => isNear(timeUs))) return true;
  const [loop] = await evidence.roles.players("loopTime");
  const { times, values, length } = loop?.signal ?? { times: [], values: [], length: 0 };
  for (let i = countBelow(times, span.fromUs - SAME_LOOP_US, length); i < length && isNear(times[i]); i++)
    if (2 * values[i] * 1000 > lengthOf(span)) return true;
  // AdvantageKit writes this in every loop, and says so when it drops one.
  const isStamped = evidence.recording.named("/Timestamp").length > 0;
  return isStamped && (await evidence.linesInPassing(/AdvantageKit.*queue/i)).length === 0;
}

/** Values are logged when they change, so only a channel that was changing all the time shows that the log stopped. */
export async function silences(evidence: Evidence): Promise<Silence[] | undefined> {
  const { recording, time } = evidence;
  const { busiest } = await evidence.shared(survey);
  if (!busiest || busiest.timesUs.length < 4 * REGULAR_SAMPLES) return undefined;
  const { channel, timesUs } = busiest;
  const intervals = intervalsOf(timesUs);
  const usualUs = median(intervals);
  if (usualUs > SHORTEST_SILENCE_US / 2) return undefined;

  const isRegular = (from: number): boolean =>
    from >= 0 && timesUs[from + REGULAR_SAMPLES] - timesUs[from] <= 3 * REGULAR_SAMPLES * usualUs;
  const writesEveryLoop = recording.channels.some(
    ({ name }) => name === "/Timestamp" || name.endsWith("/EpochTimeMicros"),
  );
  const found: Silence[] = [];
  for (const [i, intervalUs] of intervals.entries()) {
    if (intervalUs < Math.max(SHORTEST_SILENCE_US, 10 * usualUs)) continue;
    const span = { fromUs: timesUs[i], toUs: timesUs[i + 1] };
    if (!writesEveryLoop && !time.mayBeEnabledAt((span.fromUs + span.toUs) / 2)) continue;
    if (recording.lapses(channel).blind.some((gap) => gap.fromUs <= span.toUs && gap.toUs >= span.fromUs)) continue;
    if (!isRegular(i - REGULAR_SAMPLES) || !isRegular(i + 1) || (await isSysIdPause(evidence, span))) continue;
    const isLoop = await isOneLoop(evidence, span);
    const inside = { fromUs: span.fromUs + 2 * usualUs, toUs: span.toUs - 2 * usualUs };
    if ((await lastLoggedIn(recording, inside, (name) => !isLoop || !NOT_OF_THE_LOOP.test(name))) === undefined)
      found.push({ ...span, path: channel.name, isOneLoop: isLoop });
  }
  return found;
}
