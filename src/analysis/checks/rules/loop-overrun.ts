import { extremesIn, median } from "../../power.ts";
import type { Player } from "../../roles/roles.ts";
import { alertsOf } from "../alerts.ts";
import { type ConsoleLine, OVERRUN } from "../console.ts";
import type { Evidence } from "../evidence.ts";
import { lengthOf, lengthText, moment, type Occurrence, type Rule } from "../rule.ts";
import { intervalsOf, SHORTEST_SILENCE_US, silences } from "../silences.ts";

const DEFAULT_PERIOD_MS = 20;
const LONGEST_PERIOD_MS = 100;
/** Every program's first loops are slow, while it loads its classes. */
const WARM_UP_US = 3e6;
/** The watchdog lists the parts of a slow loop. From an `OpModeRobot`, that is all that the console gets. */
const PART = /(?:^|: |\t)([^:\t]+\(\)): (\d+[.,]\d+)s$/;
/** These make up the loop. The command scheduler's parts lie inside one of them. */
const OUTER_PART = /^([a-z]\w*(Periodic|Init|Exit|Connected)|opMode\.\w+|\w+\.update(Values)?)\(\)$/;
const SAME_LIST_US = 100_000;

/** Its size is in milliseconds, where that is known. */
type Slow = Omit<Occurrence, "severity">;

function slowCycles(evidence: Evidence, loop: Player): Slow[] {
  const { path, signal } = loop;
  const intervalMs = Math.round(median(intervalsOf(signal.times.subarray(0, signal.length))) / 1000);
  const usualMs = median(signal.values.subarray(0, signal.length));
  // A program that idles between loops shows its period; one that never does is simply too slow.
  const periodMs = usualMs < 0.9 * intervalMs && intervalMs <= LONGEST_PERIOD_MS ? intervalMs : DEFAULT_PERIOD_MS;
  // A team's own figure may be the time from one loop to the next, which jitters about the period.
  const isPeriod = !path.endsWith("FullCycleMS") && usualMs >= 0.9 * periodMs;
  return evidence
    .spans(loop, (ms) => ms > (isPeriod ? 1.5 : 1) * periodMs)
    .map((span) => {
      const [, size] = extremesIn(signal, span);
      return {
        ...span,
        path,
        size,
        message: `Loops took up to ${size.toFixed(0)} ms, of the ${periodMs} ms that they have`,
      };
    });
}

function listedLoops(lines: ConsoleLine[]): Slow[] {
  const lists: { first: ConsoleLine; parts: Map<string, number> }[] = [];
  for (const line of lines) {
    if (!(line.timeUs - (lists.at(-1)?.first.timeUs ?? -Infinity) < SAME_LIST_US))
      lists.push({ first: line, parts: new Map() });
    const [, name, seconds] = PART.exec(line.text) as RegExpExecArray;
    const { parts } = lists[lists.length - 1];
    parts.set(name.trim(), Math.max(parts.get(name.trim()) ?? 0, Number(seconds.replace(",", ".")) * 1000));
  }
  return lists.flatMap(({ first: { path, timeUs }, parts }) => {
    const sorted = [...parts].sort((a, b) => b[1] - a[1]);
    const sum = (isOuter: boolean): number =>
      sorted.reduce((ms, [name, own]) => ms + (OUTER_PART.test(name) === isOuter ? own : 0), 0);
    const size = Math.max(sum(true), sum(false));
    const [name, ms] = sorted.find(([part, own]) => !OUTER_PART.test(part) && 2 * own > sorted[0][1]) ?? sorted[0];
    const message = `A loop took ${lengthText(size * 1000)}, with ${lengthText(ms * 1000)} in ${name}`;
    return size > DEFAULT_PERIOD_MS ? [{ ...moment(timeUs), path, size, message }] : [];
  });
}

export const loopOverrun: Rule = {
  name: "loop-overrun",
  needs: "the console, or the loop's time",
  advice: "Look in the slow part for prints, waits, and calls that configure a device or read a file.",
  async check(evidence) {
    const { time, range, roles } = evidence;
    const [loop] = await roles.players("loopTime");
    const said = (await evidence.linesMatching(OVERRUN)).map(
      ({ path, timeUs, text }): Slow => ({
        ...moment(timeUs),
        path,
        message: `The loop overran: ${text.replace(/^.*\): |^Warning \d+: /, "")}`,
      }),
    );
    const alerted = (await evidence.shared(alertsOf))
      .filter(({ text, path }) => OVERRUN.test(text) || path.includes("loop-overrun"))
      .map(({ fromUs, path, text }): Slow => ({ ...moment(fromUs), path, message: `The loop overran: ${text}` }));
    const stalls = ((await evidence.shared(silences)) ?? [])
      .filter(({ isOneLoop }) => isOneLoop)
      .map(({ fromUs, toUs, path }): Slow => {
        const message = `One loop took ${lengthText(toUs - fromUs)}, in which the program did nothing else`;
        return { fromUs, toUs, path, message, size: lengthOf({ fromUs, toUs }) / 1000 };
      });
    const all = [
      ...(loop ? slowCycles(evidence, loop) : []),
      ...listedLoops(await evidence.linesInPassing(PART)),
      ...said,
      ...alerted,
      ...stalls,
    ];
    if (!loop && !evidence.hasConsole && all.length === 0) return undefined;

    const isEnabledIn = ({ fromUs, toUs }: Slow): boolean => time.mayBeEnabledAt(fromUs) || time.isEnabledAt(toUs - 1);
    return all
      .filter((slow) => slow.toUs >= range.fromUs + WARM_UP_US || time.mayBeEnabledAt(slow.toUs))
      .map((slow) => ({
        ...slow,
        severity: isEnabledIn(slow) ? "warning" : "info",
        // A stall while disabled would else be hidden behind any small overrun while enabled.
        key: !isEnabledIn(slow) && (slow.size ?? 0) * 1000 >= SHORTEST_SILENCE_US && time.span ? "stall" : undefined,
        message: !isEnabledIn(slow) && time.span ? `${slow.message}, while disabled` : slow.message,
      }));
  },
};
