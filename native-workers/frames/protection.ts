/**
 * Protection frames, by Burns's formula (1990). With p the geometry outside the terminal frames T:
 *
 *     P = (close(p, gap) − grow(T, clearance)) ∪ p
 *
 * Invariant: P and T share no area and together cover the geometry; given any clearance, P abuts T only where real
 * geometry does. A point of P depends only on what lies within `gap` of it, so a layer can be framed in tiles.
 */
import { boxRegion, clipRegion, combineRegions, mergeShapes } from "../../core/geometry/booleans.ts";
import { type Box, growBox } from "../../core/geometry/box.ts";
import { piecesOf } from "../../core/geometry/pieces.ts";
import { isEmptyRegion, type Region, regionArea, regionBounds } from "../../core/geometry/region.ts";
import { regionBoxes } from "../../core/geometry/region-shapes.ts";
import type { Dbu } from "../../core/geometry/units.ts";
import { outerStaircase } from "./staircase.ts";

export interface FrameDistances {
  /** Gaps and notches up to this wide are filled: twice the growth of Bales and Burns. 0 keeps the geometry exact. */
  readonly gap: Dbu;
  /** The filling keeps this far from terminal frames. */
  readonly clearance: Dbu;
}

export interface FrameTileInput extends FrameDistances {
  readonly window: Box;
  /** At least all that comes within `gap` of the window. */
  readonly boxes: Int32Array;
  readonly polygons: Int32Array;
  readonly terminals: Int32Array;
}

export interface LayerFrames {
  /** Disjoint. */
  readonly boxes: Int32Array;
  /** How many polygons they make. */
  readonly count: number;
  readonly area: number;
}

/** Moves the left and lower sides of every box out by `down`, and the others by `up`. */
function stretch(boxes: Int32Array, down: number, up: number): Region {
  return mergeShapes(boxes.map((value, word) => (word & 2 ? value + up : value - down)));
}

/** Grows up and to the right only, and shrinks back, so that an odd `gap` is as exact as an even one. */
function closeGaps(region: Region, gap: number): Region {
  if (gap === 0 || isEmptyRegion(region)) return region;
  const grown = stretch(regionBoxes(region), 0, gap);
  const outside = combineRegions(boxRegion(growBox(regionBounds(grown), 1)), grown, "not");
  return combineRegions(grown, stretch(regionBoxes(outside), gap, 0), "not");
}

export function protectTile({ window, boxes, polygons, terminals, gap, clearance }: FrameTileInput): Int32Array {
  let frames = combineRegions(outerStaircase(boxes, polygons, gap), mergeShapes(terminals), "not");
  if (gap > 0) {
    const filling = combineRegions(closeGaps(frames, gap), stretch(terminals, clearance, clearance), "not");
    frames = terminals.length === 0 ? filling : combineRegions(filling, frames, "or");
  }
  return regionBoxes(clipRegion(frames, window)).slice();
}

export function joinTiles(boxes: Int32Array): LayerFrames {
  const region = mergeShapes(boxes);
  return { boxes: regionBoxes(region).slice(), count: piecesOf(region).count, area: regionArea(region) };
}
