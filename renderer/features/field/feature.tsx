import { Map as MapIcon } from "lucide-preact";
import { acceptLayers, belongsOnField, definePanel, type Feature, lazy, mayBeOnField, panelOpener } from "../../api.ts";
import { type FieldState, fieldSchema } from "./state.ts";

export default {
  order: 23,
  panels: [
    definePanel<FieldState>({
      type: "field",
      title: "Field",
      icon: MapIcon,
      restore: fieldSchema.parse,
      component: lazy(async () => (await import("./field-panel.tsx")).FieldPanel),
      suits: mayBeOnField,
      isMadeFor: belongsOnField,
      accept: acceptLayers,
    }),
  ],
  openers: [panelOpener<FieldState>(/\.(png|jpe?g|webp)$/i, "field", (picture) => ({ picture }))],
} satisfies Feature;
