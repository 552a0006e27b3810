// Formulas that have a name, and so a row in the tree. Panels hold their text, like any other path.
import { computed } from "@preact/signals";
import { shortNames } from "../ui/format.ts";
import type { Workspace } from "./document.ts";
import { changeWorkspace, workspace } from "./store.ts";

export type NamedFormula = NonNullable<Workspace["formulas"]>[number];

const NONE: NamedFormula[] = [];

export const formulas = computed(() => workspace.value.formulas ?? NONE);

/** What to call each path where there is little room. */
export const namesOf = (paths: string[]): string[] =>
  shortNames(paths).map((short, i) => formulas.value.find(({ formula }) => formula === paths[i])?.name ?? short);

/** Where it replaces an `earlier` text, every panel that showed that shows the new one. */
export function saveFormula(saved: NamedFormula, earlier?: string): void {
  const others = formulas.value.filter(({ formula }) => formula !== earlier && formula !== saved.formula);
  const panels = JSON.parse(JSON.stringify(workspace.value.panels), (_, value) =>
    value === earlier ? saved.formula : value,
  );
  changeWorkspace({ ...workspace.value, panels, formulas: [...others, saved] });
}

export function forgetFormula(text: string): void {
  const left = formulas.value.filter(({ formula }) => formula !== text);
  changeWorkspace({ ...workspace.value, formulas: left.length > 0 ? left : undefined });
}
