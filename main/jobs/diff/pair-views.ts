/** Which view of the second layout each chosen view of the first is compared with. */
import { topCells } from "../../../core/cells/hierarchy.ts";
import { findView, LAYOUT_VIEW, type Library, type ViewAddress } from "../../../core/cells/library.ts";
import { InputError } from "../../../core/input-error.ts";
import { chooseViews } from "../choose-views.ts";
import type { JobRequest } from "../request.ts";

export interface Unpaired {
  readonly cell: string;
  readonly side: "first" | "second";
}

export interface Pairing {
  readonly pairs: readonly (readonly [first: ViewAddress, second: ViewAddress])[];
  /** With `--all-cells`, the top cells that the other layout lacks. */
  readonly unpaired: readonly Unpaired[];
}

/** Throws input errors, without a place, that are about the second layout. */
export function pairViews(
  chosen: readonly ViewAddress[],
  second: Library,
  { cell: named = [], allCells }: JobRequest,
  { otherCell, otherView: view = LAYOUT_VIEW }: { readonly otherCell?: string; readonly otherView?: string },
): Pairing {
  const inSecond = (cell: string): ViewAddress => chooseViews(second, { cell: [cell], view })[0];
  const hasNamesake = ({ cell }: ViewAddress): boolean => findView(second, { cell, view }) !== undefined;
  if (otherCell !== undefined) return { pairs: chosen.map((first) => [first, inSecond(otherCell)]), unpaired: [] };
  if (allCells) {
    const names = new Set(chosen.map(({ cell }) => cell));
    const extra = chooseViews(second, { allCells, view }).filter(({ cell }) => !names.has(cell));
    return {
      pairs: chosen.filter(hasNamesake).map((first) => [first, { cell: first.cell, view }]),
      unpaired: [
        ...chosen.filter((first) => !hasNamesake(first)).map(({ cell }): Unpaired => ({ cell, side: "first" })),
        ...extra.map(({ cell }): Unpaired => ({ cell, side: "second" })),
      ],
    };
  }
  if (named.length > 0) return { pairs: chosen.map((first) => [first, inSecond(first.cell)]), unpaired: [] };
  // Neither cell was named, so whole layouts are meant: a namesake deep in the second must not stand for it.
  const [first] = chosen;
  const tops = topCells(second, view);
  if (tops.includes(first.cell)) return { pairs: [[first, { cell: first.cell, view }]], unpaired: [] };
  if (tops.length > 1)
    throw new InputError(`${tops.length} top cells, none called ${first.cell}; choose with --other-cell NAME`);
  return { pairs: [[first, chooseViews(second, { view })[0]]], unpaired: [] };
}
