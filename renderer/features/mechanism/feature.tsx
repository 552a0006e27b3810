import { Wrench } from "lucide-preact";
import { definePanel, type Feature, isMechanism, lazy } from "../../api.ts";
import { type MechanismState, mechanismSchema } from "./state.ts";

/** A root or a ligament stands for the mechanism that it is part of. */
function mechanismAround(path: string): string | undefined {
  const folders = [...`${path}/`.matchAll(/\//g)].map(({ index }) => path.slice(0, index));
  return folders.findLast(isMechanism);
}

export default {
  order: 25,
  panels: [
    definePanel<MechanismState>({
      type: "mechanism",
      title: "Mechanism",
      icon: Wrench,
      restore: mechanismSchema.parse,
      component: lazy(async () => (await import("./mechanism-panel.tsx")).MechanismPanel),
      suits: ({ path }) => mechanismAround(path) !== undefined,
      isMadeFor: ({ path }) => isMechanism(path),
      async accept(paths) {
        const found = paths.flatMap((path) => mechanismAround(path) ?? []);
        if (found.length === 0) throw new Error(`${paths.join(", ")} is not a Mechanism2d.`);
        return (state) => ({ paths: [...new Set([...state.paths, ...found])] });
      },
    }),
  ],
} satisfies Feature;
