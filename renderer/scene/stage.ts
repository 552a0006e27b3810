// The field itself: its season, its size, and the frames in which poses are given.
// Everything is drawn from the blue corner: the right-hand end of the blue wall, with +X towards red.
import data from "../../schemas/apriltags.json";
import { type Pose, type Quaternion, turnedBy } from "./poses.ts";
import type { Origin, SceneState } from "./state.ts";

export interface Size {
  length: number;
  width: number;
}

export type Frame = Origin | "centre-to-red";

export interface Stage extends Size {
  /** A key of `SEASONS`, or any other for a plain field. */
  season: string;
  origin: Origin;
  /** The centre of each, and the length of its sides. */
  hubs: { alliance: "blue" | "red"; x: number; y: number; size: number }[];
}

export const SEASONS: Record<string, Size & { tags: number[][] }> = data.layouts;
export const TAG_PATTERNS: Record<string, string[] | undefined> = data.patterns;

const HUB = { fromWall: 4.626, size: 1.21 };
/** A robot that starts at (0, 0), or whose odometry drifts through a wall, gets this far out. */
const SLACK_METRES = 1;

const layoutOf = (season: string) => (Object.hasOwn(SEASONS, season) ? SEASONS[season] : undefined);

export const sizeOf = (season: string): Size => layoutOf(season) ?? SEASONS[2026];

export const tagsOf = (season: string): Map<number, Pose> =>
  new Map(layoutOf(season)?.tags.map(([id, x, y, z, ...turn]) => [id, { x, y, z, ...turnedBy(turn as Quaternion) }]));

/** The ranges of x and y in which a robot has been. */
export type Reach = [x: [low: number, high: number], y: [low: number, high: number]];

/** Poses well below 0 tell the centre, as long as they all fit round it. */
export function originOf(reach: Reach | undefined, { length, width }: Size): Origin {
  const halves = [length / 2, width / 2];
  const isBelow = reach?.some(([low]) => low < -SLACK_METRES);
  const fits = reach?.every((ends, axis) => ends.every((end) => Math.abs(end) < halves[axis] + SLACK_METRES));
  return isBelow && fits ? "centre" : "blue-corner";
}

export function stageOf(state: SceneState, season: string, origin: Origin): Stage {
  const { length = sizeOf(season).length, width = sizeOf(season).width } = state;
  const hasHubs = state.landmarks && season.startsWith("2026") && length >= 2 * HUB.fromWall + HUB.size;
  const hubs = (["blue", "red"] as const).map((alliance) => ({
    alliance,
    x: alliance === "blue" ? HUB.fromWall : length - HUB.fromWall,
    y: width / 2,
    size: HUB.size,
  }));
  return { season, length, width, origin, hubs: hasHubs ? hubs : [] };
}

/** From a frame to the blue corner's. */
export function fromFrame(pose: Pose, frame: Frame, { length, width }: Size): Pose {
  if (frame === "blue-corner") return pose;
  if (frame === "centre-to-red") return { ...pose, x: pose.x + length / 2, y: pose.y + width / 2 };
  const share = frame === "centre" ? 0.5 : 1;
  const { x, y, z, heading, quaternion: q } = pose;
  const quaternion: Quaternion | undefined = q && [-q[3], -q[2], q[1], q[0]];
  return { x: length * share - x, y: width * share - y, z, heading: heading + Math.PI, quaternion };
}

/** Front left, front right, back left, back right, as WPILib orders them; any other number goes round a circle. */
export function modulePosition(index: number, count: number, reach: number): [x: number, y: number] {
  if (count === 4) return [index < 2 ? reach : -reach, index % 2 === 0 ? reach : -reach];
  const angle = (2 * Math.PI * index) / count;
  return [reach * Math.cos(angle), reach * Math.sin(angle)];
}

/** A module's arrow, in robot sizes: one at 3 m/s. */
export const arrowLength = (speed: number): number => Math.min(Math.max(speed / 3, -3), 3);
