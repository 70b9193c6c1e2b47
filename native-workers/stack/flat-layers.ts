/** One layer of a scene within a window, as footprints. The walk does not recurse, and gives up at its budget. */

import { elementsTouching } from "../../core/cells/array-elements.ts";
import { type Place, placeBox } from "../../core/geometry/affine.ts";
import { BOX_STRIDE, type Box } from "../../core/geometry/box.ts";
import { IntList } from "../../core/geometry/int-list.ts";
import { FootprintBuilder, type Footprints, type Parts, partsOf } from "../../core/stack/footprints.ts";
import {
  COLUMN_X,
  COLUMN_Y,
  COLUMNS,
  EXTRA_STRIDE,
  type Figure,
  type FigureLayer,
  ROW_X,
  ROW_Y,
  ROWS,
} from "../draw/figures.ts";
import type { Studio } from "../draw/pass.ts";
import { INSTANCE_STRIDE, MASTER, PLACE_X, PLACE_Y } from "../draw/scene.ts";
import { type CancelFlag, throwIfCancelled } from "../runtime.ts";

export interface Scope {
  readonly window: Box;
  /** The figure to start from, and where it lies. */
  readonly figure: number;
  readonly placing: Place;
  /** The shapes of the levels from `skip` to `depth` count. */
  readonly skip: number;
  readonly depth: number;
  /** Figures that are left out wherever they are placed. */
  readonly omitted: ReadonlySet<number>;
}

interface Visit extends Place {
  readonly figure: Figure;
}

/** Cells that only place others cost time without adding a footprint. */
const VISITS_PER_FOOTPRINT = 2;
const SPARE_VISITS = 100_000;
const VISITS_BETWEEN_CHECKS = 4096;

/** Each polygon is cut into parts once, however often its cell is placed. */
const knownParts = new WeakMap<FigureLayer, (Parts | undefined)[]>();

function inverseOf({ xx, xy, yx, yy, x, y }: Place): Place {
  const scale = 1 / (xx * yy - xy * yx);
  const [a, b, c, d] = [yy * scale, -xy * scale, -yx * scale, xx * scale];
  return { xx: a, xy: b, yx: c, yy: d, x: -(a * x + b * y), y: -(c * x + d * y) };
}

export class Flattening {
  readonly #studio: Pick<Studio, "figure">;
  readonly #scope: Scope;
  readonly #cancel: CancelFlag;
  /** By figure: the layers in it and below it. */
  readonly #below: Set<number>[] = [];
  readonly #found = new IntList();

  constructor(studio: Pick<Studio, "figure">, scope: Scope, cancel: CancelFlag) {
    this.#studio = studio;
    this.#scope = scope;
    this.#cancel = cancel;
    for (let index = 0; index <= scope.figure; index++) {
      throwIfCancelled(cancel);
      const layers = new Set<number>();
      this.#below.push(layers);
      if (index !== scope.figure && scope.omitted.has(index)) continue;
      const figure = studio.figure(index);
      for (const { layer } of figure.layers) layers.add(layer);
      const masters = new Set<number>();
      for (let at = 0; at < figure.instances.length; at += INSTANCE_STRIDE) masters.add(figure.instances[at + MASTER]);
      for (const master of masters) for (const layer of this.#below[master]) layers.add(layer);
    }
  }

  /** Nothing, if there would be more than `budget` footprints. */
  layer(layer: number, budget: number): Footprints | undefined {
    const { window, figure, placing, skip, depth } = this.#scope;
    const footprints = new FootprintBuilder(window);
    const levels: Iterator<Visit>[] = depth < 0 ? [] : [[{ ...placing, figure: this.#studio.figure(figure) }].values()];
    for (let visits = 0; levels.length > 0; visits++) {
      if (visits % VISITS_BETWEEN_CHECKS === 0) throwIfCancelled(this.#cancel);
      const level = levels.length - 1;
      const { value: visit, done } = levels[level].next();
      if (done) {
        levels.pop();
        continue;
      }
      const inner = placeBox(inverseOf(visit), window);
      const own = level >= skip ? visit.figure.layers.find((each: FigureLayer) => each.layer === layer) : undefined;
      if (own) this.#addShapes(footprints, own, visit, inner, budget);
      if (footprints.count > budget || visits > VISITS_PER_FOOTPRINT * budget + SPARE_VISITS) return undefined;
      if (level < depth && visit.figure.instances.length > 0) levels.push(this.#placements(visit, inner, layer));
    }
    return footprints.build();
  }

  #addShapes(
    footprints: FootprintBuilder,
    own: FigureLayer,
    placing: Place,
    { x1, y1, x2, y2 }: Box,
    budget: number,
  ): void {
    const found = this.#found;
    own.boxes.search(x1, y1, x2, y2, found);
    for (let hit = 0; hit < found.length && footprints.count <= budget; hit++) {
      footprints.addPlacedBox(own.boxes.boxes, found.data[hit] * BOX_STRIDE, placing);
    }
    if (own.outlineStarts.length === 0) return;
    const parts = knownParts.get(own) ?? [];
    knownParts.set(own, parts);
    own.outlineBounds.search(x1, y1, x2, y2, found);
    for (let hit = 0; hit < found.length && footprints.count <= budget; hit++) {
      const index = found.data[hit];
      if (!parts[index]) throwIfCancelled(this.#cancel);
      const start = own.outlineStarts[index] + 1;
      parts[index] ??= partsOf(own.outlines.subarray(start, start + 2 * own.outlines[start - 1]));
      footprints.addParts(parts[index], placing);
    }
  }

  /** Of the cells that have `layer` and reach into `window`, which is in the parent's own coordinates. */
  *#placements(parent: Visit, window: Box, layer: number): Generator<Visit> {
    const { instances } = parent.figure;
    const own = new Float64Array(EXTRA_STRIDE);
    parent.figure.instanceBounds.search(window.x1, window.y1, window.x2, window.y2, this.#found);
    for (const hit of this.#found.toArray()) {
      const at = hit * INSTANCE_STRIDE;
      if (!this.#below[instances[at + MASTER]].has(layer)) continue;
      const figure = this.#studio.figure(instances[at + MASTER]);
      parent.figure.readInstance(at, own);
      const first = {
        xx: own[0],
        xy: own[1],
        yx: own[2],
        yy: own[3],
        x: instances[at + PLACE_X],
        y: instances[at + PLACE_Y],
      };
      if (own[COLUMNS] * own[ROWS] === 1) {
        yield within(parent, figure, first, 0, 0);
        continue;
      }
      const [columnX, columnY, rowX, rowY] = [own[COLUMN_X], own[COLUMN_Y], own[ROW_X], own[ROW_Y]];
      const repetition = { columns: own[COLUMNS], rows: own[ROWS], columnX, columnY, rowX, rowY };
      for (const [column, row] of elementsTouching(repetition, placeBox(first, figure), window)) {
        yield within(parent, figure, first, column * columnX + row * rowX, column * columnY + row * rowY);
      }
    }
  }
}

function within({ xx, xy, yx, yy, x, y }: Place, figure: Figure, own: Place, dx: number, dy: number): Visit {
  return {
    xx: xx * own.xx + xy * own.yx,
    xy: xx * own.xy + xy * own.yy,
    yx: yx * own.xx + yy * own.yx,
    yy: yx * own.xy + yy * own.yy,
    x: x + xx * (own.x + dx) + xy * (own.y + dy),
    y: y + yx * (own.x + dx) + yy * (own.y + dy),
    figure,
  };
}
