/** A key with its modifiers, as commands and preferences spell it. */

export type KeyPress = Pick<KeyboardEvent, "key" | "code" | "ctrlKey" | "metaKey" | "altKey" | "shiftKey">;

const NAMES: Readonly<Record<string, string>> = { " ": "Space", Escape: "Esc" };

export function chordOf({ key, code, ctrlKey, metaKey, altKey, shiftKey }: KeyPress, isMac: boolean): string {
  // On a keyboard without Latin letters, and under a Mac's Option, a letter goes by its place.
  const typed = /^Key[A-Z]$/.test(code) && /^[^ -~]$/.test(key) ? code.slice(3) : key;
  const name = NAMES[typed] ?? (typed.length === 1 ? typed.toUpperCase() : typed).replace(/^Arrow/, "");
  // Whether `*` or `1` takes Shift depends on the keyboard.
  const isSymbol = /^[^A-Z]$/.test(name);
  const [isCtrl, isOther] = isMac ? [metaKey, ctrlKey] : [ctrlKey, metaKey];
  const modifiers = [isOther && "Meta", isCtrl && "Ctrl", altKey && "Alt", shiftKey && !isSymbol && "Shift"];
  return [...modifiers.filter(Boolean), name].join("+");
}

/** True if a text field has a use for it. */
export function isTypingChord(chord: string): boolean {
  if (/^(Shift\+)?F\d+$/.test(chord)) return false;
  return !chord.startsWith("Ctrl+") || /\+([ACVXYZ]|Left|Right|Up|Down|Home|End|Backspace|Delete)$/.test(chord);
}

export function describeChord(chord: string, isMac: boolean): string {
  return isMac ? chord.replace("Ctrl+", "⌘").replace("Alt+", "⌥").replace("Shift+", "⇧") : chord;
}
