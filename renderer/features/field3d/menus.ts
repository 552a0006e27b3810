import { Box, Gamepad2 } from "lucide-preact";
import type { Assets } from "../../../src/server/protocol/files.ts";
import type { ChangeLayer, MenuItem, Scene, SceneItem } from "../../api.ts";
import { camerasOf, STATIONS } from "./cameras.ts";
import type { Models } from "./models.ts";
import { PLAIN } from "./state.ts";

const PLANES = [
  ["xz", "Along the robot (XZ)"],
  ["yz", "Across the robot (YZ)"],
  ["xy", "Flat, as a turret (XY)"],
] as const;

export function cameraMenu(
  current: string,
  scene: Scene,
  models: Models,
  choose: (camera: string) => void,
): MenuItem[] {
  const entry = (camera: string, label: string) => ({ label, checked: camera === current, run: () => choose(camera) });
  const stations = STATIONS.map((name) => entry(name, name[0].toUpperCase() + name.slice(1).replace("-", " ")));
  return [
    entry("orbit", "Orbit the field"),
    entry("follow", "Follow the robot"),
    { label: "Driver station", icon: Gamepad2, items: [entry("station", "The robot's own"), ...stations] },
    ...camerasOf(scene, models).map(({ name }) => entry(`robot:${name}`, `Robot's camera: ${name}`)),
  ];
}

/** What only the 3D field offers for a layer. */
export function modelMenu({ look, layer }: SceneItem, set: ChangeLayer, models: Models, assets?: Assets): MenuItem[] {
  if (look === "mechanism")
    return PLANES.map(([plane, label]) => ({
      label,
      checked: plane === (layer.plane ?? "xz"),
      run: () => set({ plane }),
    }));
  const isRobot = look === "robot" || look === "ghost";
  const choices = (isRobot ? assets?.robots : look === "points" && models.fieldAsset?.gamePieces) || [];
  const entry = (model: string | undefined, label: string) => ({
    label,
    checked: layer.model === model,
    run: () => set({ model }),
  });
  const items = [
    entry(undefined, "The usual one"),
    entry(PLAIN, "Plain"),
    ...choices.map(({ name }) => entry(name, name)),
  ];
  return choices.length > 0 ? [{ label: "Model", icon: Box, items }, "separator"] : [];
}
