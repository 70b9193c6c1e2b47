/** The part of a layout that a canvas shows, and what lies where in it. All is in the top view's database units. */
import { elementTransform } from "../../../core/cells/array-elements.ts";
import { findView, type Library, type ViewAddress } from "../../../core/cells/library.ts";
import type { Hit, LayoutSearch, PathStep, SearchQuery, SearchResult } from "../../../core/cells/search.ts";
import type { LayerKey } from "../../../core/cells/shapes.ts";
import { type Box, pointBounds } from "../../../core/geometry/box.ts";
import {
  composeTransforms,
  IDENTITY,
  invertTransform,
  type Transform,
  transformBox,
  transformPoint,
} from "../../../core/geometry/transform.ts";
import { roundCoordinate } from "../../../core/geometry/units.ts";

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** One placed view, with the way down to it from the top. */
export interface Place {
  readonly address: ViewAddress;
  readonly path: readonly PathStep[];
  readonly transform: Transform;
}

export interface Sight {
  readonly library: Library;
  readonly search: LayoutSearch;
  /** What has been descended into. Nothing outside it counts, and levels count from it. */
  readonly place: Place;
  /** The shapes of the levels from `skip` to `depth` are drawn. At a depth of -1, only the place's box is. */
  readonly skip: number;
  readonly depth: number;
  /** Lowest first. By default all. */
  readonly layers?: readonly LayerKey[];
  /** Database units to a pixel of the screen. */
  readonly pixel: number;
}

export interface WantedStep {
  readonly cell: string;
  readonly index: number;
  readonly column: number;
  readonly row: number;
}

export function placeAt(path: readonly PathStep[]): Place {
  const { instance, transform } = path[path.length - 1];
  return { address: { cell: instance.cell, view: instance.view }, path, transform };
}

/** As far down `steps` as the library, which may have been edited since, still allows. */
export function descend(library: Library, top: ViewAddress, steps: readonly WantedStep[]): Place {
  let place: Place = { address: top, path: [], transform: IDENTITY };
  for (const { cell, index, column, row } of steps) {
    const instance = findView(library, place.address)?.instances[index];
    if (instance?.cell !== cell || !findView(library, instance)) break;
    const { columns = 1, rows = 1 } = instance.repetition ?? {};
    if (column >= columns || row >= rows) break;
    const transform = composeTransforms(place.transform, elementTransform(instance, column, row));
    place = placeAt([...place.path, { instance, index, column, row, transform }]);
  }
  return place;
}

export function boxRound({ x, y }: Point, reach: number): Box {
  return { x1: x - reach, y1: y - reach, x2: x + reach, y2: y + reach };
}

export function longerSide({ x1, y1, x2, y2 }: Box): number {
  return Math.max(x2 - x1, y2 - y1);
}

export function shorterSide({ x1, y1, x2, y2 }: Box): number {
  return Math.min(x2 - x1, y2 - y1);
}

function liftHit(hit: Hit, { path: above, transform: outer }: Place): Hit {
  if (above.length === 0) return hit;
  const lift = (step: PathStep): PathStep => ({ ...step, transform: composeTransforms(outer, step.transform) });
  const outline: number[] = [];
  for (let at = 0; at < hit.outline.length; at += 2) {
    outline.push(...transformPoint(outer, hit.outline[at], hit.outline[at + 1]).map(roundCoordinate));
  }
  const path = [...above, ...hit.path.map(lift)];
  const lifted = { outline, box: pointBounds(outline), path, transform: composeTransforms(outer, hit.transform) };
  return hit.kind === "instance" ? { ...hit, ...lifted, placement: lift(hit.placement) } : { ...hit, ...lifted };
}

/** What is drawn in and below `place`, which is the sight's own or lies within it. */
export function searchSight(sight: Sight, query: Omit<SearchQuery, "layers">, place = sight.place): SearchResult {
  const { library, search, layers, skip } = sight;
  const level = place.path.length - sight.place.path.length;
  const depth = Math.min(query.depth ?? Infinity, sight.depth - level);
  if (depth < 0) return { hits: [], complete: true };
  const window = transformBox(invertTransform(place.transform), query.window);
  const { hits, complete } = search.find(library, place.address, { ...query, window, layers, depth });
  const drawn = hits.filter(({ kind, path }) => kind === "instance" || level + path.length >= skip);
  return { hits: drawn.map((hit) => liftHit(hit, place)), complete };
}
