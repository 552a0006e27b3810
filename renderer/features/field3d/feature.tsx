import { Box } from "lucide-preact";
import {
  acceptLayers,
  belongsOnField,
  definePanel,
  type Feature,
  isMechanism,
  lazy,
  mayBeOnField,
  panelOpener,
} from "../../api.ts";
import { type Field3dState, field3dSchema } from "./state.ts";

export default {
  order: 27,
  panels: [
    definePanel<Field3dState>({
      type: "field3d",
      title: "3D field",
      icon: Box,
      restore: field3dSchema.parse,
      component: lazy(async () => (await import("./field3d-panel.tsx")).Field3dPanel),
      suits: (row) => mayBeOnField(row) || isMechanism(row.path),
      isMadeFor: (row) => belongsOnField(row) || isMechanism(row.path),
      accept: acceptLayers,
    }),
  ],
  openers: [panelOpener<Field3dState>(/\.glb$/i, "field3d", (robot) => ({ robot }))],
} satisfies Feature;
