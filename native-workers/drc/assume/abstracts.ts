/** Scheffer's abstracts (1985): what stands in for a cell while its parents are checked, and the cell's own markers. */
import { collectRegion } from "../../../core/cells/collect.ts";
import { addressKey, bottomUp } from "../../../core/cells/hierarchy.ts";
import {
  countPlacements,
  findView,
  type Library,
  makeView,
  type View,
  type ViewAddress,
} from "../../../core/cells/library.ts";
import { packCell } from "../../../core/cells/packed-hierarchy.ts";
import { NO_SHAPES } from "../../../core/cells/shapes.ts";
import { boxRegion } from "../../../core/geometry/booleans.ts";
import { pointBounds } from "../../../core/geometry/box.ts";
import { boxCorners } from "../../../core/geometry/polygons.ts";
import { regionShapes } from "../../../core/geometry/region-shapes.ts";
import { composeTransforms, IDENTITY, type Transform, transformPoints } from "../../../core/geometry/transform.ts";
import { type MicrometreBox, type Micrometres, toDbuBox, toMicrometreBox } from "../../../core/geometry/units.ts";
import { InputError } from "../../../core/input-error.ts";
import { type Marker, sitesOf } from "../../../core/marker.ts";
import { layerEvaluator } from "../../../core/technology/evaluate.ts";
import { drawnLayersOf } from "../../../core/technology/expression.ts";
import { type Abstract, BOUNDS_LAYER } from "../../../core/technology/policies.ts";

const MOST_SHAPES = 30_000_000;

export function buildAbstract(library: Library, address: ViewAddress, { layers }: Abstract): View {
  const cell = packCell(library, address);
  const used = new Set([...layers.values()].flatMap(drawnLayersOf));
  if ([...used].reduce((sum, key) => sum + (cell.layers.get(key)?.flatCount ?? 0), 0) > MOST_SHAPES) {
    throw new InputError(`cell ${address.cell} has over ${MOST_SHAPES} shapes, too many to make an abstract of`);
  }
  const evaluate = layerEvaluator(
    (key) => (key === BOUNDS_LAYER ? boxRegion(cell.bounds) : collectRegion(cell, key)),
    library.dbu,
  );
  return makeView({
    layers: new Map(Array.from(layers, ([key, recipe]) => [key, { ...NO_SHAPES, ...regionShapes(evaluate(recipe)) }])),
  });
}

/** Where one view is placed below another. */
export class Placings {
  readonly #library: Library;
  readonly #top: ViewAddress;
  readonly #target: string;
  readonly #counts = new Map<string, number>();

  constructor(library: Library, top: ViewAddress, target: ViewAddress) {
    [this.#library, this.#top, this.#target] = [library, top, addressKey(target)];
    for (const { address, view } of bottomUp(library, [top])) {
      const below = view.instances.reduce((sum, each) => sum + countPlacements(each) * this.#countIn(each), 0);
      this.#counts.set(addressKey(address), addressKey(address) === this.#target ? 1 : below);
    }
  }

  get count(): number {
    return this.#countIn(this.#top);
  }

  *transforms(address = this.#top, outer = IDENTITY): Generator<Transform> {
    if (addressKey(address) === this.#target) yield outer;
    for (const instance of findView(this.#library, address)?.instances ?? []) {
      const { columns = 1, columnX = 0, columnY = 0, rowX = 0, rowY = 0 } = instance.repetition ?? {};
      for (let element = 0; this.#countIn(instance) > 0 && element < countPlacements(instance); element++) {
        const [column, row, { x, y }] = [element % columns, Math.floor(element / columns), instance.transform];
        const own = {
          ...instance.transform,
          x: x + column * columnX + row * rowX,
          y: y + column * columnY + row * rowY,
        };
        yield* this.transforms(instance, composeTransforms(outer, own));
      }
    }
  }

  #countIn(address: ViewAddress): number {
    return this.#counts.get(addressKey(address)) ?? 0;
  }
}

function moveBox(box: MicrometreBox, transform: Transform, dbu: Micrometres): MicrometreBox {
  return toMicrometreBox(pointBounds(transformPoints(transform, boxCorners(toDbuBox(box, dbu)))), dbu);
}

/** The markers of a cell that was checked alone, counted for all its places in `top`. */
export function countedIn(top: string, markers: readonly Marker[], placings: Placings, dbu: Micrometres): Marker[] {
  const [first] = placings.transforms();
  return markers.map((marker) => ({
    ...marker,
    count: marker.count * placings.count,
    placed: { top, box: moveBox(marker.placed?.box ?? marker.box, first, dbu) },
  }));
}

/** The same, each at each of its places. */
export function* placedIn(
  top: string,
  markers: readonly Marker[],
  placings: Placings,
  dbu: Micrometres,
): Generator<Marker> {
  if (markers.length === 0) return;
  for (const transform of placings.transforms()) {
    const moveEdge = (edge: MicrometreBox): MicrometreBox => {
      const [x1, y1, x2, y2] = transformPoints(transform, Object.values(toDbuBox(edge, dbu)));
      return toMicrometreBox({ x1, y1, x2, y2 }, dbu);
    };
    for (const site of markers.flatMap((marker) => [...sitesOf(marker)])) {
      yield {
        ...site,
        cell: top,
        box: moveBox(site.box, transform, dbu),
        ...(site.edges && { edges: site.edges.map(moveEdge) }),
      };
    }
  }
}
