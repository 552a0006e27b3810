import { isOf2027 } from "../../robot-modes.ts";
import { alertsOf, hasNewStation } from "../alerts.ts";
import { fromLine, JOYSTICK_PULLED } from "../console.ts";
import type { Occurrence, Rule } from "../rule.ts";

const NO_JOYSTICK = /(Joystick|Gamepad) .{0,40}\b(not available|missing|unplugged|not connected|disconnected)\b.*/;

const portOf = (text: string): string | undefined => /port \d+/.exec(text)?.[0];

/** A missing one is only information, since programs also poll ports that nobody means to use. */
export const joystick: Rule = {
  name: "joystick",
  needs: "the console, or from 2027 the Driver Station's log",
  advice: "Check that each controller is plugged in, and is in its own slot on the Driver Station's USB tab.",
  async check(evidence) {
    const { time, recording } = evidence;
    const printed = (await evidence.linesMatching(NO_JOYSTICK))
      .filter(({ timeUs }) => time.mayBeEnabledAt(timeUs))
      .map((line) => ({
        ...fromLine(line, "info"),
        message: NO_JOYSTICK.exec(line.text)?.[0] ?? line.text,
        key: portOf(line.text),
      }));
    const pulled = (await evidence.linesInPassing(JOYSTICK_PULLED)).map((line) => ({
      ...fromLine(line, time.mayBeEnabledAt(line.timeUs) ? "warning" : "info"),
      message: "A joystick was disconnected while the robot was enabled",
      advice: "Check the controllers' USB cables and any hub, and tape them down.",
    }));
    const alerted = (await evidence.shared(alertsOf))
      .filter(({ text }) => NO_JOYSTICK.test(text))
      .flatMap(({ fromUs, toUs, path, text }) =>
        time
          .whileEnabled([{ fromUs, toUs }])
          .map((span): Occurrence => ({ ...span, severity: "info", path, key: portOf(text), message: text })),
      );
    const found = [...printed, ...pulled, ...alerted];
    // From 2027 a missing joystick is only an alert, so a quiet console proves nothing.
    const seesAll = isOf2027(recording) ? hasNewStation(evidence) : evidence.hasConsole;
    return seesAll || found.length > 0 ? found : undefined;
  },
};
