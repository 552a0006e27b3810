import { ALL_TIME } from "../../../platform/spans.ts";
import { extremesIn } from "../../power.ts";
import { duration, lengthOf, type Occurrence, type Rule } from "../rule.ts";

const SATURATED = 0.9;
/** The roboRIO's figure jumps to 100% for single samples on a healthy bus. */
const SATURATED_FOR_US = 500_000;
/** A figure that passes this is in percent. */
const HIGHEST_FRACTION = 1.5;

export const canSaturation: Rule = {
  name: "can-saturation",
  needs: "the CAN bus's utilization",
  advice: "Slow the status frames that the program does not read, and set configurations once, not in every loop.",
  async check(evidence) {
    const buses = await evidence.roles.players("canUtilization");
    if (buses.length === 0) return undefined;
    return buses.flatMap((bus) => {
      const { path, signal } = bus;
      const full = path.includes("/Dscomm/") || extremesIn(signal, ALL_TIME[0])[1] > HIGHEST_FRACTION ? 100 : 1;
      return evidence
        .spans(bus, (value) => value > SATURATED * full)
        .filter((span) => lengthOf(span) >= SATURATED_FOR_US)
        .map((span): Occurrence => {
          const peak = Math.round((100 * extremesIn(signal, span)[1]) / full);
          const message = `The CAN bus was over ${SATURATED * 100}% full for ${duration(span)}, and reached ${peak}%`;
          return { ...span, severity: "warning", path, key: path, message, size: lengthOf(span) };
        });
    });
  },
};
