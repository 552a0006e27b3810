import { moment, type Occurrence, type Rule, type Severity } from "../rule.ts";

/** Odd timestamps and a table's odd cells lose nothing, so they are no damage. */
const HARMLESS = new Set(["negative", "stray", "order", "schema", "version", "unit", "cell"]);
/** Pitscope left these out of a file that is whole. */
const LEFT_OUT = new Set(["columns", "channels"]);

export const logDamage: Rule = {
  name: "log-damage",
  needs: "a log",
  advice:
    "A log is cut when the robot is switched off, which does no harm. For other damage, check or replace the USB stick.",
  async check({ recording, range, time }) {
    await recording.findBadPayloads();
    const ofLog = recording.warnings
      .filter(({ kind }) => !HARMLESS.has(kind))
      .map(({ kind, message }): Occurrence => {
        const isEnd = kind === "cut" || kind === "zeros";
        const isStation = /The \.ds(log|events)/.test(message);
        const lostPower = isEnd && time.isEnabledAt(range.toUs) && !isStation;
        const severity: Severity = lostPower ? "error" : kind === "unstarted" ? "info" : "warning";
        const text = lostPower ? `${message}. The robot was enabled, so it may have lost power` : message;
        const advice = lostPower
          ? "Check the battery's terminals, the main breaker and the controller's power wires."
          : LEFT_OUT.has(kind)
            ? "Nothing on the robot. No rule has looked at what was left out."
            : isStation
              ? "Nothing on the robot. Copy the file from the laptop again, with the Driver Station closed."
              : undefined;
        return { ...(isEnd ? moment(range.toUs) : range), severity, path: null, key: kind, message: text, advice };
      });
    const ofChannels = recording.channels.flatMap((channel): Occurrence[] => {
      if (channel.count === 0) return [];
      const { problem, firstFailureUs } = recording.decoding(channel);
      const span = { fromUs: firstFailureUs ?? channel.firstUs, toUs: channel.lastUs };
      const advice = "Nothing on the robot. Give this channel's schema, or decode it as another type.";
      return problem
        ? [
            {
              ...span,
              severity: "info",
              path: channel.name,
              key: problem,
              message: `${channel.name}: ${problem}`,
              advice,
            },
          ]
        : [];
    });
    return [...ofLog, ...ofChannels];
  },
};
