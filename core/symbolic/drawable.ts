/** A symbolic view is drawn and plotted as the masks that it stands for. */
import type { View } from "../cells/library.ts";
import type { Micrometres } from "../geometry/units.ts";
import { InputError } from "../input-error.ts";
import type { Technology } from "../technology/technology.ts";
import { kitOf } from "./kit.ts";
import { masksOf } from "./masks.ts";
import { readSymbolicBody, Unworkable } from "./model.ts";

export function drawableMasks(view: View, technology: Technology | undefined, dbu: Micrometres): View {
  if (!technology) throw new InputError("a symbolic view cannot be drawn without its technology");
  try {
    return masksOf(kitOf(technology, dbu), readSymbolicBody(view.body));
  } catch (error) {
    throw error instanceof Unworkable ? new InputError(`this view cannot be drawn: ${error.message}`) : error;
  }
}
