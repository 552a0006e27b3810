import type { Rule } from "../rule.ts";

/** A charged battery rests at 12.6 V or more with the robot's electronics on. */
export const LOW_REST_VOLTS = 12.2;

export const batteryLow: Rule = {
  name: "battery-low",
  needs: "a real battery's voltage from before the robot was enabled",
  advice:
    "Fit a fully charged battery, and find out why this one was not: its charger, or the order in which they are used.",
  async check({ power: { rest }, time }) {
    if (!rest) return undefined;
    const { volts, ...span } = rest;
    const when = time.span ? " before the robot was enabled" : "";
    const message = `The battery rested at ${volts.toFixed(2)} V${when}, which is under ${LOW_REST_VOLTS} V`;
    return volts < LOW_REST_VOLTS ? [{ ...span, severity: "warning", message }] : [];
  },
};
