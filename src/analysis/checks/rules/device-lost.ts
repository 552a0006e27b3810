import { complement, intersect, type TimeRange, totalUs } from "../../../platform/spans.ts";
import { median } from "../../power.ts";
import { countOf, isBatteryReading } from "../../roles/readings.ts";
import type { Player } from "../../roles/roles.ts";
import { isOfStation } from "../../roles/table.ts";
import { alertsOf } from "../alerts.ts";
import { type ConsoleLine, NO_ANSWER, wordsOf } from "../console.ts";
import type { Evidence } from "../evidence.ts";
import {
  duration,
  groupedBy,
  lengthOf,
  listed,
  moment,
  type Occurrence,
  type Rule,
  type Severity,
  together,
} from "../rule.ts";
import { intervalsOf, lastLoggedIn } from "../silences.ts";

/** A device may miss a few answers, as a camera does while it changes its pipeline. */
const SHORTEST_LOSS_US = 1e6;
const MISSED_BEATS = 10;
const FEWEST_BEATS = 5;
const LONGEST_FIRST_BEAT_US = 5e6;
const MOST_LOSSES_OF_A_DEVICE = 10;
/** No supply that a controller can report lies outside these. */
const POSSIBLE_VOLTS = [1, 200];
/** REVLib also says this once, when a program first asks for a frame that was switched off. */
const LATE_FRAME = /waiting for .*Period Status/;
const FEWEST_LATE_FRAMES = 3;
/** Said only as the program starts, of a device that it will not find later either. */
const NEVER_FOUND = /Unable to retrieve/;
const SAYS_LOST = /disconnected|not connected|not respond|unplugged/i;
const NO_DEVICE = /joystick|gamepad|(driver|operator|xbox|demo) ?controller|\bFMS\b|driver ?station|dashboard/i;
const COPROCESSOR_ADVICE = "Check its power, its Ethernet and its camera's USB cable, and that its own page opens.";

const COPROCESSOR = /camera|vision|limelight|heart|\/hb$/i;

const deviceOf = (path: string): string =>
  path
    .replace(/^(NT:)?\/?(AdvantageKit\/|SmartDashboard\/)?/, "")
    .replace(/[/ _]?((is)?connected|heart[ _]?beat|hb|latencyMillis|\w*voltage)$/i, "") || path;

/** It matters while enabled; and before any enable, if it has not come back. */
function severityOf({ time, range, power }: Evidence, span: TimeRange): Severity {
  const matters = time.span
    ? totalUs(time.whileEnabled([span])) > 0
    : time.modes.length === 0 || span.toUs >= range.toUs;
  return matters && !power.isSimulated ? "warning" : "info";
}

function loss(
  evidence: Evidence,
  path: string,
  span: TimeRange,
  wasHeard: boolean,
  cameBack: boolean,
  sign: string,
): Occurrence {
  const what = !wasHeard
    ? cameBack
      ? `did not answer for its first ${duration(span)}`
      : "never answered"
    : cameBack
      ? `stopped answering for ${duration(span)}`
      : "stopped answering, and did not come back";
  const message = `${deviceOf(path)} ${what}: ${sign}`;
  const advice = COPROCESSOR.test(path) ? COPROCESSOR_ADVICE : undefined;
  return {
    ...span,
    severity: severityOf(evidence, span),
    path,
    key: deviceOf(path),
    message,
    advice,
    size: lengthOf(span),
  };
}

/** A log may hold a stale copy of a topic beside the real one. Players come with the busiest first. */
const withoutCopies = (players: Player[]): Player[] =>
  players.filter(({ path }, i) => players.findIndex((other) => deviceOf(other.path) === deviceOf(path)) === i);

/** When a device that speaks regularly did not, while Pitscope listened and the rest of the log went on. */
async function stops(evidence: Evidence, { path, signal }: Player, isCounter: boolean): Promise<Occurrence[]> {
  const { recording, range } = evidence;
  const { times, values, length } = signal;
  const beats = times.subarray(0, length).filter((_, i) => !isCounter || values[i] !== values[i - 1]);
  const folder = path.slice(0, path.lastIndexOf("/") + 1) || path;
  const isBusyBeside = recording.channels.some(
    ({ name, count }) =>
      name !== path && name.startsWith(folder) && count > MISSED_BEATS && /photonvision|limelight/.test(folder),
  );
  const isStuck = isCounter && beats.length === 1 && !isBusyBeside;
  if (beats.length < FEWEST_BEATS && !isStuck) return [];
  const longestUs = isStuck
    ? LONGEST_FIRST_BEAT_US
    : Math.max(SHORTEST_LOSS_US, MISSED_BEATS * median(intervalsOf(beats)));
  const unheard = evidence.time.unheard(path);
  evidence.reliesOn(unheard);
  const quiet: TimeRange[] = [];
  for (const [i, fromUs] of beats.entries()) {
    const toUs = beats[i + 1] ?? range.toUs;
    if (toUs - fromUs > longestUs) quiet.push({ fromUs: Math.max(fromUs, range.fromUs), toUs });
  }
  const longest = intersect(quiet, complement(unheard))
    .filter((span) => lengthOf(span) > longestUs)
    .sort((a, b) => lengthOf(b) - lengthOf(a));
  const found: Occurrence[] = [];
  for (const span of longest.slice(0, MOST_LOSSES_OF_A_DEVICE)) {
    const cameBack = span.toUs <= beats[beats.length - 1];
    const inside = { fromUs: span.fromUs + longestUs / 2, toUs: span.toUs - longestUs / 4 };
    const lastUs = await lastLoggedIn(
      recording,
      inside,
      (name) => name !== path && (isCounter || !name.startsWith(folder)),
    );
    // A live robot's link says that it is there, even if nothing else changes.
    if (lastUs === undefined && recording.link.connections.length === 0) continue;
    found.push(
      loss(evidence, path, span, !isStuck, cameBack, isCounter ? "its heartbeat stood still" : "it sent no status"),
    );
  }
  return found;
}

function flagged(evidence: Evidence, flag: Player): Occurrence[] {
  const connected = flag.signal.spansWhere(flag.isSet);
  const [firstUs, lastUs] = [connected[0]?.fromUs ?? Infinity, connected.at(-1)?.fromUs ?? -Infinity];
  // A camera server's stream is unconnected until someone watches it.
  if (firstUs === Infinity && flag.path.includes("CameraPublisher")) return [];
  return evidence
    .spans(flag, (value) => !flag.isSet(value))
    .filter((span) => lengthOf(span) >= SHORTEST_LOSS_US / 2)
    .map((span) =>
      loss(
        evidence,
        flag.path,
        span,
        span.fromUs > firstUs,
        span.toUs <= lastUs,
        "the program says that it is not connected",
      ),
    )
    .filter(({ severity, fromUs }) => severity !== "info" || fromUs > firstUs || firstUs === Infinity);
}

/** A hub or a controller that is not there reads 0, or whatever was in memory. */
async function impossibleSupplies(evidence: Evidence): Promise<Occurrence[] | undefined> {
  const { roles, range, time, power } = evidence;
  if (power.isSimulated) return undefined;
  const paths = roles.named("battery").filter((path) => !isOfStation(path));
  const signals = await roles.signals(paths);
  const isImpossible = (volts: number): boolean => !(volts >= POSSIBLE_VOLTS[0] && volts <= POSSIBLE_VOLTS[1]);
  const supplies = paths.flatMap((path, i) =>
    signals[i]?.isText === false ? [{ path, signal: signals[i], isSet: isImpossible }] : [],
  );
  const found = supplies.flatMap((supply) => {
    const { path, signal } = supply;
    const isConstant = countOf(signal, (volts) => Object.is(volts, signal.values[0])) === signal.length;
    const wasHeard = countOf(signal, isBatteryReading) > 0;
    // A name alone, with a value of 0, may be a battery's number or a flag.
    if (!wasHeard && (!isConstant || (signal.values[0] === 0 && !/volt/i.test(path)))) return [];
    return evidence
      .spans(supply)
      .filter((span) => !wasHeard || time.whileEnabled([span]).some((part) => lengthOf(part) > 2 * SHORTEST_LOSS_US))
      .map((span) => {
        const volts = Number(signal.values[Math.max(0, signal.indexAt(span.fromUs))].toPrecision(3));
        const one = loss(
          evidence,
          path,
          span,
          wasHeard,
          wasHeard && span.toUs < range.toUs,
          `its voltage reads ${volts} V, which cannot be`,
        );
        return { ...one, advice: "Check its CAN wires, and that the program has its CAN id and its type right." };
      });
  });
  return found.length > 0 ? found : undefined;
}

function devicesIn({ text, place = "" }: ConsoleLine): string[] {
  const sparks = [...text.matchAll(/\[(Spark \w+)\] IDs: ((?:\d+,? ?)+)/g)];
  if (sparks.length > 0)
    return sparks.flatMap(([, model, ids]) => (ids.match(/\d+/g) ?? []).map((id) => `${model} ${id}`));
  if (text.includes("CANbus Disconnected")) return ["The CANivore"];
  const camera = /at path \/photonvision\/(\S+)/.exec(text)?.[1];
  if (text.includes("PhotonVision")) return [camera ? `The camera ${camera}` : "PhotonVision"];
  return [
    /\b(talon ?(fx|srx)s?|victor ?spx|can ?(coder|range|di|dle)|pigeon ?2?) \d+/i.exec(`${place} ${text}`)?.[0] ??
      "A CTRE device",
  ];
}

async function reported(evidence: Evidence): Promise<Occurrence[] | undefined> {
  const { time } = evidence;
  const lines = await evidence.linesMatching(NO_ANSWER);
  const isAllOfPhoton = lines.some((line) => devicesIn(line)[0] === "PhotonVision");
  const named = lines.flatMap((line) => devicesIn(line).map((device) => ({ device, line })));
  const found = groupedBy(named, ({ device }) => device)
    .filter(([{ device }]) => !isAllOfPhoton || !device.startsWith("The camera"))
    .flatMap((reports) => {
      const inMatch = reports.filter(({ line }) => !time.span || time.isEnabledAt(line.timeUs));
      if (inMatch.length < FEWEST_LATE_FRAMES && reports.every(({ line }) => LATE_FRAME.test(line.text))) return [];
      return reports.map(({ device, line: { timeUs, path, text } }): Occurrence => {
        const isDisabled = time.span !== undefined && !time.isEnabledAt(timeUs);
        const matters = NEVER_FOUND.test(text) || !isDisabled;
        return {
          ...moment(timeUs),
          severity: matters ? "warning" : "info",
          path,
          key: device,
          message: `${device} did not answer${isDisabled ? " while disabled" : ""}: ${wordsOf(text).split(/(?<=\.) /)[0]}`,
          advice: text.includes("PhotonVision") ? COPROCESSOR_ADVICE : undefined,
        };
      });
    });
  return evidence.hasConsole || found.length > 0 ? found : undefined;
}

async function alerted(evidence: Evidence): Promise<Occurrence[] | undefined> {
  const alerts = (await evidence.shared(alertsOf)).filter(({ text }) => SAYS_LOST.test(text) && !NO_DEVICE.test(text));
  const serious = alerts.filter((alert) => severityOf(evidence, alert) !== "info");
  const texts = [...new Set(serious.map(({ text }) => `"${text}"`))];
  const message = `The program's alerts say ${listed(texts, 4)}`;
  return serious.length === 0
    ? undefined
    : serious.map(({ fromUs, toUs, path }) => ({
        fromUs,
        toUs,
        severity: "warning",
        path,
        key: "alerts",
        message,
        advice: texts.every((text) => COPROCESSOR.test(text)) ? COPROCESSOR_ADVICE : undefined,
        isSummary: true,
      }));
}

export const deviceLost: Rule = {
  name: "device-lost",
  needs: "the console, or devices' heartbeats, status frames or connected flags",
  advice: "Check its power and its CAN wires. If several stop at once, look at the wire just before the first of them.",
  async check(evidence) {
    const { roles } = evidence;
    const [counters, supplies, flags] = [
      withoutCopies(await roles.players("heartbeat")),
      await roles.players("deviceSupply"),
      withoutCopies(await roles.players("deviceConnected")),
    ];
    const found = flags.flatMap((flag) => flagged(evidence, flag));
    for (const player of [...counters, ...supplies])
      found.push(...(await stops(evidence, player, counters.includes(player))));
    return together(
      counters.length + supplies.length + flags.length > 0 ? found : undefined,
      await impossibleSupplies(evidence),
      await reported(evidence),
      await alerted(evidence),
    );
  },
};
