import "./field.css";
import { Map as MapIcon } from "lucide-preact";
import { channels, definePanel, type Feature } from "../../api.ts";
import { FieldPanel, withLayers } from "./field-panel.tsx";
import { type FieldState, fieldSchema } from "./state.ts";

/** A folder, such as a Field2d, stands for the poses directly in it, with the robot first. */
function layersOf(path: string): string[] {
  const all = channels.value.channels;
  const inside = all
    .filter(({ name }) => name.startsWith(`${path}/`) && !name.includes("/", path.length + 1))
    .filter(({ type }) => /^double\[\]$|Pose[23]d|Trajectory|SwerveModule(State|Velocity)/.test(type))
    .map(({ name }) => name)
    .sort((a, b) => Number(b.endsWith("/Robot")) - Number(a.endsWith("/Robot")));
  return inside.length === 0 || all.some(({ name }) => name === path) ? [path] : inside;
}

export default {
  order: 23,
  panels: [
    definePanel<FieldState>({
      type: "field",
      title: "Field",
      icon: MapIcon,
      restore: fieldSchema.parse,
      component: FieldPanel,
      suits: ({ shape }) => !shape || shape.kind === "record" || shape.kind === "list",
      accept: async (paths) => withLayers(paths.flatMap(layersOf)),
    }),
  ],
} satisfies Feature;
