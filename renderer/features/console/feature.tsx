import "./console.css";
import { SquareTerminal } from "lucide-preact";
import { acceptLeaves, definePanel, type Feature } from "../../api.ts";
import { ConsolePanel } from "./console-panel.tsx";
import { type ConsoleState, consoleSchema } from "./state.ts";

export default {
  order: 22,
  panels: [
    definePanel<ConsoleState>({
      type: "console",
      title: "Console",
      icon: SquareTerminal,
      placement: "below",
      restore: consoleSchema.parse,
      component: ConsolePanel,
      accept: acceptLeaves(16),
      suits: ({ shape }) => shape?.kind === "text" || shape?.labels !== undefined,
    }),
  ],
} satisfies Feature;
