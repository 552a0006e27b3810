// Keys by name, such as `Ctrl+Shift+O`, whatever the keyboard's layout and the system.
import { hasRobot } from "../state/sources.ts";

const KEY_SYMBOLS: Record<string, string> = {
  ArrowLeft: "←",
  ArrowRight: "→",
  Escape: "Esc",
  Ctrl: navigator.platform.startsWith("Mac") ? "⌘" : "Ctrl",
};

/** The first of these keys that is safe to suggest, as it is shown. */
export const keyHint = (...chords: string[]): string | undefined =>
  chords
    .find((chord) => !(hasRobot.value && /\b(Enter|Space)$/.test(chord)))
    ?.replace(/\w+/g, (word) => KEY_SYMBOLS[word] ?? word);

/** What a US keyboard has in these places, without Shift and with it. */
const US_SIGNS: Record<string, string> = {
  BracketLeft: "[{",
  BracketRight: "]}",
  Backslash: "\\|",
  Comma: ",<",
  Period: ".>",
  Slash: "/?",
  Minus: "-_",
  Equal: "=+",
};

const isSign = (key: string): boolean => /^[^A-Z]$/.test(key);

function chord({ ctrlKey, metaKey, altKey, shiftKey }: KeyboardEvent, key: string): string {
  // Some keyboards need Shift to type a sign at all.
  const modifiers = [(ctrlKey || metaKey) && "Ctrl", altKey && "Alt", shiftKey && !isSign(key) && "Shift"];
  return [...modifiers.filter(Boolean), key].join("+");
}

/** What a key press may mean, the likeliest first: what it types, or where that is no Latin letter, its place. */
export function chordsOf(event: KeyboardEvent): string[] {
  const { key, code, altKey, ctrlKey, metaKey, shiftKey } = event;
  const typed = key === " " ? "Space" : /^[a-z]$/.test(key) ? key.toUpperCase() : key;
  if (isSign(typed) && event.getModifierState("AltGraph")) return [typed];
  // A Mac types signs with Option.
  const isAltSign = isSign(typed) && altKey && !ctrlKey && !metaKey;
  const isForeign = /[^ -~]|^(Dead|Process|Unidentified)$/.test(key);
  const placed = /^Key([A-Z])$/.exec(code)?.[1] ?? US_SIGNS[code]?.[Number(shiftKey)];
  return [
    isAltSign ? typed : chord(event, typed),
    ...(placed && (isForeign || isAltSign) ? [chord(event, placed)] : []),
  ];
}
