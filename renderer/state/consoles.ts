import { computed } from "@preact/signals";
import { showPanel } from "../workspace/panels.ts";
import { channels } from "./channels.ts";

/** Where DataLogManager, AdvantageKit, the old Driver Station and teams' own code put the console. */
const CONSOLE_NAME = /(^|[/:])(console|messages|DSEvents)$/i;
/** The new Driver Station's are protobuf messages, most of them wrapped in one that adds a time. */
const STATION_CONSOLE = /\/Dscomm\/Console\/(ConsoleLine|ErrorInfo|ProgramCrashInfo)$/;

function textsOf({ name, type }: { name: string; type: string }): string[] {
  const kind = STATION_CONSOLE.exec(name)?.[1];
  if (type === "string") return kind || CONSOLE_NAME.test(name) ? [name] : [];
  if (kind === "ConsoleLine") return [`${name}/${kind}`];
  return kind ? [type.endsWith("Timestamp") ? `${name}/${kind}/Details` : `${name}/Details`] : [];
}

export const ownConsoles = computed(() => [...new Set(channels.value.channels.flatMap(textsOf))]);

/** Brings a console panel into sight that lists these text signals, beside what it lists already. */
export function showInConsole(paths: string[]): void {
  showPanel<{ paths: string[] }>("console", (state) => {
    const listed = state.paths.length > 0 ? state.paths : ownConsoles.value;
    return paths.every((path) => listed.includes(path)) ? state : { paths: [...new Set([...listed, ...paths])] };
  });
}
