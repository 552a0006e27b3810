import { ALL_TIME } from "../../platform/spans.ts";
import { CAN_TROUBLE, fromLine } from "./console.ts";
import { extremesIn, moment, type NamedSignal } from "./evidence.ts";
import { duration, type Occurrence, type Rule, together } from "./rule.ts";

const COUNTERS =
  /CAN[^/]*\/(ReceiveErrorCount|TransmitErrorCount|(Bus)?OffCount|TxFullCount|[RT]X\/Errors)$|FaultCounts\/CANBus(Down|Unavail)$/i;
const UTILIZATION = /CAN[^/]*[ _/]?(percent)?(bus)?[ _]?Utili[sz]ation( \(%\))?$/i;
const DEVICE_FAULTS =
  /^Phoenix6\/[^/]+\/Fault_(Hardware|Undervoltage|BootDuringEnable|BridgeBrownout|DeviceTemp|ProcTemp|BadMagnet)$/;

const SATURATED = 0.9;
/** The roboRIO's figure jumps to 100% for single samples on a healthy bus. */
const SATURATED_FOR_US = 500_000;

function rises({ path, signal: { times, values, length } }: NamedSignal): Occurrence[] {
  const counter = path.replace(/^.*?(?=CAN)/i, "");
  const severity = /Off|Down|Unavail/i.test(counter) ? "error" : "warning";
  const found: Occurrence[] = [];
  for (let i = 1; i < length; i++) {
    if (!(values[i] > values[i - 1])) continue;
    found.push({
      ...moment(times[i]),
      severity,
      path,
      key: path,
      message: `CAN errors: ${counter} rose to ${values[i]}`,
      size: values[i],
    });
  }
  return found;
}

export const canErrors: Rule = {
  name: "can-errors",
  needs: "the CAN bus's error counts, or the console",
  async check(evidence) {
    const counters = await evidence.numbers(COUNTERS);
    for (const { signal } of counters) evidence.reliesOn(signal.lapses.blind);
    const lines = (await evidence.linesMatching(CAN_TROUBLE)).map((line) => fromLine(line, "warning"));
    return together(
      counters.length > 0 ? counters.flatMap(rises) : undefined,
      evidence.hasConsole || lines.length > 0 ? lines : undefined,
    );
  },
};

export const canSaturation: Rule = {
  name: "can-saturation",
  needs: "the CAN bus's utilization",
  async check(evidence) {
    const buses = await evidence.numbers(UTILIZATION);
    if (buses.length === 0) return undefined;
    return buses.flatMap(({ path, signal }) => {
      const full = extremesIn(signal, ALL_TIME[0])[1] > 1.5 ? 100 : 1;
      const spans = evidence.spans(signal, (value) => value > SATURATED * full);
      return spans
        .filter(({ fromUs, toUs }) => toUs - fromUs >= SATURATED_FOR_US)
        .map((span): Occurrence => {
          const peak = Math.round((100 * extremesIn(signal, span)[1]) / full);
          const message = `The CAN bus was over ${SATURATED * 100}% full for ${duration(span)}, and reached ${peak}%`;
          return { ...span, severity: "warning", path, key: path, message, size: span.toUs - span.fromUs };
        });
    });
  },
};

export const deviceFault: Rule = {
  name: "device-fault",
  needs: "the fault flags of CTRE devices",
  async check(evidence) {
    const flags = await evidence.numbers(DEVICE_FAULTS);
    if (flags.length === 0) return undefined;
    return flags.flatMap(({ path, signal }) => {
      const [, device, fault] = path.split("/");
      const message = `${device} reported ${fault}`;
      return evidence
        .spans(signal)
        .map((span): Occurrence => ({ ...span, severity: "warning", path, key: path, message }));
    });
  },
};
