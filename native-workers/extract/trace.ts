/** From a place to its net, and from a net to its shapes, through the hierarchy. Lengths are database units. */
import { type Box, growBox } from "../../core/geometry/box.ts";
import { boxFigure, type Figure, figuresOverlap } from "./flat/figures.ts";
import { SUBSTRATE } from "./flat/own-nets.ts";
import { isFigure } from "./flat/tiles.ts";
import type { ExtractedCell } from "./solve/cell.ts";
import { childOf, netOfTile, type Occurrence, placedBox, placedFigure, rootAt, searchTiles } from "./solve/search.ts";

export interface NetShape {
  /** A place in the technology's conductors. */
  readonly conductor: number;
  readonly box: Box;
  /** The directed edges of a shape that is not a box. */
  readonly outline?: Figure;
}

function shapeOf(where: Occurrence, tile: number, conductor: number): NetShape {
  const box = placedBox(where, tile);
  return isFigure(where.cell.solved.tiles, tile)
    ? { conductor, box, outline: placedFigure(where, tile) }
    : { conductor, box };
}

/** The root's number for the net of one conductor at a point. An edge counts as under the point. */
export function netUnder(root: Occurrence, conductor: number, x: number, y: number): number | undefined {
  const point = { x1: x, y1: y, x2: x, y2: y };
  let net: number | undefined;
  searchTiles(root, point, [conductor], (where, tile) => {
    const { outline } = shapeOf(where, tile, conductor);
    if (!outline || figuresOverlap(outline, boxFigure(growBox(point, 1)))) net ??= netOfTile(where, tile);
  });
  return net;
}

export function netAt(cell: ExtractedCell, conductor: number, x: number, y: number): number | undefined {
  return netUnder(rootAt(cell), conductor, x, y);
}

/** Visits the shapes of these conductors whose boxes touch a window, each with its net. Shapes may overlap. */
export function forEachShapeIn(
  cell: ExtractedCell,
  window: Box,
  conductors: readonly number[],
  visit: (shape: NetShape, net: number) => void,
): void {
  searchTiles(rootAt(cell), window, conductors, (where, tile, sheet) =>
    visit(shapeOf(where, tile, sheet), netOfTile(where, tile)),
  );
}

interface Members {
  readonly tiles: [tile: number, conductor: number][];
  readonly below: [instance: number, net: number][];
}

const knownMembers = new WeakMap<ExtractedCell, Members[]>();

/** What each of the cell's own nets is made of. */
function membersOf(cell: ExtractedCell): Members[] {
  let members = knownMembers.get(cell);
  if (members) return members;
  const { netCount, tiles, tileNets, bindingStarts, boundFrom, boundTo } = cell.solved;
  members = Array.from({ length: netCount }, (): Members => ({ tiles: [], below: [] }));
  for (let tile = 0, sheet = 0; tile < tileNets.length; tile++) {
    while (tiles.starts[sheet + 1] <= tile) sheet++;
    members[tileNets[tile]].tiles.push([tile, sheet]);
  }
  for (let instance = 0; instance < cell.instanceCount; instance++) {
    members[SUBSTRATE].below.push([instance, SUBSTRATE]);
    for (let at = bindingStarts[instance]; at < bindingStarts[instance + 1]; at++) {
      members[boundTo[at]].below.push([instance, boundFrom[at]]);
    }
  }
  knownMembers.set(cell, members);
  return members;
}

/** Visits every shape of a net, at any depth, in the cell's coordinates. Shapes may overlap. */
export function forEachShapeOf(cell: ExtractedCell, net: number, visit: (shape: NetShape) => void): void {
  const waiting: [Occurrence, number][] = [[rootAt(cell), net]];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const [where, number] = next;
    if (number >= where.cell.solved.netCount) {
      const lower = where.cell.lower(number);
      waiting.push([childOf(where, lower.instance), lower.net]);
      continue;
    }
    const { tiles, below } = membersOf(where.cell)[number];
    for (const [tile, conductor] of tiles) visit(shapeOf(where, tile, conductor));
    for (const [instance, inner] of below) waiting.push([childOf(where, instance), inner]);
  }
}
