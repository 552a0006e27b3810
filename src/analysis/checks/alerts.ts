// WPILib's alerts: up to 2026 as lists of texts in the robot's log, and since then one by one in the Driver Station's.
import type { Value } from "../../decoders/contract.ts";
import { endingAt, type TimeRange } from "../../platform/spans.ts";
import type { MemberTarget } from "../../recording/read/decoding-step.ts";
import { type Channel, heldIn } from "../../recording/recording.ts";
import type { Evidence } from "./evidence.ts";

const LONGEST_TEXT = 300;
/** High is 0, medium 1 and low 2. */
const STATION_LEVEL = /\/Alerts\/.*?\/([012])\/.*active$/;

export interface Alert extends TimeRange {
  path: string;
  text: string;
  isError: boolean;
}

async function ofStation({ roles, range }: Evidence): Promise<Alert[]> {
  const flags = (await roles.players("stationAlert")).filter(({ path }) => STATION_LEVEL.exec(path)?.[1] !== "2");
  const texts = await roles.signals(flags.map(({ path }) => path.replace(/active$/, "text")));
  return flags.flatMap(({ path, signal, isSet }, i) =>
    endingAt(signal.spansWhere(isSet), range.toUs).map((span) => {
      const words = texts[i] && (heldIn(texts[i], span.fromUs)?.value ?? texts[i].valueAt(0));
      const text = String(words ?? path.split("/").at(-2)).slice(0, LONGEST_TEXT);
      return { ...span, path, text, isError: STATION_LEVEL.exec(path)?.[1] === "0" };
    }),
  );
}

async function ofRobot({ recording, roles, range }: Evidence): Promise<Alert[]> {
  const found: Alert[] = [];
  const watch = (channel: Channel): MemberTarget => {
    const raised = new Map<string, Alert>();
    const [path, isError] = [`${channel.name}/0`, channel.name.endsWith("errors")];
    const pushWhole = (timeUs: number, value: Value): void => {
      const texts = new Set(Array.isArray(value) ? value.map((text) => String(text).slice(0, LONGEST_TEXT)) : []);
      for (const [text, alert] of raised)
        if (!texts.has(text) && raised.delete(text)) alert.toUs = Math.max(timeUs, alert.fromUs);
      for (const text of texts) {
        if (raised.has(text)) continue;
        const alert = { fromUs: timeUs, toUs: Math.max(timeUs, range.toUs), path, text, isError };
        raised.set(text, alert);
        found.push(alert);
      }
    };
    return { channel, names: [], sink: { push() {}, pushWhole } };
  };
  await recording.stream(roles.named("alerts").flatMap((name) => recording.named(name).map(watch)));
  return found;
}

export const alertsOf = async (evidence: Evidence): Promise<Alert[]> => [
  ...(await ofRobot(evidence)),
  ...(await ofStation(evidence)),
];

/** Each of its logs has every alert that the program made, raised or not. */
export const hasNewStation = ({ recording }: Evidence): boolean =>
  recording.channels.some(({ name }) => name.includes("/Dscomm/"));
