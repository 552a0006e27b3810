import type { Player } from "../../roles/roles.ts";
import { isOfStation } from "../../roles/table.ts";
import { CAN_TROUBLE, fromLine, NO_ANSWER } from "../console.ts";
import { moment, type Occurrence, type Rule, together } from "../rule.ts";

function rises({ path, signal: { times, values, length } }: Player): Occurrence[] {
  const counter = path.replace(/^.*?(?=CAN)/i, "");
  const severity = /Off|Down|Unavail/i.test(counter) ? "error" : "warning";
  const found: Occurrence[] = [];
  for (let i = 1; i < length; i++) {
    if (!(values[i] > values[i - 1])) continue;
    const message = `CAN errors: ${counter} rose to ${values[i]}`;
    found.push({ ...moment(times[i]), severity, path, key: path, message, size: values[i] });
  }
  return found;
}

export const canErrors: Rule = {
  name: "can-errors",
  needs: "the CAN bus's error counts, or the console",
  advice: "Pull on each CAN connector. With the robot off, yellow to green should measure 60 ohms.",
  async check(evidence) {
    const { time, roles } = evidence;
    const counters = await roles.players("canErrorCount");
    for (const { signal } of counters) evidence.reliesOn(signal.lapses.blind);
    const lines = (await evidence.linesMatching(CAN_TROUBLE)).map((line) => {
      // A Driver Station also hears the devices start up, long before the match.
      const isEarly = isOfStation(line.path) && time.span !== undefined && !time.isInSpan(line.timeUs);
      const one = fromLine(line, isEarly ? "info" : "warning");
      // `device-lost` names each of these.
      return NO_ANSWER.test(line.text) ? { ...one, key: "devices" } : one;
    });
    return together(
      counters.length > 0 ? counters.flatMap(rises) : undefined,
      evidence.hasConsole || lines.length > 0 ? lines : undefined,
    );
  },
};
