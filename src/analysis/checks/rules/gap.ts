import type { Evidence } from "../evidence.ts";
import { duration, lengthOf, type Occurrence, type Rule, together } from "../rule.ts";
import { silences } from "../silences.ts";

/** After this, the robot has failed to answer, whoever hung up. */
const LONGEST_REDIAL_US = 3e6;

function linkGaps({ recording, time }: Evidence): Occurrence[] {
  return recording.link.gaps.map(({ fromUs, toUs, ownReason }): Occurrence => {
    const span = { fromUs, toUs: toUs < Infinity ? toUs : fromUs };
    const common = { ...span, path: null, size: lengthOf(span) };
    if (ownReason && (toUs - fromUs < LONGEST_REDIAL_US || ownReason.includes("saved"))) {
      const message = `Pitscope itself paused the recording for ${duration(span)} (${ownReason}). That is no fault of the robot's`;
      return {
        ...common,
        severity: "info",
        key: "own",
        message,
        advice: "Nothing on the robot. Its own log has what was missed.",
      };
    }
    return {
      ...common,
      severity: time.isEnabledAt(fromUs - 1) ? "error" : "info",
      key: "link",
      message:
        toUs < Infinity ? `The link to the robot was down for ${duration(span)}` : "The link to the robot was lost",
      advice: "Unless it was switched off or deployed to, check the radio's power and the Ethernet cables.",
    };
  });
}

export const gap: Rule = {
  name: "gap",
  needs: "a signal of the robot's that changes in every loop",
  advice: "Look for code that waits, and for a USB stick that is loose, slow or full.",
  async check(evidence) {
    const quiet = (await evidence.shared(silences))
      ?.filter(({ isOneLoop }) => !isOneLoop)
      .map(({ fromUs, toUs, path }): Occurrence => {
        const span = { fromUs, toUs };
        return {
          ...span,
          severity: "warning",
          path,
          message: `Nothing was logged for ${duration(span)}`,
          size: lengthOf(span),
        };
      });
    return together(evidence.recording.link.connections.length > 0 ? linkGaps(evidence) : undefined, quiet);
  },
};
