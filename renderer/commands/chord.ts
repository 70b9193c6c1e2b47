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

const MODIFIERS: Readonly<Record<string, RegExp>> = {
  Meta: /^(meta|super|win)$/,
  Ctrl: /^(ctrl|control|cmd|command|cmdorctrl|⌘)$/,
  Alt: /^(alt|option|opt|⌥)$/,
  Shift: /^(shift|⇧)$/,
};

const NAMED_KEYS = "Space Esc Enter Tab Backspace Delete Insert Home End PageUp PageDown Left Right Up Down".split(" ");
const SPELLINGS = new Map([
  ...NAMED_KEYS.map((name) => [name.toLowerCase(), name] as const),
  ...Object.entries({ escape: "Esc", return: "Enter", del: "Delete", ins: "Insert", plus: "+", minus: "-" }),
  ...Object.entries({ pgup: "PageUp", pgdn: "PageDown", pgdown: "PageDown" }),
]);

/** A chord as a user types it, such as `shift + ctrl + f` or `Cmd-Del`. Nothing if no key could give it. */
export function readChord(typed: string): string | undefined {
  const held = new Set<string>();
  let rest = typed.trim().toLowerCase();
  for (;;) {
    const [whole, word] = /^([a-z]+(?=\s*[+-]\s*\S)|[⌘⌥⇧](?=.))\s*(?:[+-](?=.))?\s*/.exec(rest) ?? [];
    const modifier = Object.keys(MODIFIERS).find((name) => MODIFIERS[name].test(word ?? ""));
    if (!whole || !modifier) break;
    held.add(modifier);
    rest = rest.slice(whole.length);
  }
  const isPlain = rest.length === 1 || /^f([1-9]|1\d|2[0-4])$/.test(rest);
  const name = isPlain ? rest.toUpperCase() : SPELLINGS.get(rest.replace(/^arrow|[ _]/g, ""));
  // A symbol is named by what it types, so `Shift+1` would never come.
  if (name === undefined || (held.has("Shift") && /^[^A-Z]$/.test(name))) return undefined;
  return [...Object.keys(MODIFIERS).filter((modifier) => held.has(modifier)), name].join("+");
}
