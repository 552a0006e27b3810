import type { ChannelSummary } from "../../src/server/protocol/index.ts";
import { channels } from "../state/channels.ts";

/** Without what a robot or a logger puts before a name. */
export const bareName = (name: string): string => name.replace(/^(NT:)?\/?(AdvantageKit\/)?/, "");

/** The active source's channels in a folder, at any depth. */
export function channelsBelow(folder: string, underAnyPrefix = false): ChannelSummary[] {
  const spelled = underAnyPrefix ? bareName : (name: string) => name;
  const start = `${spelled(folder)}/`;
  return channels.value.channels.filter(({ name }) => spelled(name).startsWith(start));
}

/** Whether the active source was written by WPILib 2027 or later, or by its Driver Station. */
export const isFrom2027 = (): boolean =>
  channels.value.channels.some(({ name }) =>
    /DS:(opMode|controlWord)$|\/DriverStation\/(ControlWord|OpMode|RobotMode)$|Control\/Robot\/ControlData$/.test(name),
  );
