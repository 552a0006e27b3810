import { Gamepad2 } from "lucide-preact";
import { definePanel, type Feature, lazy } from "../../api.ts";
import { JOYSTICK_PATH, type JoysticksState, joysticksSchema } from "./state.ts";

export default {
  order: 26,
  panels: [
    definePanel<JoysticksState>({
      type: "joysticks",
      title: "Joysticks",
      icon: Gamepad2,
      restore: joysticksSchema.parse,
      component: lazy(async () => (await import("./joysticks-panel.tsx")).JoysticksPanel),
      suits: ({ path }) => JOYSTICK_PATH.test(path),
      isMadeFor: ({ path }) => JOYSTICK_PATH.test(path),
      async accept(paths) {
        const ports = paths.flatMap((path) => JOYSTICK_PATH.exec(path)?.[2] ?? []).map(Number);
        if (ports.length === 0) throw new Error(`${paths.join(", ")} is not a joystick.`);
        return (state) => ({ ...state, ports: [...new Set([...state.ports, ...ports])].sort((a, b) => a - b) });
      },
    }),
  ],
} satisfies Feature;
