// Finds poses and swerve module states in a decoded value, by its members' names, whatever format it came in.
import type { Value } from "../decoders/contract.ts";
import { isRecord } from "../decoders/values.ts";

export type FieldShape =
  /** x, y and heading of each. `trailMembers` leads to the x and y of a pose that is alone. */
  | { kind: "poses"; numbers: number[]; trailMembers?: [string, string] }
  /** Speed and angle of each. */
  | { kind: "modules"; numbers: number[] };

/** What an array of plain numbers is: x, y, heading triples as Field2d sends, or angle, speed pairs. */
export interface PlainNumbers {
  are: "poses" | "modules";
  angles: "degrees" | "radians";
}

const member = (value: Value | undefined, name: string): Value | undefined =>
  isRecord(value) && Object.hasOwn(value, name) ? value[name] : undefined;

const numberAt = (value: Value | undefined, ...names: string[]): number | undefined =>
  names.map((name) => member(value, name)).find((found) => typeof found === "number");

/** A Rotation2d, the yaw of a Rotation3d, or bare radians. */
function angleOf(rotation: Value | undefined): number | undefined {
  if (typeof rotation === "number") return rotation;
  const quaternion = member(rotation, "q") ?? member(rotation, "quaternion");
  if (quaternion === undefined) return numberAt(rotation, "value", "radians");
  const [w, x, y, z] = [..."wxyz"].map((name) => numberAt(quaternion, name, name.toUpperCase()) ?? 0);
  return Math.atan2(2 * (w * z + x * y), w * w + x * x - y * y - z * z);
}

function poseOf(value: Value | undefined): { numbers: number[]; at: string } | undefined {
  const inner = member(value, "pose") !== undefined && poseOf(member(value, "pose"));
  if (inner) return { ...inner, at: `pose/${inner.at}` };
  const translation = member(value, "translation");
  const [x, y] = ["x", "y"].map((name) => numberAt(translation ?? value, name));
  if (x === undefined || y === undefined) return undefined;
  const heading = angleOf(member(value, "rotation") ?? member(value, "heading") ?? member(value, "theta"));
  return { numbers: [x, y, heading ?? Number.NaN], at: translation === undefined ? "" : "translation/" };
}

function moduleOf(value: Value | undefined): number[] | undefined {
  const speed = numberAt(value, "speed", "velocity");
  const angle = angleOf(member(value, "angle"));
  return speed === undefined || angle === undefined ? undefined : [speed, angle];
}

function ofNumbers(values: number[], { are, angles }: PlainNumbers): FieldShape | undefined {
  const toRadians = angles === "degrees" ? Math.PI / 180 : 1;
  if (are === "modules") {
    const numbers = values.map((_, i) => (i % 2 === 0 ? values[i + 1] : values[i - 1] * toRadians));
    return values.length % 2 === 0 ? { kind: "modules", numbers } : undefined;
  }
  if (values.length === 2) return { kind: "poses", numbers: [...values, Number.NaN], trailMembers: ["0", "1"] };
  if (values.length % 3 !== 0) return undefined;
  const numbers = values.map((value, i) => (i % 3 === 2 ? value * toRadians : value));
  return { kind: "poses", numbers, trailMembers: values.length === 3 ? ["0", "1"] : undefined };
}

/** Nothing for a value that has no place on a field. */
export function fieldShapeOf(value: Value | undefined, plain: PlainNumbers): FieldShape | undefined {
  const wrapped = member(value, "states") ?? member(value, "samples");
  const list = Array.isArray(value) ? value : Array.isArray(wrapped) ? wrapped : undefined;
  if (list && list.length > 0 && list.every((item) => typeof item === "number")) return ofNumbers(list, plain);
  const items = list ?? [value];
  const poses = items.map(poseOf);
  if (poses.every((pose) => pose !== undefined)) {
    const at = items.length === 1 && !wrapped ? `${list ? "0/" : ""}${poses[0].at}` : undefined;
    const trailMembers = at === undefined ? undefined : ([`${at}x`, `${at}y`] as [string, string]);
    return { kind: "poses", numbers: poses.flatMap(({ numbers }) => numbers), trailMembers };
  }
  const modules = items.map(moduleOf);
  return modules.every((state) => state !== undefined) ? { kind: "modules", numbers: modules.flat() } : undefined;
}
