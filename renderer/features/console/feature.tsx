import "./console.css";
import { SquareTerminal } from "lucide-preact";
import { definePanel, type Feature } from "../../feature.ts";
import { acceptLeaves } from "../../ui/path-list.ts";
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
