/** Other tools' programs, which users will try. */
import { InputError } from "../../core/input-error.ts";
import type { Opener } from "../registry.ts";
import { nameOfPath } from "./paths.ts";

export default {
  extensions: ["drc", "lydrc", "lvs", "lylvs", "lym", "rb", "py", "tcl"],
  open(path) {
    const reason = "Cuttle runs no Ruby decks, PCell scripts or macros. Its rules come from a technology file.";
    throw new InputError(reason, { file: nameOfPath(path) });
  },
} satisfies Opener;
