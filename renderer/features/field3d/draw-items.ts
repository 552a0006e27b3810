import { Color, Matrix4, Vector3 } from "three";
import {
  arrowLength,
  isPlaced,
  type Mechanism,
  type ModuleState,
  modulePosition,
  type Pose,
  type SceneItem,
} from "../../api.ts";
import type { Batch } from "./batch.ts";
import type { Models } from "./models.ts";
import { AXES, matrixOf, pointOf, product } from "./placing.ts";
import { BALL, BOX, ROBOT, TIP } from "./plain-models.ts";

const AXIS_COLORS = { x: new Color("#e5484d"), y: new Color("#30a46c"), z: new Color("#3e8bff") };
const PIECE_METRES = 0.15;
/** Lines on the floor lie just above it. */
const LIFT = new Vector3(0, 0, 0.025);
/** Lines of sight start this far above a robot's pose. */
const EYE = new Vector3(0, 0, 0.4);
const TAG_CORNERS = [
  [1, 1],
  [1, -1],
  [-1, -1],
  [-1, 1],
].map(([y, z]) => new Vector3(0.01, y * 0.12, z * 0.12));

export interface Picture {
  batch: Batch;
  items: SceneItem[];
  models: Models;
  robotSize: number;
  colorOf(item: SceneItem): Color;
}

function drawArrow(batch: Batch, from: Vector3, to: Vector3, thickness: number, color: Color): void {
  const neck = to.clone().lerp(from, Math.min((4 * thickness) / from.distanceTo(to), 1));
  batch.bar(from, neck, thickness, color);
  batch.bar(neck, to, 3 * thickness, color, TIP);
}

export function drawAxes(batch: Batch, matrix: Matrix4, length: number): void {
  for (const axis of ["x", "y", "z"] as const) {
    const tip = AXES[axis].clone().multiplyScalar(length).applyMatrix4(matrix);
    drawArrow(batch, new Vector3().applyMatrix4(matrix), tip, length / 24, AXIS_COLORS[axis]);
  }
}

function drawLine(batch: Batch, points: Vector3[], thickness: number, color: Color): void {
  for (let i = 1; i < points.length; i++) batch.bar(points[i - 1], points[i], thickness, color);
}

const lifted = (poses: Pose[]): Vector3[] => poses.map((pose) => pointOf(pose).add(LIFT));

function drawMechanism(batch: Batch, { dimensions, ligaments }: Mechanism, plane: string, robot: Matrix4): void {
  const pointAt = ([x, y]: number[]) => {
    const across = x - dimensions[0] / 2;
    const [forward, left, up] =
      plane === "yz" ? [0, across, y] : plane === "xy" ? [across, y - dimensions[1] / 2, 0.25] : [across, 0, y];
    return new Vector3(forward, left, up).applyMatrix4(robot);
  };
  for (const { start, end, color, weight } of ligaments) {
    const [thickness, shade] = [weight / 100, new Color(color)];
    batch.bar(pointAt(start), pointAt(end), thickness, shade);
    for (const joint of [start, end]) batch.block(BALL, pointAt(joint), [thickness, thickness, thickness], shade);
  }
}

function drawModules(batch: Batch, states: ModuleState[], robot: Matrix4, size: number, color: Color): void {
  for (const [index, { speed, angle }] of states.entries()) {
    const from = new Vector3(...modulePosition(index, states.length, size * 0.38), size * 0.3);
    const to = new Vector3(Math.cos(angle), Math.sin(angle), 0).multiplyScalar(arrowLength(speed) * size).add(from);
    drawArrow(batch, from.applyMatrix4(robot), to.applyMatrix4(robot), 0.035, color);
  }
}

function drawRobot({ batch, items, models, robotSize }: Picture, item: SceneItem, robot: Matrix4, color: Color): void {
  const isGhost = item.look === "ghost";
  const { body, components = [] } = models.robots.get(item) ?? {};
  if (body) batch.add(body.body, product(robot, body.matrix), color, isGhost);
  else batch.add(ROBOT, product(robot, new Matrix4().makeScale(robotSize, robotSize, robotSize)), color, isGhost);
  const poses = items.flatMap((other) => (other.look === "components" && other.carrier === item ? other.poses : []));
  for (let index = 0; index < Math.max(components.length, poses.length); index++) {
    const [part, pose] = [components[index], poses[index]];
    const moved = pose && isPlaced(pose) ? product(robot, matrixOf(pose)) : undefined;
    // The zeroing takes the place of the robot's own placement, which a component without a pose keeps.
    const matrix = part && (moved ? product(moved, part.matrix) : body && product(robot, body.matrix));
    if (part && matrix) batch.add(part.body, matrix, color, isGhost);
    else if (moved) drawAxes(batch, moved, 0.25);
  }
}

export function drawItem(picture: Picture, item: SceneItem): void {
  const { batch, models, robotSize } = picture;
  const { look, shape, poses, layer } = item;
  const color = picture.colorOf(item);
  const carriers = item.carrier?.poses.map(matrixOf) ?? [];
  if (shape?.kind === "mechanism") {
    for (const robot of carriers) drawMechanism(batch, shape, layer.plane ?? "xz", robot);
  } else if (shape?.kind === "modules") {
    for (const robot of carriers) drawModules(batch, shape.states, robot, robotSize, color);
  } else if (look === "trajectory") drawLine(batch, lifted(poses), 0.05, color);
  for (const stretch of item.trail) drawLine(batch, lifted(stretch), 0.03, color);

  const piece = models.pieces.get(item);
  for (const pose of look === "trajectory" || look === "components" ? [] : poses) {
    const matrix = matrixOf(pose);
    if (look === "robot" || look === "ghost") drawRobot(picture, item, matrix, color);
    else if (look === "axes") drawAxes(batch, matrix, 0.4);
    else if (piece) batch.add(piece.body, product(matrix, piece.matrix));
    else if (look === "points") {
      const centre = pointOf(pose).setZ(pose.z || PIECE_METRES / 2);
      batch.block(BALL, centre, [PIECE_METRES, PIECE_METRES, PIECE_METRES], color);
    } else if (look === "tags") {
      const corners = [...TAG_CORNERS, TAG_CORNERS[0]].map((corner) => corner.clone().applyMatrix4(matrix));
      drawLine(batch, corners, 0.025, color);
    } else if (look === "vision") {
      batch.block(BOX, pointOf(pose), [0.05, 0.05, 0.05], color);
      if (carriers[0]) batch.bar(EYE.clone().applyMatrix4(carriers[0]), pointOf(pose), 0.03, color);
    }
  }
}
