// Where each view looks from.
import { MathUtils, Matrix4, Vector3 } from "three";
import type { RobotAsset } from "../../../src/server/protocol/files.ts";
import type { Scene, Stage } from "../../api.ts";
import type { Models } from "./models.ts";
import { AXES, assetFrame, matrixOf, placed, product } from "./placing.ts";
import type { Field3dState } from "./state.ts";

export type Orbit = NonNullable<Field3dState["orbit"]>;

/** A camera that the user cannot move, or the frame in which they orbit. */
export type Viewpoint =
  { kind: "fixed"; matrix: Matrix4; fov: number; aspect?: number } | { kind: "orbit"; frame: Matrix4; fov: number };

export const STATIONS = ["blue-1", "blue-2", "blue-3", "red-1", "red-2", "red-3"];
export const BEHIND_THE_ROBOT: Orbit = { position: [-2.2, -1.2, 1.5], target: [0, 0, 0.4] };

const STATION = { pitch: 1.83, behindWall: 1.5, eyeHeight: 1.6 };
/** three.js looks along -Z with +Y up, and a robot's camera along +X with +Z up. */
const LOOK_ALONG_X = new Matrix4().makeBasis(new Vector3(0, -1, 0), AXES.z, new Vector3(-1, 0, 0));

const FRONT_CAMERA: RobotAsset["cameras"][number] = {
  name: "Front",
  rotations: [],
  position: [0.45, 0, 0.5],
  resolution: [16, 9],
  fov: 90,
};

const robotOf = ({ items }: Scene) => items.find(({ look, layer }) => look === "robot" && !layer.hidden);

export function camerasOf(scene: Scene, models: Models): RobotAsset["cameras"] {
  const robot = robotOf(scene);
  const cameras = robot && models.robots.get(robot)?.asset?.cameras;
  return cameras?.length ? cameras : [FRONT_CAMERA];
}

/** All of the field, with blue on the left as in 2D; in a tall panel, from behind the blue wall. */
export function wholeField({ length, width }: Stage, fov: number, aspect: number): Orbit {
  const isTall = aspect < 1;
  const [across, deep] = isTall ? [width, length] : [length, width];
  const [elevation, tangent] = [MathUtils.degToRad(isTall ? 55 : 42), Math.tan(MathUtils.degToRad(fov / 2))];
  const [cos, sin] = [Math.cos(elevation), Math.sin(elevation)];
  // Far enough for the near corners.
  const distance = (deep / 2) * cos + (0.56 * Math.max(across / aspect, deep * sin)) / tangent;
  const [x, y, back] = [length / 2, width / 2, distance * cos];
  return { position: [x - (isTall ? back : 0), y - (isTall ? 0 : back), distance * sin], target: [x, y, 0] };
}

function stationEye(index: number, stage: Stage, { fieldAsset }: Models): Vector3 {
  const outwards = index < 3 ? -1 : 1;
  const given = fieldAsset?.driverStations.length === STATIONS.length ? fieldAsset.driverStations[index] : undefined;
  // Station 1 is on its drivers' left.
  const wall = given
    ? new Vector3(...given, 0).applyMatrix4(assetFrame(stage, fieldAsset?.isTurned ?? false))
    : new Vector3(index < 3 ? 0 : stage.length, stage.width / 2 + outwards * ((index % 3) - 1) * STATION.pitch, 0);
  return wall.add(new Vector3(outwards * STATION.behindWall, 0, STATION.eyeHeight));
}

/** Nothing for a view from the robot while that has no pose. */
export function viewpointOf(camera: string, fov: number, scene: Scene, models: Models): Viewpoint | undefined {
  const { stage, items } = scene;
  const pose = robotOf(scene)?.poses[0];
  if (camera === "follow") return pose && { kind: "orbit", fov, frame: matrixOf({ ...pose, quaternion: undefined }) };
  if (STATIONS.includes(camera)) {
    const eye = stationEye(STATIONS.indexOf(camera), stage, models);
    const matrix = new Matrix4().lookAt(eye, new Vector3(stage.length / 2, stage.width / 2, 0.5), AXES.z);
    return { kind: "fixed", fov, matrix: matrix.setPosition(eye) };
  }
  if (!camera.startsWith("robot:")) return { kind: "orbit", fov, frame: new Matrix4() };
  const cameras = camerasOf(scene, models);
  const lens = cameras.find(({ name }) => `robot:${name}` === camera) ?? cameras[0];
  const logged = items.find(({ look }) => look === "camera")?.poses[0];
  const mount = logged ? matrixOf(logged) : pose && product(matrixOf(pose), placed(lens));
  const aspect = lens.resolution.every((pixels) => pixels > 0) ? lens.resolution[0] / lens.resolution[1] : 1;
  const vertical = MathUtils.radToDeg(2 * Math.atan(Math.tan(MathUtils.degToRad(lens.fov / 2)) / aspect));
  return mount && { kind: "fixed", matrix: product(mount, LOOK_ALONG_X), fov: vertical, aspect };
}
