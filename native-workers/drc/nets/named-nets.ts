/** The layers that `net(layer, name)` stands for. They are drawn flat into a copy of the checked cell. */

import { findView, type Library, makeView, type ViewAddress, withViews } from "../../../core/cells/library.ts";
import { type LayerKey, NO_SHAPES } from "../../../core/cells/shapes.ts";
import { regionShapes } from "../../../core/geometry/region-shapes.ts";
import { matchesGlob } from "../../../core/glob.ts";
import { circuitNamed } from "../../../core/netlist/netlist.ts";
import { conductorsOn } from "../../../core/technology/connectivity.ts";
import { readNetLayer } from "../../../core/technology/expression.ts";
import type { Technology } from "../../../core/technology/technology.ts";
import { extractNetlist } from "../../extract/extract.ts";
import { forEachShapeOf } from "../../extract/trace.ts";
import type { Runtime } from "../../runtime.ts";
import { ShapeHeap } from "./conductors.ts";

export async function withNetLayers(
  library: Library,
  address: ViewAddress,
  technology: Technology,
  keys: ReadonlySet<LayerKey>,
  runtime: Runtime,
): Promise<Library> {
  const { connectivity } = technology;
  const wanted = [...keys].map((key) => {
    const glob = readNetLayer(key)?.nets ?? "";
    const globs = glob === "power" || glob === "ground" ? connectivity.supplies[glob] : [glob];
    return { key, globs, conductors: conductorsOn(connectivity, { op: "drawn", layer: key }) };
  });
  const { netlist, layouts } = await extractNetlist(library, address, technology, {}, runtime);
  const [circuit, layout] = [circuitNamed(netlist, netlist.tops[0]), layouts.get(netlist.tops[0])];
  if (!layout) return library;
  const view = findView(library, address) ?? makeView();
  const layers = new Map(view.layers);
  for (const { key, globs, conductors } of wanted) {
    const isNamed = (name: string): boolean =>
      globs.some((glob) => matchesGlob(glob.toLowerCase(), name.toLowerCase()));
    const heap = new ShapeHeap();
    for (const net of new Set(
      circuit.pins.filter(({ name, anonymous }) => !anonymous && isNamed(name)).map((pin) => pin.net),
    )) {
      forEachShapeOf(layout.cell, layout.nets[net], (shape) => conductors.includes(shape.conductor) && heap.add(shape));
    }
    layers.set(key, { ...NO_SHAPES, ...regionShapes(heap.merge()) });
  }
  return withViews(library, [{ address, view: { ...view, layers } }]);
}
