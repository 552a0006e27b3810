// Which rows of the tree belong on a field, and the layers that they become.
import type { SignalRow } from "../feature.ts";
import { channels } from "../state/channels.ts";
import { freeColor } from "../ui/colors.ts";
import { channelsBelow } from "./folders.ts";
import type { SceneState } from "./state.ts";

const PLACED_TYPE = /(Pose|Translation)[23]d|Trajectory|SwerveModule(State|Velocity)/;

export const isMechanism = (path: string): boolean =>
  channelsBelow(path).filter(({ name }) => /^\/(dims|backgroundColor)$/.test(name.slice(path.length))).length >= 2;

/** A folder, such as a Field2d, stands for the poses directly in it, with the robot first. */
function layersOf(path: string): string[] {
  if (isMechanism(path) || channels.value.channels.some(({ name }) => name === path)) return [path];
  const inside = channelsBelow(path)
    .filter(({ name, type }) => !name.includes("/", path.length + 1) && (type === "double[]" || PLACED_TYPE.test(type)))
    .map(({ name }) => name)
    .sort((a, b) => Number(b.endsWith("/Robot")) - Number(a.endsWith("/Robot")));
  const ofLimelight = inside.filter((name) => name.endsWith("/botpose_wpiblue"));
  return [ofLimelight, inside].find(({ length }) => length > 0) ?? [path];
}

export const mayBeOnField = ({ shape }: SignalRow): boolean =>
  !shape || shape.kind === "record" || shape.kind === "list" || shape.kind === "bytes";

export function belongsOnField({ path, shape }: SignalRow): boolean {
  if (!shape) return layersOf(path)[0] === `${path}/Robot`;
  const { type } = shape.kind === "list" ? shape.element : shape;
  return PLACED_TYPE.test(type) || (shape.kind === "list" && /pose|odometry|traj|field[^/]*\/[^/]*$/i.test(path));
}

export const withLayers =
  (paths: string[]) =>
  <State extends SceneState>(state: State): State => {
    const layers = [...state.layers];
    for (const path of paths) {
      if (!layers.some((layer) => layer.path === path))
        layers.push({ path, color: freeColor(layers.map(({ color }) => color)) });
    }
    return { ...state, layers };
  };

export const acceptLayers = async (paths: string[]) => withLayers(paths.flatMap(layersOf));
