import { computed, signal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import type { SignalRow } from "../feature.ts";

export const selectedRow = signal<SignalRow>();

interface Use {
  /** Without it, a panel. Only a panel's paths are offered to other panels, to export and to stepping. */
  by?: "tree" | "tool";
  /** What is said of the paths is about more time than is in view. */
  beyondView?: boolean;
}
type Claim = Use & { paths: string[] };

const claims = signal<readonly Claim[]>([]);
const pathsOf = (counts: (claim: Claim) => boolean | undefined) =>
  computed(() => [...new Set(claims.value.filter(counts).flatMap(({ paths }) => paths))]);

/** The paths and formulas of the panels that are in sight. */
export const panelPaths = pathsOf(({ by }) => !by);

/** Those of which any time that is missing changes what is said. */
export const pathsBeyondView = pathsOf(({ beyondView }) => beyondView);

/** All that a robot is asked for: `panelPaths`, the rows of the tree that are in sight, and what tools read. */
export const pathsOnScreen = pathsOf(() => true);

/** Says that these paths are shown, until the function that it returns is called. */
export function claimPaths(paths: string[], use: Use): () => void {
  const claim = { ...use, paths };
  claims.value = [...claims.value, claim];
  return () => {
    claims.value = claims.value.filter((other) => other !== claim);
  };
}

/** Says that a component shows these paths, for as long as it is mounted. */
export function usePathsOnScreen(paths: string[], use: Use = {}): void {
  useEffect(() => claimPaths(paths, use), [paths.join("\n"), use.beyondView]);
}
