import { type Command, features, type MenuItem, panelTypes } from "../feature.ts";
import { hasSource } from "../state/sources.ts";
import { attempt } from "../ui/toasts.tsx";
import { addPanel } from "../workspace/panels.ts";
import { chordsOf, keyHint } from "./keys.ts";

export const allCommands = (): Command[] => [
  ...features.flatMap((feature) => feature.commands ?? []),
  ...panelTypes().map(({ type, title, icon }) => ({
    id: `add-${type}-panel`,
    title: `Add panel: ${title}`,
    icon,
    available: () => hasSource.value,
    run: () => addPanel(type),
  })),
];

export const isAvailable = (command: Command): boolean => command.available?.() ?? true;

export const findCommand = (id: string): Command | undefined => allCommands().find((command) => command.id === id);

export function runCommand(id: string): void {
  const command = findCommand(id);
  if (command && isAvailable(command)) void attempt(command.run);
}

export const keyLabel = (command: Command): string | undefined => keyHint(...(command.keys ?? []));

export const menuItemOf = (command: Command): MenuItem => ({
  label: command.title,
  icon: command.icon,
  hint: keyLabel(command),
  run: command.run,
});

/** Whether the focused control has a use of its own for a key. */
function belongsTo(target: Element, chord: string): boolean {
  if (target.closest("dialog")) return true;
  if (target.matches("input:not([type=checkbox]), textarea, select")) {
    return !/^(Ctrl\+|F\d)/.test(chord) || /^Ctrl\+(Shift\+)?([ZYACVX]|Arrow.*|Home|End)$/.test(chord);
  }
  return chord === "Space" && target.matches("button, input, summary");
}

export function listenForCommands(): void {
  window.pitscopeDesktop?.onCommand(runCommand);
  addEventListener("keydown", (event) => {
    if (event.defaultPrevented || !event.key) return;
    const { target } = event;
    const chords = chordsOf(event);
    if (target instanceof Element && chords.some((chord) => belongsTo(target, chord))) return;
    const [command] = chords.flatMap((chord) =>
      allCommands().filter((each) => each.keys?.includes(chord) && isAvailable(each)),
    );
    if (!command) return;
    event.preventDefault();
    void attempt(command.run);
  });
}
