/** From a key to a command. A widget or tool that has used a key says so with `preventDefault`. */
import * as z from "zod/mini";
import { definePreference } from "../stores/preferences.ts";
import { chordOf, describeChord, isTypingChord } from "./chord.ts";
import { allCommands, type Command, isEnabled, runCommand } from "./command.ts";

export const IS_MAC = /Mac/.test(navigator.platform);

/** By command id: the keys that replace its own. */
export const keysPreference = definePreference("keys", z.record(z.string(), z.array(z.string())), {});

export function keysOf(command: Command): readonly string[] {
  return keysPreference.get()[command.id] ?? command.keys ?? [];
}

export function keyLabelOf(command: Command): string | undefined {
  const [chord] = keysOf(command);
  return chord && describeChord(chord, IS_MAC);
}

function handleKey(event: KeyboardEvent): void {
  const target = event.target as Element;
  if (event.defaultPrevented || event.isComposing || target.closest("[role=dialog], [role=menu]")) return;
  const chord = chordOf(event, IS_MAC);
  if (target.matches("input, textarea, select") && isTypingChord(chord)) return;
  if (target.matches("button") && (chord === "Enter" || chord === "Space")) return;
  const scope = target.closest<HTMLElement>("[data-panel]")?.dataset.panel;
  const bound = allCommands().filter((command) => keysOf(command).includes(chord) && isEnabled(command));
  const command = bound.find((each) => each.scope === scope) ?? bound.find((each) => !each.scope);
  if (!command) return;
  event.preventDefault();
  void runCommand(command.id);
}

export function listenForKeys(): void {
  addEventListener("keydown", handleKey);
}
