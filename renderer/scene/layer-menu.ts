import { Binary, Link, ListOrdered, Palette } from "lucide-preact";
import type { MenuItem } from "../feature.ts";
import { COLOR_NAMES } from "../ui/colors.ts";
import type { SceneItem } from "./read-scene.ts";
import type { Layer, Look, Packing } from "./state.ts";

const LOOKS: [Look, string][] = [
  ["robot", "Robot, with a trail"],
  ["ghost", "Ghost"],
  ["trajectory", "Trajectory"],
  ["points", "Points or game pieces"],
  ["vision", "Vision targets"],
  ["tags", "AprilTags"],
  ["axes", "Axes"],
];

const LOOKS_IN_3D: [Look, string][] = [
  ["components", "Components of the robot"],
  ["camera", "Pose of the robot's camera"],
];

const PACKINGS: [Packing, string][] = [
  ["xy-angle", "x, y, angle"],
  ["quaternion", "x, y, z, quaternion"],
  ["limelight", "Limelight: x, y, z, roll, pitch, yaw"],
  ["xy", "Points: x, y"],
  ["xyz", "Points: x, y, z"],
  ["tag-ids", "AprilTag IDs"],
];

const CORNERS = ["FL", "FR", "BL", "BR"];
/** As a layer's `order`. */
const MODULE_ORDERS = ["0123", "1032", "0132", "0312", "3021", "1023"].map((digits) => [...digits].map(Number));

const CARRIED: (Look | undefined)[] = ["modules", "vision", "components", "mechanism"];

export type ChangeLayer = (change: Partial<Layer>) => void;

function numbersMenu({ layer, numbers }: SceneItem, set: ChangeLayer): MenuItem[] {
  if (!numbers) return [];
  const as = layer.as === "modules" ? undefined : layer.as;
  const packings: MenuItem[] = [
    ...PACKINGS.map(([packing, label]) => ({
      label,
      checked: numbers.packing === packing,
      run: () => set({ packing, as }),
    })),
    {
      label: "Swerve modules: angle, speed",
      checked: numbers.packing === "modules",
      run: () => set({ as: "modules" }),
    },
    "separator",
    { label: "Recognise it", run: () => set({ as, packing: undefined, angles: undefined }) },
  ];
  const units = (numbers.angles ? (["degrees", "radians"] as const) : []).map((angles) => ({
    label: `Angles are in ${angles}`,
    checked: numbers.angles === angles,
    run: () => set({ angles }),
  }));
  return [{ label: "Packing", icon: Binary, items: packings }, ...units];
}

export function layerMenu(item: SceneItem, all: SceneItem[], isIn3d: boolean, set: ChangeLayer): MenuItem[] {
  const { layer, look } = item;
  const looks = look === "modules" || look === "mechanism" ? [] : [...LOOKS, ...(isIn3d ? LOOKS_IN_3D : [])];
  const carriers = all
    .filter((other) => other.look === "robot" || other.look === "ghost")
    .map((other) => ({
      label: other.layer.path,
      checked: other === item.carrier,
      run: () => set({ on: other.layer.path }),
    }));
  const orders = MODULE_ORDERS.map((order) => ({
    label: CORNERS.map((_, index) => CORNERS[order.indexOf(index)]).join(", "),
    checked: String(order) === String(layer.order ?? MODULE_ORDERS[0]),
    run: () => set({ order }),
  }));
  const colors = COLOR_NAMES.map((label, color) => ({
    label,
    checked: layer.color === color,
    run: () => set({ color }),
  }));
  return [
    ...looks.map(([as, label]) => ({ label, checked: look === as, run: () => set({ as }) })),
    "separator",
    ...numbersMenu(item, set),
    ...(look === "modules" ? [{ label: "Order of the modules", icon: ListOrdered, items: orders }] : []),
    ...(CARRIED.includes(look) && carriers.length > 1 ? [{ label: "Belongs to", icon: Link, items: carriers }] : []),
    { label: "Colour", icon: Palette, items: colors },
    { label: "Hidden", checked: layer.hidden ?? false, run: () => set({ hidden: !layer.hidden || undefined }) },
  ];
}
