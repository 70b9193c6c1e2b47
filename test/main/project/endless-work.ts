/**
 * The work that the kill test interrupts. Step n takes the project from version n to n + 1, so its version alone says
 * what it must hold.
 */
import { join } from "node:path";
import { type AddressedView, type Library, makeLibrary } from "../../../core/cells/library.ts";
import { layout, scattered } from "./layouts.ts";

export const STEPS = ["edit", "import", "undo", "redo", "new project", "reopen"] as const;
export const VARIANTS = 3;

export const stepAt = (version: number): (typeof STEPS)[number] => STEPS[version % STEPS.length];
export const variantAt = (version: number): number => Math.floor(version / STEPS.length) % VARIANTS;

export const layoutFile = (folder: string, variant: number): string => join(folder, `${variant}.gds`);
export const newProjectFile = (folder: string, version: number): string => join(folder, "new", `${version}.cuttle`);

export function importedLibrary(variant: number): Library {
  return makeLibrary(0.001, [
    ["block", scattered(1500, -1 - variant)],
    ["pad", scattered(20, -11 - variant)],
  ]);
}

/** Two cells, so that half of a change would show. */
export function editedViews(version: number): AddressedView[] {
  return ["left", "right"].map((cell, side) => ({ address: layout(cell), view: scattered(400, 2 * version + side) }));
}
