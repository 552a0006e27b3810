import { Map as MapIcon } from "lucide-preact";
import { acceptLayers, belongsOnField, definePanel, type Feature, lazy, mayBeOnField } from "../../api.ts";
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
} satisfies Feature;
