// Finds poses and swerve module states in a decoded value, by its members' names, whatever format it came in.
import type { Structure } from "../../src/server/protocol/index.ts";

export type Quaternion = [w: number, x: number, y: number, z: number];

/** In metres and radians. */
export interface Pose {
  x: number;
  y: number;
  z: number;
  /** NaN for a bare translation. */
  heading: number;
  /** Only where the whole rotation is known. */
  quaternion?: Quaternion;
}

export interface ModuleState {
  speed: number;
  angle: number;
}

export type FieldShape =
  | { kind: "poses"; poses: Pose[] /** They are the states of a trajectory. */; isTimed?: boolean }
  | { kind: "modules"; states: ModuleState[] };

type Given = Structure | undefined;

export const isRecord = (value: Given): value is Record<string, Structure> =>
  typeof value === "object" && value !== null && !Array.isArray(value) && !ArrayBuffer.isView(value);

export const isNumbers = (value: Given): value is number[] =>
  Array.isArray(value) && value.every((item) => typeof item === "number");

const member = (value: Given, name: string): Given =>
  isRecord(value) && Object.hasOwn(value, name) ? value[name] : undefined;

const numberAt = (value: Given, ...names: string[]): number | undefined =>
  names.map((name) => member(value, name)).find((found) => typeof found === "number");

export function turnedBy(quaternion: Quaternion): Pick<Pose, "heading" | "quaternion"> {
  const [w, x, y, z] = quaternion;
  return { heading: Math.atan2(2 * (w * z + x * y), w * w + x * x - y * y - z * z), quaternion };
}

/** A Rotation2d, a Rotation3d, or bare radians. */
function rotationOf(rotation: Given): Pick<Pose, "heading" | "quaternion"> | undefined {
  if (typeof rotation === "number") return { heading: rotation };
  const quaternion = member(rotation, "q") ?? member(rotation, "quaternion");
  if (quaternion !== undefined)
    return turnedBy([..."wxyz"].map((name) => numberAt(quaternion, name, name.toUpperCase()) ?? 0) as Quaternion);
  const heading = numberAt(rotation, "value", "radians");
  return heading === undefined ? undefined : { heading };
}

function poseOf(value: Given): Pose | undefined {
  const inner = member(value, "pose") !== undefined && poseOf(member(value, "pose"));
  if (inner) return inner;
  const [x, y, z = 0] = [..."xyz"].map((name) => numberAt(member(value, "translation") ?? value, name));
  if (x === undefined || y === undefined) return undefined;
  const rotation = rotationOf(member(value, "rotation") ?? member(value, "heading") ?? member(value, "theta"));
  return { x, y, z, heading: Number.NaN, ...rotation };
}

function moduleOf(value: Given): ModuleState | undefined {
  const speed = numberAt(value, "speed", "velocity");
  const angle = rotationOf(member(value, "angle"))?.heading;
  return speed === undefined || angle === undefined ? undefined : { speed, angle };
}

/** Nothing for a value that has no place on a field. */
export function fieldShapeOf(value: Structure): FieldShape | undefined {
  const wrapped = member(value, "states") ?? member(value, "samples");
  const items = Array.isArray(value) ? value : Array.isArray(wrapped) ? wrapped : [value];
  const poses = items.map(poseOf);
  if (poses.every((pose) => pose !== undefined)) {
    const isTimed = wrapped !== undefined || (items.length > 1 && numberAt(items[0], "t", "time") !== undefined);
    return { kind: "poses", poses, isTimed };
  }
  const states = items.map(moduleOf);
  return states.every((state) => state !== undefined) ? { kind: "modules", states } : undefined;
}
