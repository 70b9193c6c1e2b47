/** One CIF symbol as it is drawn: its scale, its current layer, and its shapes and calls in database units. */
import { type Instance, LAYOUT_VIEW, type View } from "../../../core/cells/library.ts";
import { type Label, type LayerKey, NO_SHAPES, type Shapes, type ShapesBuilder } from "../../../core/cells/shapes.ts";
import { BOX_STRIDE, X1, X2, Y1, Y2 } from "../../../core/geometry/box.ts";
import { PATH_HEADER } from "../../../core/geometry/paths.ts";
import { isOrthogonal, type Transform } from "../../../core/geometry/transform.ts";
import type { Dbu } from "../../../core/geometry/units.ts";
import type { Grid } from "../grid.ts";
import { joinShapes } from "../layers/move-layers.ts";
import type { Budget } from "../limits.ts";
import { isCoordinate, isRectangle, OUT_OF_RANGE, ViewBuilder } from "../reading.ts";
import type { CifLabel } from "./extensions.ts";
import { CifFault } from "./scanner.ts";

const NANOMETRES_PER_UNIT = 10;
/** For a label that names no layer, follows no `L` and lies on no box. */
const LOOSE_LABELS: LayerKey = "TEXT";
const MOST_BOXES_SEARCHED = 1e8;

function inRange(value: number): Dbu {
  if (!isCoordinate(value)) throw new CifFault(OUT_OF_RANGE);
  return value;
}

function layerBeneath({ x, y }: Label, layers: ReadonlyMap<LayerKey, Shapes>): LayerKey | undefined {
  for (const [key, { boxes }] of [...layers].reverse()) {
    for (let at = 0; at < boxes.length; at += BOX_STRIDE) {
      if (boxes[at + X1] <= x && x <= boxes[at + X2] && boxes[at + Y1] <= y && y <= boxes[at + Y2]) return key;
    }
  }
  return undefined;
}

export class CifSymbol {
  name: string;
  /** Of its `DS`; absent while the symbol is only called. */
  line: number | undefined;
  layer: LayerKey | undefined;
  hasShapes = false;
  readonly builder: ViewBuilder;
  /** The master of each of the builder's instances. */
  readonly masters: CifSymbol[] = [];
  readonly #grid: Grid;
  readonly #budget: Budget;
  readonly #layerless: Label[] = [];
  #numerator = NANOMETRES_PER_UNIT;
  #denominator = 1;

  constructor(name: string, grid: Grid, budget: Budget) {
    this.name = name;
    this.builder = new ViewBuilder(budget);
    this.#grid = grid;
    this.#budget = budget;
  }

  setScale(numerator: number, denominator: number): void {
    if (numerator <= 0 || denominator <= 0) throw new CifFault(`impossible scale ${numerator}/${denominator}`);
    this.#numerator = NANOMETRES_PER_UNIT * numerator;
    this.#denominator = denominator;
  }

  /** Of `value / parts` of the symbol's units. */
  length(value: number, parts = 1): Dbu {
    return inRange(this.#grid.exact(value * this.#numerator, parts * this.#denominator));
  }

  #nearest(value: number): Dbu {
    return inRange(this.#grid.nearest((value * this.#numerator) / this.#denominator));
  }

  #shapes(ints: number): ShapesBuilder {
    if (this.layer === undefined) throw new CifFault("a shape comes before any layer is set");
    this.#budget.spendInts(ints);
    this.hasShapes = true;
    return this.builder.layer(this.layer);
  }

  /** The length lies along (dx, dy). */
  addBox(length: number, width: number, x: number, y: number, dx: number, dy: number): void {
    if (dx === 0 || dy === 0) {
      const across = dy === 0 ? length : width;
      const up = dy === 0 ? width : length;
      this.#shapes(BOX_STRIDE).addBox(
        this.length(2 * x - across, 2),
        this.length(2 * y - up, 2),
        this.length(2 * x + across, 2),
        this.length(2 * y + up, 2),
      );
      return;
    }
    const twice = 2 * Math.hypot(dx, dy);
    const corner = (along: number, beside: number): Dbu[] => [
      this.#nearest(x + (along * dx - beside * dy) / twice),
      this.#nearest(y + (along * dy + beside * dx) / twice),
    ];
    const corners = [corner(length, width), corner(-length, width), corner(-length, -width), corner(length, -width)];
    this.#shapes(9).addPolygon(corners.flat());
  }

  /** Returns false for one of fewer than three corners. */
  addPolygon(given: readonly number[]): boolean {
    const isClosed = given.length > 2 && given[0] === given.at(-2) && given[1] === given.at(-1);
    const points = (isClosed ? given.slice(0, -2) : given).map((value) => this.length(value));
    if (points.length < 6) return false;
    if (isRectangle(points)) this.#shapes(BOX_STRIDE).addBox(points[0], points[1], points[4], points[5]);
    else this.#shapes(points.length).addPolygon(points);
    return true;
  }

  addWire(width: number, given: readonly number[], ends: number): void {
    // Asking for half the width makes the grid fine enough for the wire's edges.
    this.length(width, 2);
    const points = given.map((value) => this.length(value));
    const path = { width: this.length(width), ends, beginExtension: 0, endExtension: 0, points };
    this.#shapes(PATH_HEADER + points.length).addPath(path);
  }

  addLabel({ text, x, y, style }: CifLabel, layer = this.layer): void {
    const label: Label = { text, x: this.length(x), y: this.length(y), ...(style && { style }) };
    this.#budget.spendObjects(1);
    this.hasShapes = true;
    if (layer === undefined) this.#layerless.push(label);
    else this.builder.layer(layer).addLabel(label);
  }

  /** `array` is KLayout's: columns, their pitch, rows and theirs. */
  addCall(master: CifSymbol, given: Transform, name: string | undefined, array: readonly number[] | undefined): void {
    const isExact = isOrthogonal(given) && Number.isInteger(given.x) && Number.isInteger(given.y);
    const [x, y] = [given.x, given.y].map((value) => (isExact ? this.length(value) : this.#nearest(value)));
    const angle = Number(given.angle.toFixed(6)) % 360;
    let instance: Instance = { cell: "", view: LAYOUT_VIEW, transform: { ...given, x, y, angle } };
    if (name !== undefined) instance = { ...instance, name };
    if (array) {
      const [columns, rows] = [Math.max(1, array[0]), Math.max(1, array[2])].map(inRange);
      const [columnX, rowY] = [this.length(array[1]), this.length(array[3])];
      inRange(x + (columns - 1) * columnX);
      inRange(y + (rows - 1) * rowY);
      instance = { ...instance, repetition: { columns, rows, columnX, columnY: 0, rowX: 0, rowY } };
    }
    this.#budget.spendObjects(1);
    this.builder.instances.push(instance);
    this.masters.push(master);
  }

  /** Call once every symbol has its final name. */
  build(): View {
    for (const [index, instance] of this.builder.instances.entries()) {
      Object.assign(instance, { cell: this.masters[index].name });
    }
    const view = this.builder.build();
    if (this.#layerless.length === 0) return view;
    const boxes = view.layers.values().reduce((sum, shapes) => sum + 1 + shapes.boxes.length / BOX_STRIDE, 0);
    const searches = boxes * this.#layerless.length <= MOST_BOXES_SEARCHED;
    const byLayer = Map.groupBy(this.#layerless, (it) => (searches && layerBeneath(it, view.layers)) || LOOSE_LABELS);
    const layers = new Map(view.layers);
    for (const [key, labels] of byLayer) {
      layers.set(key, joinShapes([layers.get(key) ?? NO_SHAPES, { ...NO_SHAPES, labels }]));
    }
    return { ...view, layers };
  }
}
