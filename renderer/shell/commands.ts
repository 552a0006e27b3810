import { type Command, features, type MenuItem, panelTypes } from "../feature.ts";
import { hasSource } from "../state/sources.ts";
import { attempt } from "../ui/toasts.tsx";
import { addPanel } from "../workspace/panels.ts";

const isMac = navigator.platform.startsWith("Mac");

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

const KEY_SYMBOLS: Record<string, string> = {
  ArrowLeft: "←",
  ArrowRight: "→",
  Escape: "Esc",
  Ctrl: isMac ? "⌘" : "Ctrl",
};

export const keyLabel = (command: Command): string | undefined =>
  command.keys?.[0].replace(/\w+/g, (word) => KEY_SYMBOLS[word] ?? word);

export const menuItemOf = (command: Command): MenuItem => ({
  label: command.title,
  icon: command.icon,
  hint: keyLabel(command),
  run: command.run,
});

function chordOf(event: KeyboardEvent): string {
  const key = event.key === " " ? "Space" : event.key.length === 1 ? event.key.toUpperCase() : event.key;
  // Some keyboards need Shift or AltGr to type a sign at all.
  const isSign = /^[^A-Z]$/.test(key);
  if (isSign && event.getModifierState("AltGraph")) return key;
  const modifiers = [
    (event.ctrlKey || event.metaKey) && "Ctrl",
    event.altKey && "Alt",
    event.shiftKey && !isSign && "Shift",
  ];
  return [...modifiers.filter(Boolean), key].join("+");
}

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
    const chord = chordOf(event);
    if (event.target instanceof Element && belongsTo(event.target, chord)) return;
    const command = allCommands().find((candidate) => candidate.keys?.includes(chord) && isAvailable(candidate));
    if (!command) return;
    event.preventDefault();
    void attempt(command.run);
  });
}
