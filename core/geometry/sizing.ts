/** Growing and shrinking: every edge moves the same distance, and corners up to a right angle stay sharp. */
import { combineRegions, mergeShapes } from "./booleans.ts";
import { pointBounds, X1, X2, Y1, Y2 } from "./box.ts";
import { edgeBounds } from "./edge-index.ts";
import { IntList } from "./int-list.ts";
import { isManhattanPolygon, pushPolygon } from "./polygons.ts";
import { countsToStarts } from "./radix-sort.ts";
import {
  EDGE_STRIDE,
  EMPTY_REGION,
  edgeLength,
  isEmptyRegion,
  isManhattan,
  type Region,
  regionBounds,
} from "./region.ts";
import { type Dbu, roundCoordinate } from "./units.ts";

/** The strip that the boundary sweeps on both sides. */
function manhattanBand({ edges, next }: Region, width: number): Region {
  const boxes = new IntList(edges.length);
  for (let edge = 0; edge < next.length; edge++) {
    const at = edge * EDGE_STRIDE;
    const [x1, y1, x2, y2] = [edges[at + X1], edges[at + Y1], edges[at + X2], edges[at + Y2]];
    boxes.push4(Math.min(x1, x2) - width, Math.min(y1, y2) - width, Math.max(x1, x2) + width, Math.max(y1, y2) + width);
  }
  return mergeShapes(boxes.view());
}

/** The strip that the boundary sweeps on moving outwards by `by`, or inwards if that is negative. */
function slantedBand({ edges, next }: Region, by: number): Region {
  const [boxes, polygons] = [new IntList(), new IntList()];
  // Upright quadrilaterals go in as boxes, which merge many times faster.
  const add = (points: number[]): void => {
    const { x1, y1, x2, y2 } = pointBounds(points);
    if (points.length === 8 && isManhattanPolygon(points)) boxes.push4(x1, y1, x2, y2);
    else pushPolygon(polygons, points);
  };
  const shiftOf = (edge: number): [x: number, y: number] => {
    const at = edge * EDGE_STRIDE;
    const scale = by / edgeLength(edges, at);
    return [
      roundCoordinate((edges[at + Y2] - edges[at + Y1]) * scale),
      roundCoordinate((edges[at + X1] - edges[at + X2]) * scale),
    ];
  };
  for (let edge = 0; edge < next.length; edge++) {
    const at = edge * EDGE_STRIDE;
    const [x1, y1, x, y] = [edges[at + X1], edges[at + Y1], edges[at + X2], edges[at + Y2]];
    const [[ax, ay], [bx, by2]] = [shiftOf(edge), shiftOf(next[edge])];
    add([x1, y1, x1 + ax, y1 + ay, x + ax, y + ay, x, y]);
    const opening = ax * by2 - ay * bx;
    if (opening * by <= 0) continue;
    const [squareA, squareB, sense] = [ax * ax + ay * ay, bx * bx + by2 * by2, Math.sign(by)];
    const tip =
      ax * bx + ay * by2 >= 0
        ? [
            x + roundCoordinate((squareA * by2 - squareB * ay) / opening),
            y + roundCoordinate((squareB * ax - squareA * bx) / opening),
          ]
        : [x + ax - sense * ay, y + ay + sense * ax, x + bx + sense * by2, y + by2 - sense * bx];
    add([x, y, x + ax, y + ay, ...tip, x + bx, y + by2]);
  }
  return mergeShapes(boxes.view(), polygons.view());
}

/**
 * False if no square of the given side can fit. Such a square would cover a whole cell of a grid of half its side:
 * one that no edge enters and whose centre is inside. This spares wide-metal rules most of their shrinking.
 */
function mayHoldSquare(region: Region, side: number): boolean {
  const { x1, y1, x2, y2 } = regionBounds(region);
  const pitch = Math.floor(side / 2);
  const [columns, rows] = [Math.ceil((x2 - x1) / pitch) + 1, Math.ceil((y2 - y1) / pitch) + 1];
  if (columns * rows > 4 * region.next.length) return true;
  const entered = new Uint8Array(columns * rows);
  const crossings = new Int32Array(columns * rows + 1);
  for (let edge = 0; edge < region.next.length; edge++) {
    const box = edgeBounds(region.edges, edge);
    const [left, right] = [Math.floor((box.x1 - x1) / pitch), Math.ceil((box.x2 - x1) / pitch)];
    for (
      let row = Math.floor((box.y1 - y1) / pitch), bottom = y1 + row * pitch;
      bottom < box.y2;
      row++, bottom += pitch
    ) {
      for (let column = left; column < right; column++) entered[row * columns + column] = 1;
      if (box.x1 === box.x2 && box.y1 <= bottom) crossings[row * columns + right]++;
    }
  }
  countsToStarts(crossings);
  return entered.some((isEntered, cell) => !isEntered && crossings[cell + 1] % 2 === 1);
}

/** A negative distance shrinks. */
export function growRegion(region: Region, by: Dbu): Region {
  if (by === 0 || isEmptyRegion(region)) return region;
  if (by < 0 && isManhattan(region) && !mayHoldSquare(region, -2 * by)) return EMPTY_REGION;
  const band = isManhattan(region) ? manhattanBand(region, Math.abs(by)) : slantedBand(region, by);
  return combineRegions(region, band, by > 0 ? "or" : "not");
}
