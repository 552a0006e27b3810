import type { ChosenFile } from "../../src/server/protocol/files.ts";
import { serveFile } from "../engine/files.ts";
import type { Opener } from "../feature.ts";
import { hasSource } from "../state/sources.ts";
import { showPanel } from "./panels.ts";

/** Opens files with such names in a panel of a type, by saving the file in its state. Of several, the last counts. */
export const panelOpener = <State>(
  names: RegExp,
  type: string,
  change: (file: ChosenFile) => Partial<State>,
): Opener => ({
  claims: ({ name, list }) => !list && names.test(name),
  async open(items) {
    const item = items[items.length - 1];
    if (!hasSource.value) throw new Error(`Open a log or connect to a robot first, and then ${item.name}.`);
    const file = await serveFile(item);
    showPanel<State>(type, (state) => ({ ...state, ...change(file) }));
  },
});
