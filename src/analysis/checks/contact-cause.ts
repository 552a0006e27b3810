// Why the robot and the Driver Station lost each other, as far as the logs tell.
import type { TimeRange } from "../../platform/spans.ts";
import { extremesIn, SAG_VOLTS } from "../power.ts";
import { isOfStation } from "../roles/table.ts";
import { CRASH, PROGRAM_START } from "./console.ts";
import type { Evidence } from "./evidence.ts";
import { lastLoggedIn } from "./silences.ts";

/** The Driver Station reports on a loss, and on the robot that it has found again, within this time. */
const REPORTED_WITHIN_US = 10e6;
/** A controller counts its time from some way into its boot, but never from before it lost power. */
const BOOT_SLACK_US = 2e6;
const JUST_BEFORE_US = 1e6;
const SINCE_BOOT = /secondsSinceReboot (\d+(?:[.,]\d+)?)/;
const PING = /Ping Results:/;

const CAUSES = {
  reboot: [
    "The controller rebooted",
    "It lost power or reset: pull on its power wires, and check its fuse, the main breaker and the battery's terminals.",
  ],
  rebootAlone: [
    "The controller rebooted, while the radio still answered",
    "Only the controller lost power or reset: pull on its two power wires at both ends, seat its fuse, and look for metal chips in it.",
  ],
  crash: [
    "The robot's program crashed or started again, and the controller did not reboot",
    "This is software, not wiring: read the console just before it.",
  ],
  laptop: ["The Driver Station lost the field too", "Check the laptop's Ethernet cable, its port and its adapter."],
  radio: [
    "The radio stopped answering, and the controller did not reboot",
    "Check the radio's power: its wires, its fuse and its power-over-Ethernet cable.",
  ],
  radioOrPower: [
    "The radio stopped answering too, so it or the whole robot lost power",
    "Check the battery's terminals and connector, the main breaker, and the radio's power.",
  ],
  cable: [
    "The radio still answered, and the controller did not reboot",
    "Check the Ethernet cable between the radio and the controller, and any switch between them.",
  ],
  cableOrPower: [
    "The radio still answered, but not the controller",
    "Check the controller's power wires, and its Ethernet cable to the radio.",
  ],
  radioUnheard: [
    "The program kept running, but could not reach its radio",
    "Check the radio's power, and its Ethernet cable to the controller.",
  ],
  link: [
    "The program kept running, so it was the radio or a cable",
    "Check the radio's power and the Ethernet cables, the laptop's too. The Driver Station's log tells which.",
  ],
} as const;

export interface Cause {
  /** To add to a message. */
  sentence: string;
  advice?: string;
  evidence: string[];
}

async function causeOf(
  evidence: Evidence,
  lost: TimeRange,
  isStation: boolean,
): Promise<keyof typeof CAUSES | undefined> {
  const near = async (pattern: RegExp, fromUs: number, toUs: number) =>
    (await evidence.linesInPassing(pattern)).filter(({ timeUs }) => timeUs >= fromUs && timeUs <= toUs);
  const untilUs = lost.toUs + REPORTED_WITHIN_US;
  const [ping] = await near(PING, lost.fromUs, Math.min(lost.toUs + JUST_BEFORE_US, lost.fromUs + REPORTED_WITHIN_US));
  const says = (pattern: RegExp): boolean => ping !== undefined && pattern.test(ping.text);
  const [radioAnswered, radioSilent] = [says(/robot radio\S*-GOOD/), says(/robot radio\S*-bad/)];

  const [boot] = await near(SINCE_BOOT, lost.fromUs, untilUs);
  const bootUs = boot && boot.timeUs - Number(SINCE_BOOT.exec(boot.text)?.[1].replace(",", ".")) * 1e6;
  if (boot && bootUs > lost.fromUs - BOOT_SLACK_US) return radioAnswered ? "rebootAlone" : "reboot";
  const crashes = await near(CRASH, lost.fromUs - JUST_BEFORE_US, lost.fromUs + JUST_BEFORE_US);
  const starts = boot && !radioSilent ? await near(PROGRAM_START, lost.fromUs, untilUs) : [];
  if (crashes.length + starts.length > 0) return "crash";
  if (says(/FMS-bad/) && evidence.isMatch) return "laptop";

  const inside = { fromUs: lost.fromUs + Math.min(JUST_BEFORE_US, (lost.toUs - lost.fromUs) / 2), toUs: lost.toUs };
  const keptRunning = !isStation || (await lastLoggedIn(evidence.recording, inside, () => true)) !== undefined;
  const stayedUp = boot !== undefined || keptRunning;
  if (radioSilent) return stayedUp ? "radio" : "radioOrPower";
  if (radioAnswered && says(/roboRIO\S*-bad/)) return stayedUp ? "cable" : "cableOrPower";
  if (!keptRunning) return undefined;
  const [radio] = await evidence.roles.players("radio");
  const wasHeard = radio && extremesIn(radio.signal, { fromUs: -Infinity, toUs: lost.fromUs })[1] > 0;
  return wasHeard && extremesIn(radio.signal, { ...lost, toUs: untilUs })[0] === 0 ? "radioUnheard" : "link";
}

export async function contactCause(evidence: Evidence, lost: TimeRange, contactPath: string): Promise<Cause> {
  const cause = await causeOf(evidence, lost, isOfStation(contactPath));
  const battery = evidence.power.batteries.at(lost.fromUs - 1);
  const before = { fromUs: lost.fromUs - JUST_BEFORE_US, toUs: lost.fromUs };
  const lowest = evidence.power.lowestIn(before);
  const sag = lowest < SAG_VOLTS ? [`The battery was at ${lowest.toFixed(2)} V just before`] : [];
  return {
    sentence: [...(cause ? [CAUSES[cause][0]] : []), ...sag].map((text) => `. ${text}`).join(""),
    advice: cause && CAUSES[cause][1],
    evidence: [
      ...(battery ? [battery.path] : []),
      ...(cause === "radioUnheard" ? evidence.roles.named("radio") : []),
      ...(cause && cause !== "link" ? evidence.roles.named("console").slice(0, 1) : []),
    ],
  };
}
