// What the robot's program said of itself.

import type { Value } from "../../decoders/contract.ts";
import type { MemberTarget } from "../../recording/read/decoding-step.ts";
import type { Channel } from "../../recording/recording.ts";
import { type ConsoleLine, moment } from "./evidence.ts";
import type { Occurrence, Rule, Severity } from "./rule.ts";

export const OVERRUN = /Loop time of .{1,20} overrun|loop (time )?overrun/i;
export const CAN_TROUBLE =
  /\bCAN\b.{0,60}\b(timeout|timed out|not received|too-stale|not found|error|failed|overrun|full)\b|timed out .{0,40}\bCAN\b/;

const EXCEPTION =
  /Unhandled exception|Exception in thread|^Traceback \(most|terminate called|quit unexpectedly|Could not instantiate|^([a-z]\w*\.)+\w*(Exception|Error)\b|^[A-Z]\w+(Exception|Error):/;
/** How the Driver Station marks one. A mere word "error", as in "heading error: 0.02", is not. */
const REPORTED_ERROR = /^(Error at |ERROR\b|Error: |\[ERROR\])/;
const ALERTS = /(^|\/)(errors|warnings)$/;
const NO_JOYSTICK = /Joystick .{0,40}\b(not available|missing|unplugged)\b.*/;

const withoutNumbers = (text: string): string => text.replace(/\d+(\.\d+)?/g, "#");

/** Lines that differ only in their numbers are repeats. */
export const fromLine = ({ path, timeUs, text }: ConsoleLine, severity: Severity): Occurrence => ({
  ...moment(timeUs),
  severity,
  path,
  key: withoutNumbers(text),
  message: text,
});

export const exception: Rule = {
  name: "exception",
  needs: "the console",
  async check(evidence) {
    const thrown = await evidence.linesMatching(EXCEPTION);
    const isOwnRule = ({ text }: ConsoleLine): boolean =>
      [EXCEPTION, OVERRUN, CAN_TROUBLE].some((pattern) => pattern.test(text));
    const reported = (await evidence.linesMatching(REPORTED_ERROR)).filter((line) => !isOwnRule(line));
    const found = [
      ...thrown.map((line) => fromLine(line, "error")),
      ...reported.map((line) => fromLine(line, "warning")),
    ];
    // An uncaught exception is printed but not logged, so quiet messages prove nothing.
    return evidence.hasConsole || found.length > 0 ? found : undefined;
  },
};

/** Only information, since programs also poll ports that nobody means to use. */
export const joystick: Rule = {
  name: "joystick",
  needs: "the console",
  async check(evidence) {
    if (!evidence.hasConsole) return undefined;
    const lines = (await evidence.linesMatching(NO_JOYSTICK)).filter(({ timeUs }) => evidence.mayBeEnabledAt(timeUs));
    return lines.map((line) => {
      const message = NO_JOYSTICK.exec(line.text)?.[0] ?? line.text;
      return { ...fromLine(line, "info"), message, key: /port \d+/.exec(message)?.[0] };
    });
  },
};

/** WPILib's alerts: each group publishes the texts of its active errors and warnings. */
export const alert: Rule = {
  name: "alert",
  needs: "WPILib's alerts",
  async check(evidence) {
    const { recording, range } = evidence;
    const groups = recording.channels.filter(
      ({ name, type, count }) => count > 0 && type === "string[]" && ALERTS.test(name),
    );
    if (groups.length === 0) return undefined;
    const found: Occurrence[] = [];
    const watch = (channel: Channel): MemberTarget => {
      const raised = new Map<string, Occurrence>();
      const isError = channel.name.endsWith("errors");
      const pushWhole = (timeUs: number, value: Value): void => {
        const texts = new Set(Array.isArray(value) ? value.map(String) : []);
        for (const [text, occurrence] of raised) {
          if (!texts.has(text) && raised.delete(text)) occurrence.toUs = Math.max(timeUs, occurrence.fromUs);
        }
        for (const text of [...texts].filter((one) => !raised.has(one))) {
          const occurrence: Occurrence = {
            fromUs: timeUs,
            toUs: Math.max(timeUs, range.toUs),
            severity: isError ? "warning" : "info",
            path: `${channel.name}/0`,
            key: isError ? text : withoutNumbers(text),
            message: text.slice(0, 300),
          };
          raised.set(text, occurrence);
          found.push(occurrence);
        }
      };
      evidence.reliesOn(recording.lapses(channel).blind);
      return { channel, names: [], sink: { push() {}, pushWhole } };
    };
    await recording.stream(groups.map(watch));
    return found;
  },
};
