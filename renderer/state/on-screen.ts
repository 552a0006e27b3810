import { computed, signal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import type { SignalRow } from "../feature.ts";

export const selectedRow = signal<SignalRow>();

const claims = signal<readonly { paths: string[]; inTree: boolean }[]>([]);

/** The paths and formulas of the panels that are in sight. */
export const panelPaths = computed(() => [...new Set(claims.value.flatMap((c) => (c.inTree ? [] : c.paths)))]);

/** `panelPaths`, and the rows of the tree that are in sight. */
export const pathsOnScreen = computed(() => [...new Set(claims.value.flatMap((claim) => claim.paths))]);

/** Says that a component shows these paths, for as long as it is mounted. */
export function usePathsOnScreen(paths: string[], inTree = false): void {
  useEffect(() => {
    const claim = { paths, inTree };
    claims.value = [...claims.value, claim];
    return () => {
      claims.value = claims.value.filter((other) => other !== claim);
    };
  }, [paths.join("\n")]);
}
