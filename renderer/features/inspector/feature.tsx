import "./inspector.css";
import { Binary } from "lucide-preact";
import { activeSource, definePanel, type Feature, sendToPanel, showPanel } from "../../api.ts";
import { InspectorPanel, type InspectorState } from "./panel.tsx";

const inspector = definePanel<InspectorState>({
  type: "inspector",
  title: "Inspector",
  icon: Binary,
  restore(saved) {
    const { path, showSchema } = saved as Record<string, unknown>;
    if (path !== undefined && typeof path !== "string") throw new Error("an inspector's path must be text");
    return { path, showSchema: showSchema !== false };
  },
  component: InspectorPanel,
  accept:
    async ([path]) =>
    (state) => ({ ...state, path }),
});

export default {
  panels: [inspector],
  commands: [
    {
      id: "inspect",
      title: "Inspect the selected channel's bytes",
      icon: Binary,
      keys: ["Ctrl+I"],
      available: () => activeSource.value !== undefined,
      run: () => showPanel<InspectorState>("inspector", (state) => ({ ...state, path: undefined })),
    },
  ],
  rowActions: ({ path, channel }) =>
    channel ? [{ label: "Inspect bytes", icon: Binary, run: () => sendToPanel("inspector", [path]) }] : [],
} satisfies Feature;
