import { CAN_TROUBLE, CRASH, fromLine, JOYSTICK_PULLED, NO_ANSWER, OVERRUN } from "../console.ts";
import type { Rule } from "../rule.ts";

/** How the Driver Station marks one. A mere word "error", as in "heading error: 0.02", is not. */
const REPORTED_ERROR = /^(Error at |ERROR\b|Error( -?\d+)?: |\[ERROR\])/;
const OF_OTHER_RULES = [CRASH, OVERRUN, CAN_TROUBLE, NO_ANSWER, JOYSTICK_PULLED];

export const exception: Rule = {
  name: "exception",
  needs: "the console",
  advice: "Read its stack in the console: the first line that is in your own code is the place to fix.",
  async check(evidence) {
    const thrown = await evidence.linesMatching(CRASH);
    const reported = await evidence.linesMatching(REPORTED_ERROR, OF_OTHER_RULES);
    const advice = "The program reported this and went on. The console says from where.";
    const found = [
      ...thrown.map((line) => fromLine(line, "error")),
      ...reported.map((line) => ({ ...fromLine(line, "warning"), advice })),
    ];
    // An uncaught exception is printed but not logged, so quiet messages prove nothing.
    return evidence.hasConsole || found.length > 0 ? found : undefined;
  },
};
