// Whether the program kept running, and kept up.

import { formatSeconds } from "../../platform/spans.ts";
import type { Channel } from "../../recording/recording.ts";
import { restartsOf } from "../../recording/recording.ts";
import { OVERRUN } from "./console.ts";
import { type Evidence, extremesIn, moment, type NamedSignal } from "./evidence.ts";
import { duration, type Occurrence, type Rule, together } from "./rule.ts";

const CYCLE_MS = /(^|\/)LoggedRobot\/FullCycleMS$/;
const DEFAULT_PERIOD_MS = 20;
/** Every program's first loops are slow, while it loads its classes. */
const WARM_UP_US = 3e6;
/** After this, the robot has failed to answer, whoever hung up. */
const LONGEST_REDIAL_US = 3e6;
const SHORTEST_SILENCE_US = 500_000;
/** So many samples on each side of a silence must be regular for it to count. */
const REGULAR_SAMPLES = 10;

const median = (values: Float64Array): number => values.toSorted()[values.length >> 1];
const intervalsOf = (times: Float64Array): Float64Array => times.subarray(1).map((timeUs, i) => timeUs - times[i]);

function slowCycles(evidence: Evidence, { path, signal }: NamedSignal): Omit<Occurrence, "severity">[] {
  const intervalMs = Math.round(median(intervalsOf(signal.times.subarray(0, signal.length))) / 1000);
  // A program that idles between loops shows its period; one that never does is simply too slow.
  const idles = median(signal.values.subarray(0, signal.length)) < 0.9 * intervalMs;
  const periodMs = idles && intervalMs <= 100 ? intervalMs : DEFAULT_PERIOD_MS;
  return evidence
    .spans(signal, (ms) => ms > periodMs)
    .map((span) => {
      const [, longest] = extremesIn(signal, span);
      return {
        ...span,
        path,
        size: longest,
        message: `Loops took up to ${longest.toFixed(0)} ms, of the ${periodMs} ms that they have`,
      };
    });
}

export const loopOverrun: Rule = {
  name: "loop-overrun",
  needs: "the console, or AdvantageKit's cycle time",
  async check(evidence) {
    const [cycle] = await evidence.numbers(CYCLE_MS);
    const lines = await evidence.linesMatching(OVERRUN);
    if (!cycle && !evidence.hasConsole && lines.length === 0) return undefined;
    const printed = lines.map(({ path, timeUs, text }) => ({
      ...moment(timeUs),
      path,
      message: `The loop overran: ${text.replace(/^.*\): /, "")}`,
    }));
    const measured = cycle ? slowCycles(evidence, cycle) : [];
    const isWarmUp = ({ toUs }: { toUs: number }): boolean =>
      toUs < evidence.range.fromUs + WARM_UP_US && !evidence.mayBeEnabledAt(toUs);
    const [late, said] = [measured, printed].map((some) => some.filter((one) => !isWarmUp(one)));
    return (late.length > 0 ? late : said).map((one) => ({
      ...one,
      severity: evidence.mayBeEnabledAt(one.fromUs) ? "warning" : "info",
    }));
  },
};

export const driverStation: Rule = {
  name: "ds-contact",
  needs: "the Driver Station's state",
  async check(evidence) {
    const flags = [
      ...(await evidence.numbers(/(^|\/)DriverStation\/DSAttached$/)),
      ...(await evidence.numbers(/[/:]controlWord$/i, "/dsAttached")),
    ];
    const words = flags.length > 0 ? [] : await evidence.numbers(/(^|\/)FMSInfo\/FMSControlData$/);
    // A log may hold a stale copy beside the real one.
    const [best] = [...flags, ...words].sort((a, b) => b.signal.length - a.signal.length);
    if (!best) return undefined;
    const isAttached = (value: number): boolean => (flags.length > 0 ? value !== 0 : (value & 32) !== 0);
    const firstUs = evidence.spans(best.signal, isAttached)[0]?.fromUs ?? Infinity;
    const restarts = evidence.recording.link.gaps;
    return evidence
      .spans(best.signal, (value) => !isAttached(value))
      .filter(({ fromUs }) => fromUs > firstUs && !restarts.some((gap) => fromUs >= gap.fromUs && fromUs <= gap.toUs))
      .map((span) => {
        // The robot disables itself in the same loop, or the one before.
        const wasEnabled = evidence.mayBeEnabledAt(span.fromUs - 1) || evidence.isEnabledAt(span.fromUs - 50_000);
        const how = span.toUs >= evidence.range.toUs ? ", and did not come back" : ` for ${duration(span)}`;
        const message = `Contact with the Driver Station was lost${wasEnabled ? "" : " while disabled"}${how}`;
        return {
          ...span,
          severity: wasEnabled ? "error" : "info",
          path: best.path,
          message,
          size: span.toUs - span.fromUs,
        };
      });
  },
};

/** One channel going back is a camera's clock. The program's own clock, or most channels at once, is a new start. */
async function clockResets({ recording }: Evidence): Promise<Occurrence[]> {
  const { channels } = recording;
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
    if (after >= 0 && timeUs >= after && Math.max(after, timeUs) < before && after < before - 1e6 && after < earlier) {
      const message = `The clock went back from ${formatSeconds(before)} to ${formatSeconds(after)}: the program started again`;
      found.push({ ...moment(after), severity: "warning", path: witness.name, message });
    }
    recent.splice(0, 1);
    recent.push(timeUs);
  };
  if (witness) await recording.stream([{ channel: witness, onSample }]);
  return found;
}

export const restart: Rule = {
  name: "restart",
  needs: "samples",
  async check(evidence) {
    const { link, records } = evidence.recording;
    if (records === 0) return undefined;
    const starts = (await evidence.linesMatching(/Robot program starting/)).filter(
      ({ timeUs }) => timeUs > evidence.range.fromUs + 30e6,
    );
    const timesUs = link.connections.length > 0 ? restartsOf(link) : starts.map(({ timeUs }) => timeUs);
    const seen = timesUs.map((timeUs): Occurrence => {
      const lostUs = link.gaps.findLast(({ fromUs }) => fromUs <= timeUs)?.fromUs ?? timeUs;
      const wasEnabled = evidence.isEnabledAt(lostUs - 1);
      const message = `The robot's program started again${wasEnabled ? ", having been enabled" : ""}`;
      return { ...moment(timeUs), severity: wasEnabled ? "error" : "warning", path: null, message };
    });
    return [...seen, ...(await clockResets(evidence))];
  },
};

/** Values are logged when they change, so only a channel that was changing all the time shows that the log stopped. */
async function silences(evidence: Evidence): Promise<Occurrence[] | undefined> {
  const { recording } = evidence;
  const { channels } = recording;
  const busiest = channels.reduce<Channel | undefined>(
    (most, one) => (one.isOrdered && one.count > (most?.count ?? 0) ? one : most),
    undefined,
  );
  if (!busiest || busiest.count < 4 * REGULAR_SAMPLES) return undefined;
  const times = new Float64Array(busiest.count);
  let count = 0;
  const note = (timeUs: number): void => {
    times[count++] = timeUs;
  };
  await recording.stream([{ channel: busiest, onSample: note }]);
  const intervals = intervalsOf(times.subarray(0, count));
  const usualUs = median(intervals);
  if (usualUs > SHORTEST_SILENCE_US / 2) return undefined;

  const isRegular = (from: number): boolean =>
    from >= 0 && times[from + REGULAR_SAMPLES] - times[from] <= 3 * REGULAR_SAMPLES * usualUs;
  const writesEveryLoop = channels.some(({ name }) => name === "/Timestamp" || name.endsWith("/EpochTimeMicros"));
  const found: Occurrence[] = [];
  for (const [i, intervalUs] of intervals.entries()) {
    if (
      intervalUs < Math.max(SHORTEST_SILENCE_US, 10 * usualUs) ||
      !isRegular(i - REGULAR_SAMPLES) ||
      !isRegular(i + 1)
    )
      continue;
    const span = { fromUs: times[i], toUs: times[i + 1] };
    if (!writesEveryLoop && !evidence.mayBeEnabledAt((span.fromUs + span.toUs) / 2)) continue;
    if (recording.lapses(busiest).blind.some((gap) => gap.fromUs <= span.toUs && gap.toUs >= span.fromUs)) continue;
    let others = 0;
    const inside = { fromUs: span.fromUs + 2 * usualUs, toUs: span.toUs - 2 * usualUs };
    const running = channels.filter(({ name }) => name !== "systemTime");
    const onSample = (timeUs: number): void => void (timeUs > inside.fromUs && timeUs < inside.toUs && others++);
    await recording.stream(
      running.map((channel) => ({ channel, onSample })),
      { range: inside },
    );
    if (others > 0) continue;
    found.push({
      ...span,
      severity: "warning",
      path: busiest.name,
      message: `Nothing was logged for ${duration(span)}`,
      size: intervalUs,
    });
  }
  return found;
}

export const gap: Rule = {
  name: "gap",
  needs: "a signal that changes in every loop",
  async check(evidence) {
    const { gaps, connections } = evidence.recording.link;
    const down = gaps.map(({ fromUs, toUs, ownReason }): Occurrence => {
      const span = { fromUs, toUs: toUs < Infinity ? toUs : fromUs };
      if (ownReason && (toUs - fromUs < LONGEST_REDIAL_US || ownReason.includes("saved"))) {
        const message = `Pitscope itself paused the recording for ${duration(span)} (${ownReason}). That is no fault of the robot's`;
        return { ...span, severity: "info", path: null, key: "own", message, size: span.toUs - fromUs };
      }
      const message =
        toUs < Infinity ? `The link to the robot was down for ${duration(span)}` : "The link to the robot was lost";
      return {
        ...span,
        severity: evidence.isEnabledAt(fromUs - 1) ? "error" : "info",
        path: null,
        key: "link",
        message,
        size: span.toUs - fromUs,
      };
    });
    // Live, the busiest channel would be read from its start again and again, and the link's own gaps tell more.
    return together(
      connections.length > 0 ? down : undefined,
      evidence.recording.isLive ? undefined : await silences(evidence),
    );
  },
};
