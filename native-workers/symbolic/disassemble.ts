/**
 * Masks to a symbolic layout, after KAHLUA (Lin, 1989): devices and contacts first, then the wires between them.
 *
 * Invariant: the layout's masks equal the input's exactly. What is not understood is kept as fixed shapes, and whatever
 * else the designer drew differently from the generator is kept as trims.
 */
import type { View } from "../../core/cells/library.ts";
import type { LayerKey, Shapes } from "../../core/cells/shapes.ts";
import { combineRegions, mergeShapes } from "../../core/geometry/booleans.ts";
import { type Box, moveBox, pointBounds, unpackBoxes } from "../../core/geometry/box.ts";
import { IntList } from "../../core/geometry/int-list.ts";
import { pathOutline } from "../../core/geometry/path-outline.ts";
import { forEachPath } from "../../core/geometry/paths.ts";
import { pushPolygon } from "../../core/geometry/polygons.ts";
import { EMPTY_REGION, type Region } from "../../core/geometry/region.ts";
import { regionShapes } from "../../core/geometry/region-shapes.ts";
import { describePoint, indexNamed, type Kit, type Naming, snapToGrid } from "../../core/symbolic/kit.ts";
import { boxesOf, generatedRegions, regionOf } from "../../core/symbolic/masks.ts";
import {
  type Element,
  EMPTY_LAYOUT,
  type FixedShapes,
  type LayerLabel,
  type SymbolicLayout,
  type Text,
  type Trim,
  type Well,
  type Wire,
} from "../../core/symbolic/model.ts";
import { partsOf } from "../../core/symbolic/parts.ts";
import { layerEvaluator } from "../../core/technology/evaluate.ts";
import { drawnLayersOf } from "../../core/technology/expression.ts";
import type { CancelFlag } from "../runtime.ts";
import { findContacts, findTransistors, type Reject } from "./devices.ts";
import { boundsOf, covers, holdsPoint, type Island, islandsOf, sharedArea } from "./island.ts";
import { type PlacedTerminal, wireIsland } from "./wiring.ts";

export function mergeLayer({ boxes, polygons, paths }: Shapes): Region {
  const outlines = new IntList();
  outlines.append(polygons);
  forEachPath(paths, (path) => pushPolygon(outlines, pathOutline(path)));
  return mergeShapes(boxes, outlines.view());
}

/** The square in the island that holds a point most nearly at its centre. */
function squareRound(kit: Kit, island: Island, x: number, y: number, side: number): Box | undefined {
  const starts = (at: number, edges: (box: Box) => number[]): number[] =>
    [...new Set([snapToGrid(kit, at - side / 2), ...island.flatMap(edges)])]
      .filter((start) => start <= at && at <= start + side)
      .sort((a, b) => Math.abs(a + side / 2 - at) - Math.abs(b + side / 2 - at));
  const ys = starts(y, ({ y1, y2 }) => [y1, y2 - side]);
  return starts(x, ({ x1, x2 }) => [x1, x2 - side])
    .flatMap((x1) => ys.map((y1) => ({ x1, y1, x2: x1 + side, y2: y1 + side })))
    .find((square) => covers(island, square));
}

class Disassembly {
  readonly #kit: Kit;
  readonly #cancel: CancelFlag;
  /** Each layer's Manhattan shapes. */
  readonly #drawn = new Map<LayerKey, Region>();
  readonly #elements: Element[] = [];
  readonly #fixed: FixedShapes[] = [];
  readonly #texts: LayerLabel[] = [];
  /** By material: as drawn, and as islands without the channels. */
  readonly #regions: Region[];
  readonly #islands: Island[][];

  constructor(kit: Kit, view: View, cancel: CancelFlag) {
    this.#kit = kit;
    this.#cancel = cancel;
    for (const [layer, shapes] of view.layers) {
      const { boxes, polygons } = regionShapes(mergeLayer(shapes));
      if (boxes.length > 0) this.#drawn.set(layer, regionOf(unpackBoxes(boxes)));
      if (polygons.length > 0) this.#keep(layer, `slanted shapes on ${this.#nameOf(layer)}`, [], [...polygons]);
    }
    const evaluate = layerEvaluator((layer) => this.#drawn.get(layer) ?? EMPTY_REGION, kit.dbu);
    this.#regions = kit.materials.map(({ where }) => evaluate(where));
    this.#islands = this.#regions.map((region, material) => {
      if (kit.materials[material].kind !== "conductor") return [];
      const gates = kit.transistors.filter(({ diffusion }) => diffusion === material);
      return islandsOf(gates.reduce((rest, { gate }) => combineRegions(rest, this.#regions[gate], "not"), region));
    });
    const reject: Reject = (material, island, what) => this.#keep(kit.materials[material].layer, what, island);
    const conductors = this.#islands.map((islands) => islands.flat());
    const devices = [
      ...findTransistors(kit, this.#regions, reject),
      ...findContacts(kit, this.#regions, conductors, reject),
    ];
    for (const device of devices) this.#elements.push({ id: this.#elements.length, ...device });
    for (const [layer, { labels }] of view.layers) for (const label of labels) this.#addLabel({ layer, ...label });
    this.#keepStrays();
  }

  #nameOf(layer: LayerKey): string {
    return this.#kit.layerNames.get(layer) ?? `layer ${layer}`;
  }

  #keep(layer: LayerKey, what: string, boxes: readonly Box[], polygons: number[] = []): void {
    const { x1, y1 } = boxes[0] ?? pointBounds(polygons, 1, 3);
    this.#fixed.push({ layer, reason: `${what} at ${describePoint(this.#kit, x1, y1)}`, boxes: [...boxes], polygons });
  }

  /** Shapes on layers that the kit has no use for, and those on its layers that are none of its materials. */
  #keepStrays(): void {
    const { materials, outlines, substrate } = this.#kit;
    const marks = [...outlines, ...[...materials, substrate].flatMap(({ labels }) => labels)];
    for (const [layer, drawn] of this.#drawn) {
      if (marks.includes(layer) && !this.#isDrawn(layer)) continue;
      const stray = materials.reduce(
        (rest, material, index) =>
          material.layer === layer || (!this.#isDrawn(layer) && drawnLayersOf(material.where).includes(layer))
            ? combineRegions(rest, this.#regions[index], "not")
            : rest,
        drawn,
      );
      const boxes = boxesOf(stray);
      if (boxes.length > 0) this.#keep(layer, `shapes with no symbolic meaning on ${this.#nameOf(layer)}`, boxes);
    }
  }

  #isDrawn(layer: LayerKey): boolean {
    return this.#kit.materials.some((material) => material.layer === layer);
  }

  #markerAt({ x, y }: LayerLabel, { pins }: Naming): { marker?: LayerKey } {
    const marker = pins.find((layer) => holdsPoint(boxesOf(this.#drawn.get(layer) ?? EMPTY_REGION), x, y));
    return marker === undefined ? {} : { marker };
  }

  #addLabel(label: LayerLabel): void {
    const { x, y } = label;
    for (const [material, { name: conductor, width, labels }] of this.#kit.materials.entries()) {
      const island = labels.includes(label.layer) && this.#islands[material].find((boxes) => holdsPoint(boxes, x, y));
      const square = island && squareRound(this.#kit, island, x, y, width);
      if (!square) continue;
      this.#elements.push({
        kind: "pin",
        id: this.#elements.length,
        x: square.x1,
        y: square.y1,
        conductor,
        width,
        height: width,
        label: { ...label, x: x - square.x1, y: y - square.y1 },
        ...this.#markerAt(label, this.#kit.materials[material]),
      });
      return;
    }
    this.#texts.push(label);
  }

  /** Each terminal goes to the island that it lies on most. */
  #terminalsByIsland(): Map<Island | undefined, PlacedTerminal[]> {
    const terminals = this.#elements.flatMap((element) =>
      partsOf(this.#kit, element).flatMap(({ material, box, terminal }) =>
        terminal === undefined ? [] : [{ material, box, binding: { element: element.id, terminal } }],
      ),
    );
    return Map.groupBy(terminals, ({ material, box }) => {
      const areas = this.#islands[material].map((island) => sharedArea(island, box));
      return this.#islands[material][areas.indexOf(Math.max(...areas))];
    });
  }

  #wires(): Wire[] {
    const [kit, elements] = [this.#kit, this.#elements];
    const site = { kit, elements, bounds: boundsOf(this.#islands.flat(2)), cancel: this.#cancel };
    const terminalsOn = this.#terminalsByIsland();
    return kit.materials.flatMap(({ name: conductor, layer }, material) =>
      this.#islands[material].flatMap((island) => {
        const terminals = terminalsOn.get(island);
        if (terminals) {
          const wires = wireIsland(site, material, island, terminals);
          if (!wires) this.#keep(layer, `${conductor} that is far narrower than its rule`, island);
          return wires ?? [];
        }
        const { x1: x, y1: y } = boundsOf(island);
        const boxes = island.map((box) => moveBox(box, -x, -y));
        elements.push({ kind: "patch", id: elements.length, x, y, conductor, boxes });
        return [];
      }),
    );
  }

  #wells(): Well[] {
    const kit = this.#kit;
    return kit.materials.flatMap(({ kind, name }, well) => {
      if (kind !== "well") return [];
      return islandsOf(this.#regions[well]).flatMap((island) => {
        const members = this.#elements.filter((element) =>
          partsOf(kit, element).some(
            ({ material, box }) =>
              kit.materials[material].within.some((surround) => surround.material === well) && covers(island, box),
          ),
        );
        return members.length > 0 ? [{ type: name, box: boundsOf(island), members: members.map(({ id }) => id) }] : [];
      });
    });
  }

  /** A label that names a well or the substrate is given a host, so that it stays over its bulk. */
  #textOf(label: LayerLabel, wells: readonly Well[]): Text {
    const kit = this.#kit;
    const namingOf = ({ type }: Well): Naming => kit.materials[indexNamed(kit.materials, type)];
    const well = wells.find(
      (it) => namingOf(it).labels.includes(label.layer) && holdsPoint([it.box], label.x, label.y),
    );
    if (!well && !kit.substrate.labels.includes(label.layer)) return label;
    const host = this.#elements.find((element) => {
      const isDevice = element.kind === "transistor" || element.kind === "contact";
      if (!isDevice || kit.materials[partsOf(kit, element)[0].material].within.length === 0) return false;
      return well ? well.members.includes(element.id) : !wells.some(({ members }) => members.includes(element.id));
    });
    return {
      ...label,
      ...(host && { host: host.id }),
      ...this.#markerAt(label, well ? namingOf(well) : kit.substrate),
    };
  }

  #trims(layout: SymbolicLayout): Trim[] {
    const generated = generatedRegions(this.#kit, layout);
    return [...new Set([...this.#drawn.keys(), ...generated.keys()])].flatMap((layer) => {
      const [drawn, made] = [this.#drawn, generated].map((regions) => regions.get(layer) ?? EMPTY_REGION);
      const [add, remove] = [combineRegions(drawn, made, "not"), combineRegions(made, drawn, "not")].map(boxesOf);
      return add.length + remove.length > 0 ? [{ layer, add, remove }] : [];
    });
  }

  finish(): SymbolicLayout {
    const wires = this.#wires();
    const wells = this.#wells();
    const layout = {
      ...EMPTY_LAYOUT,
      elements: this.#elements,
      wires,
      wells,
      fixed: this.#fixed,
      texts: this.#texts.map((label) => this.#textOf(label, wells)),
      outlines: this.#kit.outlines.filter((layer) => this.#drawn.has(layer)),
    };
    return { ...layout, trims: this.#trims(layout) };
  }
}

/** Takes a view's own shapes apart. Flatten it first if it has instances. */
export function disassemble(kit: Kit, view: View, cancel: CancelFlag): SymbolicLayout {
  return new Disassembly(kit, view, cancel).finish();
}
