// Poses as arrays of plain numbers: telling how they are packed, and unpacking them.
import { type FieldShape, type Pose, type Quaternion, turnedBy } from "./poses.ts";
import type { Frame } from "./stage.ts";
import type { Layer, Packing } from "./state.ts";

/** What the whole source shows of an array. */
export interface ArrayFacts {
  /** It is an object of a Field2d. */
  isInField2d: boolean;
  isIntegers: boolean;
  /** The short lengths that it has had. */
  lengths: number[];
  /** The greatest size that each of its first numbers has had. */
  largest: number[];
}

export interface NumbersReading {
  packing: Packing | "modules";
  /** Only where the packing leaves a choice. */
  angles?: "degrees" | "radians";
  /** Nothing tells the unit of the angles, so the user is asked. */
  isGuess?: boolean;
}

const LIMELIGHT = /(^|\/)botpose(_orb)?(_wpiblue|_wpired)?$/;
const OFF_FIELD = /_(target|robot|camera)space$|photonvision\/[^/]+\/targetPose$/;
/** An angle in radians that was never wrapped may pass a whole turn by some way. */
const SURELY_DEGREES = 3 * Math.PI;
const STRIDES = { "xy-angle": 3, quaternion: 7, xy: 2, xyz: 3, modules: 2 };

export const isLimelight = (path: string): boolean => LIMELIGHT.test(path);

export const limelightFrame = (path: string): Frame =>
  path.endsWith("_wpired") ? "red-corner" : /botpose(_orb)?$/.test(path) ? "centre-to-red" : "blue-corner";

const groupsOf = (numbers: number[], size: number): number[][] =>
  Array.from({ length: Math.floor(numbers.length / size) }, (_, i) => numbers.slice(i * size, (i + 1) * size));

/** By the name, then by the table that it is in, then by the numbers. */
function packingOf(path: string, numbers: number[], facts: ArrayFacts): NumbersReading["packing"] {
  if (isLimelight(path)) return "limelight";
  if (OFF_FIELD.test(path)) throw new Error("relative to a camera or a tag, not to the field");
  if (facts.isInField2d) return "xy-angle";
  const allFit = (stride: number) => [numbers.length, ...facts.lengths].every((length) => length % stride === 0);
  if (facts.isIntegers && /tag|fiducial|ids?$/i.test(path)) return "tag-ids";
  if (allFit(2) && /(module|swerve).*(state|setpoint)/i.test(path)) return "modules";
  const areUnit = groupsOf(numbers, 7).every((pose) => Math.abs(Math.hypot(...pose.slice(3)) - 1) < 1e-3);
  if (allFit(7) && areUnit && (numbers.length > 0 || !allFit(3))) return "quaternion";
  if (allFit(3)) return "xy-angle";
  if (allFit(2) && (numbers.length <= 2 || facts.lengths.includes(2))) return "xy";
  if (numbers.length % 3 === 0) return "xy-angle";
  throw new Error(`${numbers.length} numbers: choose their packing`);
}

/** What the user chose comes first. Throws for numbers that nothing explains. */
export function recognise(layer: Layer, numbers: number[], facts: ArrayFacts): NumbersReading {
  const { path } = layer;
  const packing = layer.as === "modules" ? "modules" : (layer.packing ?? packingOf(path, numbers, facts));
  if (packing !== "xy-angle" && packing !== "modules") return { packing };
  if (layer.angles) return { packing, angles: layer.angles };
  if (facts.isInField2d || /deg(ree)?s?$/i.test(path)) return { packing, angles: "degrees" };
  if (/rad(ian)?s?$/i.test(path)) return { packing, angles: "radians" };
  const isAngle = (index: number) => (packing === "modules" ? index % 2 === 0 : index % 3 === 2);
  const isPast = (all: number[]) => all.some((value, index) => isAngle(index) && Math.abs(value) > SURELY_DEGREES);
  if (isPast(numbers) || isPast(facts.largest)) return { packing, angles: "degrees" };
  return { packing, angles: "radians", isGuess: true };
}

/** Roll, pitch and yaw in degrees, about the fixed X, Y and Z. A count of no tags, or all zeros, is no fix. */
function limelightPoses(numbers: number[]): Pose[] {
  if (numbers.length > 0 && numbers.length < 6) throw new Error(`${numbers.length} numbers are no Limelight pose`);
  if (numbers[7] === 0 || numbers.slice(0, 6).every((value) => value === 0)) return [];
  const [x, y, z] = numbers;
  const halves = numbers.slice(3, 6).map((degrees) => (degrees * Math.PI) / 360);
  const [[cr, cp, cy], [sr, sp, sy]] = [halves.map(Math.cos), halves.map(Math.sin)];
  const quaternion: Quaternion = [
    cr * cp * cy + sr * sp * sy,
    sr * cp * cy - cr * sp * sy,
    cr * sp * cy + sr * cp * sy,
    cr * cp * sy - sr * sp * cy,
  ];
  return [{ x, y, z, heading: 2 * halves[2], quaternion }];
}

export function unpack(numbers: number[], { packing, angles }: NumbersReading, tags: Map<number, Pose>): FieldShape {
  if (packing === "limelight") return { kind: "poses", poses: limelightPoses(numbers) };
  if (packing === "tag-ids") return { kind: "poses", poses: numbers.flatMap((id) => tags.get(id) ?? []) };
  const stride = STRIDES[packing];
  if (numbers.length % stride !== 0) throw new Error(`${numbers.length} numbers are not groups of ${stride}`);
  const groups = groupsOf(numbers, stride);
  const toRadians = angles === "degrees" ? Math.PI / 180 : 1;
  if (packing === "modules")
    return { kind: "modules", states: groups.map(([angle, speed]) => ({ speed, angle: angle * toRadians })) };
  const poses = groups.map(([x, y, third = 0, ...rest]): Pose => {
    if (packing === "xy-angle") return { x, y, z: 0, heading: third * toRadians };
    return { x, y, z: third, ...(packing === "quaternion" ? turnedBy(rest as Quaternion) : { heading: Number.NaN }) };
  });
  return { kind: "poses", poses };
}

/** In 2022 a Field2d sent a long list of poses as raw bytes. */
export function bigEndianDoubles({ buffer, byteOffset, length }: Uint8Array): number[] {
  const view = new DataView(buffer, byteOffset, length);
  return Array.from({ length: Math.floor(length / 8) }, (_, i) => view.getFloat64(i * 8));
}
