import { moment, type Occurrence, type Rule, together } from "../rule.ts";

/** The old Driver Station's notices. */
const STOPPED = /^Warning 44000: .*(Emergency Stop|E-?Stop)/i;
const AUTONOMOUS_STOPPED = /^Warning 44000: .*(Auto Stop|A-Stop)/;
/** A stop and the disable that it causes are logged this far apart. */
const DISABLE_LAG_US = 500_000;

export const emergencyStop: Rule = {
  name: "emergency-stop",
  needs: "the Driver Station's state or its events",
  advice:
    "Ask the drive team why: it is the field's red button, or Space on the laptop. The robot stays off until it is reset.",
  async check(evidence) {
    const { time, roles } = evidence;
    const endedEnable = (timeUs: number): boolean =>
      time.mayBeEnabledAt(timeUs - 1) || time.isEnabledAt(timeUs - DISABLE_LAG_US);
    const stop = (timeUs: number, path: string, by = ""): Occurrence => ({
      ...moment(timeUs),
      severity: endedEnable(timeUs) ? "error" : "warning",
      path,
      message: `The robot was emergency-stopped${by}${endedEnable(timeUs) ? "" : " while disabled"}`,
    });
    const [flag] = await roles.players("emergencyStop");
    const flagged = flag && evidence.spans(flag).map((span) => ({ ...stop(span.fromUs, flag.path), ...span }));
    if (!roles.named("console").some((path) => path.endsWith("DSEvents"))) return flagged;

    const where = (text: string): string => (text.includes("FMS") ? " from the field" : " from the laptop");
    const stops = (await evidence.linesMatching(STOPPED)).map(({ timeUs, path, text }) =>
      stop(timeUs, path, where(text)),
    );
    const early = (await evidence.linesMatching(AUTONOMOUS_STOPPED))
      .filter(({ timeUs }) => evidence.isMatch && endedEnable(timeUs))
      .map(
        ({ timeUs, path, text }): Occurrence => ({
          ...moment(timeUs),
          severity: "warning",
          path,
          key: "autonomous",
          message: `Autonomous was stopped early${where(text)}, with the A-Stop`,
          advice: "Ask the drive team what the robot was about to do, and check that routine and its starting pose.",
        }),
      );
    return together(flagged, stops, early);
  },
};
