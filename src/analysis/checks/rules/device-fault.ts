import type { Occurrence, Rule } from "../rule.ts";

const ADVICE: [fault: RegExp, advice: string][] = [
  [/brownout|undervolt|boot|reset/i, "It lost power: check its power wires and its breaker."],
  [/temp/i, "Let it cool, look for a mechanism that binds, and lower its current limit."],
  [/sensor|magnet/i, "Check its encoder's cable, or its magnet."],
  [/stall|current/i, "Look for a jam in its mechanism."],
  [/^can/i, "Check its CAN wires."],
];
/** A Spark says that it has reset from when it is switched on until the program clears that. */
const SAYS_AT_POWER_ON = /has_?reset/i;

export const deviceFault: Rule = {
  name: "device-fault",
  needs: "the fault flags of CTRE or REV devices",
  advice: "Read the device's faults in its maker's tool, and check its wiring.",
  async check(evidence) {
    const flags = await evidence.roles.players("deviceFault");
    if (flags.length === 0) return undefined;
    return flags.flatMap((flag) => {
      const { path, signal } = flag;
      const device = /(?:Phoenix6|REV|URCL)\/([^/]+)/i.exec(path)?.[1];
      const fault = path.slice(path.lastIndexOf("/") + 1);
      const [message, advice] = [`${device} reported ${fault}`, ADVICE.find(([kind]) => kind.test(fault))?.[1]];
      return evidence
        .spans(flag)
        .filter(({ fromUs }) => !SAYS_AT_POWER_ON.test(fault) || fromUs > signal.times[0])
        .map((span): Occurrence => ({ ...span, severity: "warning", path, key: path, message, advice }));
    });
  },
};
