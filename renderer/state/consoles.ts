import { computed } from "@preact/signals";
import { showPanel } from "../workspace/panels.ts";
import { channels } from "./channels.ts";

/** Where DataLogManager, AdvantageKit and teams' own code put the console. */
const CONSOLE_NAME = /(^|[/:])(console|messages|DSEvents)$/i;

export const ownConsoles = computed(() =>
  channels.value.channels
    .filter(({ name, type }) => type === "string" && CONSOLE_NAME.test(name))
    .map(({ name }) => name),
);

/** Brings a console panel into sight that lists these text signals, beside what it lists already. */
export function showInConsole(paths: string[]): void {
  showPanel<{ paths: string[] }>("console", (state) => {
    const listed = state.paths.length > 0 ? state.paths : ownConsoles.value;
    return paths.every((path) => listed.includes(path)) ? state : { paths: [...new Set([...listed, ...paths])] };
  });
}
