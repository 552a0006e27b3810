import type { TimeRange } from "../platform/spans.ts";
import { complement, intersect } from "../platform/spans.ts";
import { leafFacts, type Member } from "../recording/members/catalog.ts";
import type { Recording } from "../recording/recording.ts";
import { heldIn } from "../recording/recording.ts";
import type { Signal } from "../recording/signal.ts";
import { isOfStation } from "./roles/table.ts";

/** `test` became `utility` in 2027. A source has its own year's name, and either name asks for both. */
export const ROBOT_MODES = ["disabled", "autonomous", "teleop", "utility", "test"] as const;
export type RobotMode = (typeof ROBOT_MODES)[number];
export type ModeSpan = TimeRange & { mode: RobotMode };

type Held = ReturnType<Signal["valueAt"]> | undefined;

/** One logger's way of saying the robot's mode. The first path must exist; the others need not. */
interface Scheme {
  paths: string[];
  modeOf(values: Held[]): RobotMode;
}

/** 2027 names the mode: by the number in the control word, or as text. */
function namedMode(mode: Held): RobotMode {
  if (mode === 1 || /^auto/i.test(String(mode))) return "autonomous";
  if (mode === 3 || /^utility/i.test(String(mode))) return "utility";
  return /^test/i.test(String(mode)) ? "test" : "teleop";
}

const byFlags = (...paths: string[]): Scheme => ({
  paths,
  // The autonomous flag is also set while disabled.
  modeOf: ([enabled, auto, test, mode]) =>
    !enabled ? "disabled" : auto ? "autonomous" : test ? "test" : namedMode(mode),
});

const byName = (enabledPath: string, modePath: string): Scheme => ({
  paths: [enabledPath, modePath],
  modeOf: ([enabled, mode]) => (enabled ? namedMode(mode) : "disabled"),
});

const byBits = (path: string): Scheme => ({
  paths: [path],
  modeOf: ([word]) => byFlags().modeOf([1, 2, 4].map((bit) => Number(word) & bit)),
});

const byStationWord = (path: string): Scheme => ({
  paths: [path],
  modeOf: ([word]) => (Number(word) & 1 ? namedMode((Number(word) >> 1) & 3) : "disabled"),
});

/** The new Driver Station's, in its log and served live; and where it was until July 2026. */
export const STATION_TABLES = ["DS:", "NT:"].flatMap((prefix) =>
  ["Control/Robot", "Control"].map((table) => `${prefix}/Dscomm/${table}`),
);

const SCHEMES: Scheme[] = [
  ...["/", "NT:/AdvantageKit/", "NT:/"].map((prefix) =>
    byFlags(...["Enabled", "Autonomous", "Test", "RobotMode"].map((name) => `${prefix}DriverStation/${name}`)),
  ),
  byFlags("DS:enabled", "DS:autonomous", "DS:test"),
  ...[
    "DS:controlWord",
    "NT:/DriverStation/ControlWord",
    "NT:/FMSInfo/ControlWord",
    "/DriverStation/ControlWord",
    "/FMSInfo/ControlWord",
  ].map((word) => byName(`${word}/enabled`, `${word}/robotMode`)),
  byBits("NT:/FMSInfo/FMSControlData"),
  byBits("/FMSInfo/FMSControlData"),
  byFlags("/DSLog/Mode/Enabled", "/DSLog/Mode/Autonomous", "/DSLog/Mode/Test"),
  ...STATION_TABLES.map((table) => byStationWord(`${table}/ControlData/ControlWord`)),
  byName("RobotEnable", "RobotMode"),
];

export const MODE_PATHS = SCHEMES.flatMap(({ paths }) => paths);

const OP_MODES = [
  "DS:opMode",
  "NT:/DriverStation/OpMode",
  "/DriverStation/OpMode",
  "NT:/AdvantageKit/DriverStation/OpMode",
];
const SIGNS_OF_2027 =
  /^DS:(controlWord|opMode)$|\/(DriverStation|FMSInfo)\/(ControlWord|OpMode|RobotMode)$|\/Robot\/ProgramStartTime$|\/Dscomm\//;

/** From WPILib 2027 on, time counts from the computer's boot, and alerts go to the Driver Station alone. */
export const isOf2027 = ({ channels }: Recording): boolean => channels.some(({ name }) => SIGNS_OF_2027.test(name));

/** When each op mode was the chosen one. */
export async function opModes(recording: Recording): Promise<(TimeRange & { name: string })[]> {
  const members = await Promise.all(OP_MODES.map((path) => recording.catalog.find(path)));
  const signals = await recording.signals(
    members.flatMap((one) => (one && leafFacts(one)?.kind === "text" ? [one] : [])),
  );
  const [signal] = signals.sort((a, b) => b.length - a.length);
  const spans = (signal?.texts ?? []).flatMap((name, index) =>
    name === "" ? [] : signal.spansWhere((value) => value === index).map((span) => ({ ...span, name })),
  );
  return spans.sort((a, b) => a.fromUs - b.fromUs);
}

function spansOf(scheme: Scheme, signals: (Signal | undefined)[]): ModeSpan[] {
  const changes = signals.flatMap((signal) => {
    const times = signal?.isUnbroken === false ? signal.spansWhere(() => true).flatMap(Object.values) : [];
    for (let i = 0; signal && i < signal.length; i++)
      if (signal.values[i] !== signal.values[i - 1]) times.push(signal.times[i]);
    return times;
  });
  const spans: ModeSpan[] = [];
  let open: ModeSpan | undefined;
  for (const timeUs of changes.filter(Number.isFinite).sort((a, b) => a - b)) {
    // Just after, since a sample that is stamped in a gap is the value at that instant alone.
    const values = signals.map((signal) => signal && (heldIn(signal, timeUs + 0.5)?.value as Held));
    const mode = values[0] === undefined ? undefined : scheme.modeOf(values);
    if (mode === open?.mode) continue;
    if (open) open.toUs = timeUs;
    open = mode && { mode, fromUs: timeUs, toUs: Infinity };
    if (open) spans.push(open);
  }
  return spans;
}

/** A log may hold a stale copy beside the real one, and the stale one changes less, or ends sooner. */
function byFullness(a: ModeSpan[], b: ModeSpan[]): number {
  const enables = (some: ModeSpan[]): number =>
    some.filter(({ mode }, i) => mode === "disabled" || i === 0 || some[i - 1].mode === "disabled").length;
  const endOf = (some: ModeSpan[]): number => some.at(-1)?.toUs ?? -Infinity;
  return enables(b) - enables(a) || Number(endOf(b) > endOf(a)) - Number(endOf(a) > endOf(b));
}

async function modesBy(recording: Recording, scheme: Scheme, prefix: string): Promise<ModeSpan[]> {
  const paths = scheme.paths.map((path) => (prefix ? `${prefix}/${path.replace(/^\//, "")}` : path));
  const members = await Promise.all(paths.map((path) => recording.catalog.find(path)));
  const isLeaf = (member?: Member): member is Member =>
    member?.parts.every(({ shape }) => shape.kind !== "record" && shape.kind !== "list") === true;
  if (!isLeaf(members[0])) return [];
  const signals = await recording.signals(members.filter(isLeaf));
  return spansOf(
    scheme,
    members.map((member) => (isLeaf(member) ? signals.shift() : undefined)),
  );
}

function filledIn(modes: ModeSpan[], others: ModeSpan[]): ModeSpan[] {
  const all: ModeSpan[] = [];
  for (const span of [...modes, ...intersect(others, complement(modes))].sort((a, b) => a.fromUs - b.fromUs)) {
    const last = all.at(-1);
    if (last?.mode === span.mode && last.toUs === span.fromUs) last.toUs = span.toUs;
    else all.push({ ...span });
  }
  return all;
}

/**
 * The robot's modes wherever they are known; the last may end at infinity. Empty when the source does not say.
 * Of joined logs, the one that tells most is believed, and the others fill in the time that it lacks.
 */
export async function robotModes(recording: Recording): Promise<ModeSpan[]> {
  const ofEachLog = new Map<string, ModeSpan[]>();
  for (const prefix of ["", ...recording.prefixes]) {
    for (const scheme of SCHEMES) {
      const [log, spans] = [`${isOfStation(scheme.paths[0])} ${prefix}`, await modesBy(recording, scheme, prefix)];
      if (byFullness(spans, ofEachLog.get(log) ?? []) < 0) ofEachLog.set(log, spans);
    }
  }
  const [best = [], ...others] = [...ofEachLog.values()].sort(byFullness);
  return intersect(others.reduce(filledIn, best), [{ fromUs: recording.range?.fromUs ?? 0, toUs: Infinity }]);
}

export function spansInMode(modes: readonly ModeSpan[], wanted: RobotMode | "enabled"): ModeSpan[] {
  const newName = (mode: string): string => (mode === "test" ? "utility" : mode);
  return modes.filter(({ mode }) => (wanted === "enabled" ? mode !== "disabled" : newName(mode) === newName(wanted)));
}
