/**
 * Density rules. The cell is divided into tiles of one step, the kernel measures the covered area of each window
 * within them, and the rule's squares are sums of tiles. So a repeated block is measured once, as it is checked once.
 */
import { type Box, boxArea } from "../../core/geometry/box.ts";
import { type Dbu, type Micrometres, toDbu } from "../../core/geometry/units.ts";
import { InputError } from "../../core/input-error.ts";
import type { Check } from "../../core/technology/check.ts";
import { boxSpot, KERNEL_SCALE, type Spot } from "./kernel/findings.ts";
import { boxOfPart, type CheckedWindows, type WindowNode, type WindowPart } from "./plan/graph.ts";
import { composePoses } from "./plan/poses.ts";

const MOST_TILES = 1_000_000;

export class DensityGrid {
  readonly #check: Check;
  readonly #bounds: Box;
  readonly #step: Dbu;
  readonly #columns: number;
  readonly #rows: number;

  constructor(check: Check, bounds: Box, dbu: Micrometres) {
    const [width, height] = [bounds.x2 - bounds.x1, bounds.y2 - bounds.y1];
    const step = check.step ?? check.window;
    this.#check = check;
    this.#bounds = bounds;
    this.#step = step ? Math.max(1, toDbu(step, dbu)) : Math.max(width, height);
    [this.#columns, this.#rows] = [Math.ceil(width / this.#step), Math.ceil(height / this.#step)];
    if (this.#columns * this.#rows > MOST_TILES) {
      throw new InputError(`a density step of ${step} µm gives over ${MOST_TILES} tiles`);
    }
  }

  /** The windows to measure. */
  get tiles(): WindowPart {
    const windowOf = (
      { x1, y1, x2, y2 }: Box,
      parts: WindowPart[],
      { x1: x, y1: y }: Pick<Box, "x1" | "y1">,
    ): WindowPart => ({
      orientation: 0,
      x: x1 - x,
      y: y1 - y,
      node: { key: `tiles of ${this.#step}`, width: x2 - x1, height: y2 - y1, verdicts: [], parts },
    });
    const parts = Array.from({ length: this.#columns * this.#rows }, (_, tile) =>
      windowOf(this.#square(tile % this.#columns, Math.floor(tile / this.#columns), 1), [], this.#bounds),
    );
    return windowOf(this.#bounds, parts, { x1: 0, y1: 0 });
  }

  /** The squares that break the rule, each with its density. */
  faults(graphs: readonly CheckedWindows[]): Spot[] {
    const { kind, value, window = 1, step = window } = this.#check;
    const [size, sums] = [Math.round(window / step), this.#runningSums(graphs)];
    const sumTo = (column: number, row: number): number =>
      sums[Math.min(row, this.#rows) * (this.#columns + 1) + Math.min(column, this.#columns)];
    const spots: Spot[] = [];
    for (let row = 0; row <= Math.max(0, this.#rows - size); row++) {
      for (let column = 0; column <= Math.max(0, this.#columns - size); column++) {
        const [right, top, square] = [column + size, row + size, this.#square(column, row, size)];
        const covered = sumTo(right, top) - sumTo(column, top) - sumTo(right, row) + sumTo(column, row);
        const density = (100 * covered) / KERNEL_SCALE ** 2 / boxArea(square);
        if (kind === "min density" ? density < value : density > value) spots.push(boxSpot(square, density));
      }
    }
    return spots;
  }

  /** Cut off at the cell's edge. */
  #square(column: number, row: number, size: number): Box {
    const { x1: left, y1: bottom, x2, y2 } = this.#bounds;
    const [x1, y1] = [left + column * this.#step, bottom + row * this.#step];
    return { x1, y1, x2: Math.min(x2, x1 + size * this.#step), y2: Math.min(y2, y1 + size * this.#step) };
  }

  /** The covered area below and to the left of each corner of the tiles. */
  #runningSums(graphs: readonly CheckedWindows[]): Float64Array {
    const across = this.#columns + 1;
    const sums = new Float64Array(across * (this.#rows + 1));
    const areas = new Map<WindowNode, number>();
    const areaOf = (node: WindowNode): number => {
      const own = node.verdicts[0]?.findings?.[0].measured ?? 0;
      if (!areas.has(node))
        areas.set(
          node,
          node.parts.reduce((sum, part) => sum + areaOf(part.node), own),
        );
      return areas.get(node) ?? 0;
    };
    for (const { root } of graphs) {
      for (const tile of root.node.parts) {
        const { x1, y1 } = boxOfPart({ ...composePoses(root, tile), node: tile.node });
        const [column, row] = [(x1 - this.#bounds.x1) / this.#step, (y1 - this.#bounds.y1) / this.#step];
        sums[(row + 1) * across + column + 1] += areaOf(tile.node);
      }
    }
    for (let at = across; at < sums.length; at++) {
      if (at % across > 0) sums[at] += sums[at - 1] + sums[at - across] - sums[at - across - 1];
    }
    return sums;
  }
}
