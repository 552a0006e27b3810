import { activeTimeline, useStructures } from "../../api.ts";

const PATHS = ["/FMSInfo/StationNumber", "/DriverStation/StationNumber", "/DriverStation/AllianceStation"];

/** The driver station that the source names, such as "red-2"; the middle one where it does not. */
export function useOwnStation(isWanted: boolean, season: string): string {
  const [first, second, ofSix] = useStructures(isWanted ? PATHS : []).map((held) =>
    held && "value" in held && typeof held.value === "number" ? held.value : undefined,
  );
  // AdvantageKit counts the six from 0 up to 2023, and from 1 since.
  const place = ofSix === undefined ? -1 : ofSix - (season < "2024" ? 0 : 1);
  const number = [first, second, (place % 3) + 1].find((each) => each === 1 || each === 2 || each === 3);
  return `${activeTimeline.value?.alliance ?? "blue"}-${number ?? 2}`;
}
