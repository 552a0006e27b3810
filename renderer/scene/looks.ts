// How each layer is drawn when the user has not said.
import type { Mechanism } from "./mechanism.ts";
import type { FieldShape, Pose } from "./poses.ts";
import type { Layer, Look } from "./state.ts";

export type Shape = FieldShape | ({ kind: "mechanism" } & Mechanism);

/** No robot drives this far between two samples. */
export const JUMP_METRES = 1.5;
const MOST_GHOSTS = 8;

const NAMES: [RegExp, Look][] = [
  [/traj|path/i, "trajectory"],
  [/component|mechanism/i, "components"],
  [/(piece|note|fuel|coral|algae|cargo|cone|cube|ball)s?(poses|positions)?$/i, "points"],
  [/(visible|seen|vision).*(tag|target)/i, "vision"],
  [/tag/i, "tags"],
];

export const lookByName = (path: string): Look | undefined =>
  NAMES.find(([pattern]) => pattern.test(path.split("/").at(-1) ?? ""))?.[1];

/** A robot could drive it: on the floor, with a heading, and in small steps. */
const isPath = (poses: Pose[]): boolean =>
  poses.every(
    ({ x, y, z }, i) => z === 0 && (i === 0 || Math.hypot(x - poses[i - 1].x, y - poses[i - 1].y) <= JUMP_METRES),
  );

/** The first single pose is the robot, and later ones are ghosts. */
export function looksOf(layers: Layer[], shapes: (Shape | undefined)[]): (Look | undefined)[] {
  let hasRobot = layers.some((layer) => layer.as === "robot" && !layer.hidden);
  return layers.map((layer, index) => {
    const shape = shapes[index];
    if (!shape) return undefined;
    if (shape.kind !== "poses") return shape.kind;
    if (layer.as && layer.as !== "modules" && layer.as !== "mechanism") return layer.as;
    const { poses } = shape;
    const named = lookByName(layer.path);
    if (shape.isTimed || named === "trajectory") return "trajectory";
    if (poses.length > 0 && Number.isNaN(poses[0].heading)) return named === "vision" ? named : "points";
    // A pose that is only named after a tag or a mechanism is still a robot's, unless it is in space.
    const isFlat = poses.length === 1 && !poses[0].quaternion;
    if (named && !(isFlat && (named === "tags" || named === "components"))) return named;
    if (poses.length > MOST_GHOSTS) return isPath(poses) ? "trajectory" : "points";
    if (hasRobot || layer.hidden || !(poses.length === 1 || layer.path.endsWith("/Robot"))) return "ghost";
    hasRobot = true;
    return "robot";
  });
}
