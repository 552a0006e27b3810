import type { Occurrence, Rule } from "../rule.ts";

/** A charged battery rests at 12.6 V or more with the robot's electronics on. */
export const LOW_REST_VOLTS = 12.2;

export const batteryLow: Rule = {
  name: "battery-low",
  needs: "a real battery's voltage from before the robot was enabled",
  advice:
    "Fit a fully charged battery, and find out why this one was not: its charger, or the order in which they are used.",
  async check({ power, time }) {
    const { match } = power;
    const lowBefore = (play: typeof match): Occurrence[] => {
      const rest = power.restBefore(play);
      if (!rest || rest.volts >= LOW_REST_VOLTS) return [];
      const { volts, ...span } = rest;
      // A battery that runs down in practice is no fault, but it must not pass for a charged one.
      const [severity, when] =
        play === match
          ? (["warning", play ? " before the robot was enabled" : ""] as const)
          : (["info", " before another of the times that the robot was enabled"] as const);
      const message = `The battery rested at ${volts.toFixed(2)} V${when}, which is under ${LOW_REST_VOLTS} V`;
      return [{ ...span, severity, message, key: play === match ? undefined : "another play", size: -volts }];
    };
    const found = (match ? time.plays : [undefined]).flatMap(lowBefore);
    return found.length > 0 || power.restBefore() ? found : undefined;
  },
};
