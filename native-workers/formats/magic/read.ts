/** Makes a library of parsed Magic cells: in one database unit, and as masks if a technology knows their paint. */
import { type Instance, LAYOUT_VIEW, type Library, makeLibrary, type View } from "../../../core/cells/library.ts";
import { type LayerKey, NO_SHAPES, type Shapes, ShapesBuilder } from "../../../core/cells/shapes.ts";
import { BOX_STRIDE } from "../../../core/geometry/box.ts";
import { forEachPolygon } from "../../../core/geometry/polygons.ts";
import { orthogonalTransform, XX, XY, YX, YY } from "../../../core/geometry/transform.ts";
import { type Dbu, MAX_COORDINATE, type Micrometres } from "../../../core/geometry/units.ts";
import { InputError } from "../../../core/input-error.ts";
import type { MagicType } from "../../../core/technology/magic.ts";
import type { Technology } from "../../../core/technology/technology.ts";
import { type Grid, readOnBestGrid } from "../grid.ts";
import { joinShapes } from "../layers/move-layers.ts";
import { Budget } from "../limits.ts";
import { checkHierarchy, OUT_OF_RANGE, type ReadContext, reportReading, ViewBuilder } from "../reading.ts";
import { unitRatio } from "../rescale.ts";
import { masksOfPaint } from "./masks.ts";
import type { MagicCell, MagicLabel, MagicUse } from "./parse.ts";

export interface MagicContext extends ReadContext {
  readonly technology?: Pick<Technology, "magic" | "grid">;
  /** By default the technology's, or else 1 µm. */
  readonly lambda?: Micrometres;
}

/** The label property that keeps a port's number, sides, use and class. */
export const PORT_PROPERTY = "MAGIC_PORT";
const NANOMETRE: Micrometres = 0.001;
/** Leaves room for the masks that grow round the paint. */
const FARTHEST = MAX_COORDINATE - 2 ** 24;

class CellBuilder {
  readonly #cell: MagicCell;
  readonly #context: MagicContext;
  readonly #grid: Grid;
  readonly #budget: Budget;
  readonly #lambda: Micrometres;
  /** The file's unit, in nanometres. */
  readonly #numerator: number;
  readonly #denominator: number;

  constructor(cell: MagicCell, context: MagicContext, grid: Grid, budget: Budget) {
    this.#cell = cell;
    this.#context = context;
    this.#grid = grid;
    this.#budget = budget;
    this.#lambda = context.lambda ?? context.technology?.magic?.lambda ?? 1;
    const [numerator, denominator] = unitRatio(this.#lambda, NANOMETRE);
    this.#numerator = numerator * cell.scale[0];
    this.#denominator = denominator * cell.scale[1];
  }

  build(): View {
    const builder = new ViewBuilder(this.#budget);
    for (const use of this.#cell.uses) builder.instances.push(this.#instance(use));
    for (const label of this.#cell.labels) this.#addLabel(label, builder);
    const view = builder.build();
    const layers = this.#layers();
    for (const [key, shapes] of view.layers) layers.set(key, joinShapes([layers.get(key) ?? NO_SHAPES, shapes]));
    return { ...view, layers, properties: this.#cell.properties };
  }

  #inRange(length: Dbu, line?: number): Dbu {
    if (Math.abs(length) <= FARTHEST) return length;
    throw new InputError(`${OUT_OF_RANGE}, at a lambda of ${this.#lambda} µm`, { file: this.#cell.file, line });
  }

  #length(value: number, line?: number): Dbu {
    return this.#inRange(this.#grid.exact(value * this.#numerator, this.#denominator), line);
  }

  #typeOf(name: string): MagicType | undefined {
    return this.#context.technology?.magic?.types.get(name.toLowerCase());
  }

  #scaled({ boxes, polygons }: Pick<Shapes, "boxes" | "polygons">): Shapes {
    const builder = new ShapesBuilder();
    builder.addBoxes(boxes.map((value) => this.#length(value)));
    forEachPolygon(polygons, (points) => builder.addPolygon(points.map((value) => this.#length(value))));
    return builder.build();
  }

  /** Some properties list boxes, such as the cell's outline. A technology may take one as a type of paint. */
  *#paint(): Iterable<[type: string, shapes: Shapes]> {
    for (const [type, shapes] of this.#cell.paint) yield [type, this.#scaled(shapes.build())];
    for (const { name, value } of this.#cell.properties) {
      if (!this.#typeOf(String(name))) continue;
      const numbers = String(value).split(/\s+/).map(Number);
      if (numbers.length % BOX_STRIDE !== 0 || !numbers.every(Number.isInteger)) {
        throw new InputError(`property ${name} should list boxes, each of four numbers`, { file: this.#cell.file });
      }
      const builder = new ShapesBuilder();
      for (let at = 0; at < numbers.length; at += BOX_STRIDE) {
        const [x1, y1, x2, y2] = numbers.slice(at, at + BOX_STRIDE).map((number) => this.#length(number));
        builder.addBox(x1, y1, x2, y2);
      }
      yield [String(name), builder.build()];
    }
  }

  #layers(): Map<LayerKey, Shapes> {
    const known = new Map<string, Shapes>();
    const unknown = new Map<LayerKey, Shapes>();
    for (const [name, shapes] of this.#paint()) {
      const type = this.#typeOf(name);
      if (type) known.set(type.name, joinShapes([known.get(type.name) ?? NO_SHAPES, shapes]));
      else unknown.set(name, shapes);
    }
    const { technology } = this.#context;
    if (!technology?.magic || known.size === 0) return unknown;
    // At another lambda, everything that the technology generates is scaled with the paint.
    const dbu = (this.#grid.dbu * technology.magic.lambda) / this.#lambda;
    const masks = masksOfPaint(known, { rules: technology.magic, dbu, grid: technology.grid, budget: this.#budget });
    for (const [key, shapes] of unknown) masks.set(key, joinShapes([masks.get(key) ?? NO_SHAPES, shapes]));
    return masks;
  }

  #addLabel({ type, text, box, style, height, port }: MagicLabel, builder: ViewBuilder): void {
    const layer = this.#typeOf(type)?.layers[0];
    const [x1, y1, x2, y2] = box.map((value) => this.#length(value));
    const [x, y] = [Math.floor((x1 + x2) / 2), Math.floor((y1 + y2) / 2)];
    const size = height && Number(((height * this.#numerator * NANOMETRE) / this.#denominator / 8).toPrecision(12));
    const shapes = builder.layer(layer?.labels.find((key) => !layer.pins.includes(key)) ?? layer?.key ?? type);
    const index = shapes.addLabel({ text, x, y, style: size ? { ...style, size } : style });
    if (port === undefined) return;
    shapes.addNote({ kind: "label", index, properties: [{ name: PORT_PROPERTY, value: port }] });
    if (layer?.pins.length && x1 < x2 && y1 < y2) builder.layer(layer.pins[0]).addBox(x1, y1, x2, y2);
  }

  #instance({ cell, name, placement, array, line }: MagicUse): Instance {
    const { orientation = 0, x = 0, y = 0 } = placement ?? {};
    const transform = orthogonalTransform(orientation, this.#length(x, line), this.#length(y, line));
    const instance = { cell, view: LAYOUT_VIEW, transform, ...(name && { name }) };
    if (!array || array.columns * array.rows === 1) return instance;
    const { columns, rows } = array;
    const [across, up] = [this.#length(array.pitchX, line), this.#length(array.pitchY, line)];
    const [columnX, columnY] = [XX[orientation] * across + 0, YX[orientation] * across + 0];
    const [rowX, rowY] = [XY[orientation] * up + 0, YY[orientation] * up + 0];
    this.#inRange(transform.x + (columns - 1) * columnX + (rows - 1) * rowX, line);
    this.#inRange(transform.y + (columns - 1) * columnY + (rows - 1) * rowY, line);
    return { ...instance, repetition: { columns, rows, columnX, columnY, rowX, rowY } };
  }
}

export function magicLibrary(cells: readonly MagicCell[], context: MagicContext): Library {
  const storedBytes = cells.reduce((sum, cell) => sum + cell.storedBytes, 0);
  return readOnBestGrid(context, (grid, notes) => {
    let { file } = context;
    const budget = new Budget(storedBytes, (reason) => {
      throw new InputError(reason, { file });
    });
    const views = cells.map((cell, index) => {
      file = cell.file;
      reportReading(context.runtime, index / cells.length);
      return [cell.name, new CellBuilder(cell, context, grid, budget).build()] as const;
    });
    const library = makeLibrary(grid.dbu, views);
    checkHierarchy(library, (name) => ({ file: cells.find((cell) => cell.name === name)?.file ?? file }), notes);
    return library;
  });
}
