import type { FieldValue } from "../../../src/server/protocol/workbench.ts";
import type { FieldState, Layer, Look } from "./state.ts";

/** From the robot program's frame to the picture's, whose origin is the blue wall's right-hand corner. */
export function programFrame({ origin, length, width }: FieldState): { x: number; y: number; turn: number } {
  if (origin === "centre") return { x: length / 2, y: width / 2, turn: Math.PI };
  return origin === "red-corner" ? { x: length, y: width, turn: Math.PI } : { x: 0, y: 0, turn: 0 };
}

/** How each layer is drawn: the first single pose is the robot, later ones are ghosts, and many are a path. */
export function looksOf(layers: Layer[], values: (FieldValue | undefined)[]): (Look | undefined)[] {
  let hasRobot = layers.some((layer) => layer.as === "robot" && !layer.hidden);
  return layers.map((layer, index) => {
    const value = values[index];
    if (!value || layer.hidden) return undefined;
    if (value.kind === "modules") return "modules";
    if (layer.as) return layer.as;
    if (value.poses.length > 3 * 8 || /traj|path/i.test(layer.path.split("/").at(-1) ?? "")) return "trajectory";
    if (Number.isNaN(value.poses[2])) return "points";
    if (hasRobot || value.poses.length !== 3) return "ghost";
    hasRobot = true;
    return "robot";
  });
}

/** Front left, front right, back left, back right, as WPILib orders them; any other number goes round a circle. */
export function modulePosition(index: number, count: number, reach: number): [x: number, y: number] {
  if (count === 4) return [index < 2 ? reach : -reach, index % 2 === 0 ? reach : -reach];
  const angle = (2 * Math.PI * index) / count;
  return [reach * Math.cos(angle), reach * Math.sin(angle)];
}
