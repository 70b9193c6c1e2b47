/** What PDF and SVG share: the order in which a sheet is drawn. */
import { setImmediate as nextTurn } from "node:timers/promises";
import type { Ink } from "../../../core/drawing/paint.ts";
import type { Box } from "../../../core/geometry/box.ts";
import { throwIfCancelled } from "../../runtime.ts";
import { coatsOf } from "../hatching.ts";
import type { Mark, PathMark, Picture, Sheet, SwatchMark, TextMark } from "../sheet.ts";
import type { Stencil, StencilCutter } from "../stencils.ts";
import { imageOf, type Press } from "./png.ts";

export interface VectorPage {
  clipTo(frame: Box): void;
  endClip(): void;
  image(png: Buffer, frame: Box): void;
  /** As the stencil's treatment says. */
  lay(ink: Ink, stencil: Stencil, picture: Picture): void;
  path(mark: PathMark): void;
  text(mark: TextMark): void;
  swatch(mark: SwatchMark): void;
}

function drawMarks(page: VectorPage, marks: readonly Mark[]): void {
  for (const mark of marks) {
    if ("text" in mark) page.text(mark);
    else if ("ink" in mark) page.swatch(mark);
    else if (mark.paths.length > 0) page.path(mark);
  }
}

/** Pauses after each layer, for the caller to pass on what has been written. */
export async function* drawSheet(
  page: VectorPage,
  sheet: Sheet,
  cutter: StencilCutter,
  press: Press,
): AsyncGenerator<void> {
  const { picture } = sheet;
  if (picture) page.clipTo(picture.frame);
  if (picture?.resolution) page.image(await imageOf(picture, picture.resolution, press), picture.frame);
  else if (picture) {
    const cut = cutter.begin(picture);
    let shapes = 0;
    for (const [index, ink] of picture.inks.entries()) {
      press.onProgress?.(index / picture.inks.length);
      await nextTurn();
      throwIfCancelled(press.runtime.cancel);
      for (const treatment of [coatsOf(ink).isHollow ? "hollow" : "stippled", "thin"] as const) {
        const stencil = cut(ink.layer, treatment);
        if (stencil) page.lay(ink, stencil, picture);
        shapes += stencil?.shapes ?? 0;
      }
      yield;
    }
    press.onShapes?.(shapes);
  }
  drawMarks(page, sheet.overlay);
  if (picture) page.endClip();
  drawMarks(page, sheet.marks);
  yield;
}
