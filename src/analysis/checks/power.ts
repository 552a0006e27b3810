import { ALL_TIME } from "../../platform/spans.ts";
import { type Evidence, extremesIn, type NamedSignal, type NameTest } from "./evidence.ts";
import { duration, type Occurrence, type Rule } from "./rule.ts";

/** A healthy battery dips to 9 V or so under a drivetrain's load. */
const SAG_VOLTS = 8;
/** A roboRIO 2's default. A roboRIO 1 browns out at 6.3 V. */
const BROWNOUT_VOLTS = 6.75;
/** Below this the controller would be off, so it is a sensor that is not answering. */
const NO_READING_VOLTS = 3;

/** A power hub that the program put on the dashboard has any name, but always these two members. */
const powerHubVoltage = ({ recording }: Evidence): NameTest => ({
  test: (name) => name.endsWith("/Voltage") && recording.named(name.replace(/Voltage$/, "TotalCurrent")).length > 0,
});

/** From the most trusted. The last is each CTRE device's own supply. */
const batteryNames = (evidence: Evidence): NameTest[] => [
  /(^|\/)SystemStats\/BatteryVoltage$/,
  /(^|[/:])(robot|rio|get)?[ _]?batt(ery)?([ _/]?(volts?|voltage|v))?( \(V\))?$/i,
  /(^|[/:])(PowerDistribution|PD[HP])[^/]*\/(get|input)?voltage$/i,
  powerHubVoltage(evidence),
  /^Phoenix6\/TalonFX[^/]*\/SupplyVoltage$/,
];

const BROWNED_OUT = /(^|[/:])((is)?[ _]?browned[ _]?out|SystemStats\/Faults\/Brownout)$/i;

/** A name is not enough: a battery's percentage, or a sensor that was never plugged in, is no robot's voltage. */
async function batteries(evidence: Evidence): Promise<NamedSignal[]> {
  for (const name of batteryNames(evidence)) {
    const found = (await evidence.numbers(name)).filter(({ signal }) => {
      const [, highest] = extremesIn(signal, ALL_TIME[0]);
      return highest > SAG_VOLTS && highest < 16;
    });
    if (found.length > 0) return found;
  }
  return [];
}

/** Several devices see one dip: the one that saw the lowest voltage speaks for them. */
async function dipsBelow(evidence: Evidence, volts: number): Promise<Omit<Occurrence, "severity">[] | undefined> {
  const all = (await batteries(evidence)).map(({ path, signal }) =>
    evidence
      .spans(signal, (value) => value < volts && value > NO_READING_VOLTS)
      .map((span) => {
        const [lowest] = extremesIn(signal, span);
        const message = `The battery fell to ${lowest.toFixed(2)} V, and was under ${volts} V for ${duration(span)}`;
        return { ...span, path, message, size: -lowest };
      }),
  );
  const depth = (dips: { size: number }[]): number => dips.reduce((most, { size }) => Math.max(most, size), -Infinity);
  return all.length === 0 ? undefined : all.reduce((a, b) => (depth(b) > depth(a) ? b : a));
}

export const brownout: Rule = {
  name: "brownout",
  needs: "the controller's brownout flag, or the battery's voltage",
  async check(evidence) {
    const [flag] = await evidence.numbers(BROWNED_OUT);
    if (flag) {
      return evidence.spans(flag.signal).map((span) => {
        const message = `The controller browned out for ${duration(span)}, which switches the motors off`;
        return { ...span, severity: "error", path: flag.path, message, size: span.toUs - span.fromUs };
      });
    }
    const dips = await dipsBelow(evidence, BROWNOUT_VOLTS);
    return dips?.map((dip) => ({ ...dip, severity: "error", message: `${dip.message}: low enough for a brownout` }));
  },
};

export const batterySag: Rule = {
  name: "battery-sag",
  needs: "the battery's voltage",
  check: async (evidence) => (await dipsBelow(evidence, SAG_VOLTS))?.map((dip) => ({ ...dip, severity: "warning" })),
};
