import { basename } from "node:path";
import type { Value } from "../decoders/contract.ts";
import type { Recording } from "../recording/recording.ts";
import { isOf2027, STATION_TABLES } from "./robot-modes.ts";

export interface MatchInfo {
  event?: string;
  /** Such as "Qualification 28". */
  match?: string;
  alliance?: "red" | "blue";
  /** Unix microseconds at the source's time 0. */
  wallClockUs?: number;
  /** It is only from the file's name, and so may be seconds off. */
  isDateRough?: boolean;
}

const MATCH_TYPES = ["", "Practice", "Qualification", "Elimination"];
const TABLES = [
  "/DriverStation",
  "NT:/AdvantageKit/DriverStation",
  "NT:/DriverStation",
  "NT:/FMSInfo",
  "/FMSInfo",
  "/DSLog/Match",
  ...STATION_TABLES.map((table) => `${table}/MatchInfo`),
];
const CLOCKS = ["systemTime", "/SystemStats/EpochTimeMicros", "NT:/AdvantageKit/SystemStats/EpochTimeMicros"];
const YEAR_2020_US = Date.UTC(2020, 0) * 1000;
/** A roboRIO's clock is wrong until the Driver Station sets it, so anything outside these years is no date. */
const isDate = (unixUs: number): boolean => unixUs > YEAR_2020_US && unixUs < 2 * YEAR_2020_US;

const FIELDS = ["EventName", "MatchNumber", "MatchType", "IsRedAlliance", "AllianceStation", "StationNumber"];
export const MATCH_PATHS = [...CLOCKS, ...TABLES.flatMap((table) => FIELDS.map((name) => `${table}/${name}`))];

/** The last value of each path that has one, the latest first. Match fields start empty and are filled in later. */
async function lastValues(recording: Recording, paths: string[]): Promise<{ timeUs: number; value: Value }[]> {
  const members = await Promise.all(paths.map((path) => recording.catalog.find(path)));
  const held = await recording.lastSamples(members.filter((member) => member !== undefined));
  return held
    .flatMap((last) => (!last || last.value instanceof Error ? [] : [{ ...last, value: last.value }]))
    .sort((a, b) => b.timeUs - a.timeUs);
}

/** What WPILib puts in a log's name: `FRC_20240309_185842_NYSU_E2.wpilog`. */
function fromFileName(path: string): MatchInfo & { startUs?: number } {
  const found = /^(?:FRC|WPILIB)_(\d{4})(\d\d)(\d\d)_(\d\d)(\d\d)(\d\d)(?:_(.*)_([PQE])(\d+))?\./i.exec(basename(path));
  if (!found) return {};
  const [year, month, ...rest] = found.slice(1, 7).map(Number);
  const type = MATCH_TYPES.find((name) => name[0] === found[8]?.toUpperCase());
  return {
    event: found[7] || undefined,
    match: found[9] && `${type} ${found[9]}`,
    startUs: Date.UTC(year, month - 1, ...rest) * 1000,
  };
}

export async function matchInfo(recording: Recording): Promise<MatchInfo> {
  const field = async (name: string): Promise<Value[]> =>
    (
      await lastValues(
        recording,
        TABLES.map((table) => `${table}/${name}`),
      )
    ).map(({ value }) => value);
  const named = fromFileName(recording.name);
  const event = (await field("EventName")).find((value) => typeof value === "string" && value !== "");
  const number = (await field("MatchNumber")).map(Number).find((value) => value > 0);
  const type = (await field("MatchType")).map((value) => MATCH_TYPES[Number(value)]).find(Boolean);

  const [clock] = (await lastValues(recording, CLOCKS)).filter(({ value }) => isDate(Number(value)));
  const fromUs = recording.range?.fromUs ?? 0;
  const byName = named.startUs !== undefined && isDate(named.startUs) ? named.startUs - fromUs : undefined;
  const wallClockUs = clock ? Number(clock.value) - clock.timeUs : isDate(fromUs) ? 0 : byName;

  // From 2027 the alliance reads red while there is no station, whose number is then 0.
  const hasNoStation = isOf2027(recording) && Number((await field("StationNumber"))[0]) === 0;
  const [word] = await lastValues(
    recording,
    STATION_TABLES.map((table) => `${table}/ControlData/ControlWord`),
  );
  const [isRed] = word ? [((Number(word.value) >> 8) & 15) < 3] : hasNoStation ? [] : await field("IsRedAlliance");
  const [station] = (await field("AllianceStation")).map(Number);
  // Stations counted from 0 in 2023, and from 1 since.
  const place = wallClockUs !== undefined && wallClockUs < Date.UTC(2024, 0) * 1000 ? station + 1 : station;
  const byStation = place > 3 ? "blue" : place > 0 ? "red" : undefined;
  return {
    event: (event as string | undefined) ?? named.event,
    match: number ? `${type ?? "Match"} ${number}` : named.match,
    alliance: byStation ?? (isRed === undefined ? undefined : isRed ? "red" : "blue"),
    wallClockUs,
    isDateRough: !clock && !isDate(fromUs),
  };
}

/** What tells a season's logs apart. Each is left out when the log does not say. */
export interface LogIdentity {
  /** When the log began, as ISO 8601 in UTC. */
  date?: string;
  event?: string;
  match?: string;
}

export async function logIdentity(recording: Recording): Promise<LogIdentity> {
  const { event, match, wallClockUs } = await matchInfo(recording);
  const startUs = (wallClockUs ?? Number.NaN) + (recording.range?.fromUs ?? 0);
  return {
    date: isDate(startUs) ? new Date(startUs / 1000).toISOString().replace(/\.\d+/, "") : undefined,
    event,
    match,
  };
}
