/** Cells in scalable CMOS for the symbolic engines, and ways to judge their masks. */
import { join } from "node:path";
import { flattenView } from "../../core/cells/flatten.ts";
import { LAYOUT_VIEW, makeView, type View } from "../../core/cells/library.ts";
import { NO_SHAPES, ShapesBuilder } from "../../core/cells/shapes.ts";
import { combineRegions } from "../../core/geometry/booleans.ts";
import { isEmptyRegion } from "../../core/geometry/region.ts";
import { type Kit, kitOf } from "../../core/symbolic/kit.ts";
import type { SymbolicLayout } from "../../core/symbolic/model.ts";
import { readLayoutFile } from "../../main/files/layout-files.ts";
import { packageRoot } from "../../main/package-root.ts";
import { loadTechnology } from "../../main/technologies.ts";
import { verifierFor } from "../../native-workers/compact/verify.ts";
import { inlineRuntime } from "../../native-workers/runtime.ts";
import { disassemble, mergeLayer } from "../../native-workers/symbolic/disassemble.ts";

export const LAMBDA = 200;
export const SCMOS = loadTechnology("scmos");
export const KIT = kitOf(SCMOS, 0.001);
export const { cancel: NEVER } = inlineRuntime();
export const SAMPLE_FILE = join(packageRoot(), "projects", "two-phase-clock", "layout.cif");
export const SAMPLE = await readLayoutFile(SAMPLE_FILE, { technology: SCMOS });

/** By layer name: boxes as `[x1, y1, x2, y2]`, and labels as `[text, x, y]`. */
export type Drawing = Record<string, readonly (readonly number[] | readonly [string, number, number])[]>;

export function draw(drawing: Drawing, technology = SCMOS, unit = LAMBDA): View {
  const layers = Object.entries(drawing).map(([name, items]) => {
    const shapes = new ShapesBuilder();
    for (const item of items) {
      const [a, b, c, d] = item.map((value) => unit * Number(value));
      if (typeof item[0] === "string") shapes.addLabel({ text: item[0], x: b, y: c });
      else shapes.addBox(a, b, c, d);
    }
    return [technology.layers.get(name)?.key ?? name, shapes.build()] as const;
  });
  return makeView({ layers: new Map(layers) });
}

export function sampleMasks(cell: string): View {
  return flattenView(SAMPLE, { cell, view: LAYOUT_VIEW }, { labels: "top" });
}

export function takeApart(masks: View, kit: Kit = KIT): SymbolicLayout {
  return disassemble(kit, masks, NEVER);
}

/** Why the DRC or the netlist comparer refuses `masks` in place of `original`, or nothing. */
export async function faultOf(masks: View, original: View, technology = SCMOS): Promise<string | undefined> {
  return (await verifierFor("cell", original, KIT.dbu, technology, inlineRuntime()))(masks);
}

/** The layers on which two views cover different ground. */
export function differingLayers(a: View, b: View): string[] {
  return [...new Set([...a.layers.keys(), ...b.layers.keys()])].filter((layer) => {
    const [one, other] = [a, b].map((view) => mergeLayer(view.layers.get(layer) ?? NO_SHAPES));
    return !isEmptyRegion(combineRegions(one, other, "xor"));
  });
}

export function labelsOf(view: View): string[] {
  return [...view.layers]
    .flatMap(([layer, { labels }]) => labels.map(({ text, x, y }) => `${text} ${layer} ${x} ${y}`))
    .sort();
}
