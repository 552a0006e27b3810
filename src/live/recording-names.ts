import { dataPath } from "../platform/data-folder.ts";

export const recordingsFolder = (): string => dataPath("recordings");

/** Such as `Pitscope_2026-04-30_14-05-09.wpilog`, in local time. */
export function recordingName(date: Date): string {
  const local = new Date(date.getTime() - date.getTimezoneOffset() * 60_000).toISOString();
  return `Pitscope_${local.slice(0, 10)}_${local.slice(11, 19).replaceAll(":", "-")}.wpilog`;
}

/** Adds the event and the match, or the first and last of several. The event's name is the robot's text. */
export function withMatch(path: string, event: string, matches: readonly string[]): string {
  const safeEvent = (event.match(/[\p{L}\p{N}]+/gu) ?? []).join("-").slice(0, 40);
  const span = matches.length > 1 ? `${matches[0]}-${matches.at(-1)}` : matches[0];
  const suffix = [safeEvent, span].map((part) => (part ? `_${part}` : "")).join("");
  return path.replace(/\.wpilog$/, `${suffix}.wpilog`);
}
