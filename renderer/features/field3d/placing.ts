// The scene is in metres from the blue corner, with +Z up, as WPILib has it.
import { MathUtils, Matrix4, Quaternion, Vector3 } from "three";
import type { Placement } from "../../../src/server/protocol/files.ts";
import type { Pose, Stage } from "../../api.ts";

export const AXES = { x: new Vector3(1, 0, 0), y: new Vector3(0, 1, 0), z: new Vector3(0, 0, 1) };

export const pointOf = ({ x, y, z }: Pose): Vector3 => new Vector3(x, y, z);

export function matrixOf(pose: Pose): Matrix4 {
  if (!pose.quaternion) return new Matrix4().makeRotationZ(pose.heading || 0).setPosition(pointOf(pose));
  const [w, x, y, z] = pose.quaternion.map((part) => part || 0);
  return new Matrix4().makeRotationFromQuaternion(new Quaternion(x, y, z, w).normalize()).setPosition(pointOf(pose));
}

export function placed({ rotations, position }: Placement): Matrix4 {
  const matrix = new Matrix4();
  for (const { axis, degrees } of rotations)
    matrix.premultiply(new Matrix4().makeRotationAxis(AXES[axis], MathUtils.degToRad(degrees)));
  return matrix.setPosition(...position);
}

/** The frame of a field's model and its driver stations. */
export const assetFrame = ({ length, width }: Stage, isTurned: boolean): Matrix4 =>
  new Matrix4().makeRotationZ(isTurned ? 0 : Math.PI).setPosition(length / 2, width / 2, 0);

export const product = (...matrices: Matrix4[]): Matrix4 =>
  matrices.reduce((all, next) => all.multiply(next), new Matrix4());
