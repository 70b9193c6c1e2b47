/**
 * Where two hierarchies could differ, found without any Boolean operation.
 *
 * Equal shapes cancel. So do instances in the same place whose masters have the same hash; other instances in the same
 * place are paired, and their masters compared once, however often they are placed. What is left is *suspect*.
 *
 * Invariant: outside a layer's suspect boxes the two layouts cover the same points. Inside them nothing is known, since
 * what cancelled may still hide a difference, so the XOR there looks at all the geometry.
 */

import { repeatBounds } from "../../core/cells/bounds.ts";
import { viewHash } from "../../core/cells/hash.ts";
import { addressKey, missingMasters } from "../../core/cells/hierarchy.ts";
import {
  countPlacements,
  findView,
  type Instance,
  type Library,
  makeView,
  type ViewAddress,
} from "../../core/cells/library.ts";
import { reachesBelow } from "../../core/cells/search-index.ts";
import { type LayerKey, NO_SHAPES } from "../../core/cells/shapes.ts";
import {
  BOX_STRIDE,
  type Box,
  boxAt,
  growBox,
  isEmptyBox,
  moveBox,
  pointBounds,
  X1,
  X2,
  Y1,
  Y2,
} from "../../core/geometry/box.ts";
import { IntList } from "../../core/geometry/int-list.ts";
import { isOrthogonal, transformBox } from "../../core/geometry/transform.ts";
import { clampCoordinate } from "../../core/geometry/units.ts";
import { type CancelFlag, throwIfCancelled } from "../runtime.ts";
import { pushUnmatchedShapes } from "./unmatched.ts";

export interface Side {
  readonly library: Library;
  readonly address: ViewAddress;
}

export interface Suspects {
  /** Packed boxes, for each layer that has any. */
  readonly boxes: ReadonlyMap<LayerKey, Int32Array>;
  /** Cells that are placed but not defined, and not placed alike on both sides: differences that no XOR can show. */
  readonly missing: ReadonlySet<string>;
}

/** Beyond the square of this, a layer's suspects are gathered into a grid of as many bins a side. */
const BINS = 32;
/** An instance adds at most this many suspects to a layer of its parent; else one box round them all. */
const MOST_BOXES_LIFTED = 64;

/** Two views to compare, and what comparing their instances leaves to do. */
interface Pair {
  readonly first: ViewAddress;
  readonly second: ViewAddress;
  /** Instances in the same place, by the pair of their masters. */
  paired?: Map<Pair, Instance[]>;
  alone?: [first: Instance[], second: Instance[]];
  suspects?: Suspects;
}

const NO_VIEW = makeView();

function placeOf({ transform: { x, y, angle, mirror, magnification }, repetition: steps }: Instance): string {
  const array = steps
    ? ` ${steps.columns} ${steps.rows} ${steps.columnX} ${steps.columnY} ${steps.rowX} ${steps.rowY}`
    : "";
  return `${x} ${y} ${angle} ${mirror} ${magnification}${array} `;
}

/** Pairs off instances with equal keys, and returns the rest of each list. */
function pairOff(
  lists: readonly [readonly Instance[], readonly Instance[]],
  keyOf: (instance: Instance, side: number) => string,
  paired?: (first: Instance, second: Instance) => void,
): [Instance[], Instance[]] {
  const waiting = Map.groupBy(lists[0], (instance) => keyOf(instance, 0));
  const unpaired = lists[1].filter((second) => {
    const first = waiting.get(keyOf(second, 1))?.pop();
    if (first) paired?.(first, second);
    return !first;
  });
  return [[...waiting.values()].flat(), unpaired];
}

function coarsen(boxes: Int32Array): Int32Array {
  if (boxes.length <= BINS * BINS * BOX_STRIDE) return boxes;
  const { x1, y1, x2, y2 } = pointBounds(boxes);
  const bins = new IntList();
  const offsets = new Int32Array(BINS * BINS).fill(-1);
  for (let at = 0; at < boxes.length; at += BOX_STRIDE) {
    const column = Math.floor(((boxes[at + X1] - x1) * BINS) / (x2 - x1 + 1));
    const bin = Math.floor(((boxes[at + Y1] - y1) * BINS) / (y2 - y1 + 1)) * BINS + column;
    if (offsets[bin] < 0) {
      offsets[bin] = bins.length;
      bins.append(boxes.subarray(at, at + BOX_STRIDE));
    }
    const to = offsets[bin];
    const { data } = bins;
    data[to + X1] = Math.min(data[to + X1], boxes[at + X1]);
    data[to + Y1] = Math.min(data[to + Y1], boxes[at + Y1]);
    data[to + X2] = Math.max(data[to + X2], boxes[at + X2]);
    data[to + Y2] = Math.max(data[to + Y2], boxes[at + Y2]);
  }
  return bins.toArray();
}

function pushBox(into: IntList, { x1, y1, x2, y2 }: Box): void {
  const clamp = clampCoordinate;
  into.push4(clamp(Math.floor(x1)), clamp(Math.floor(y1)), clamp(Math.ceil(x2)), clamp(Math.ceil(y2)));
}

/** Appends boxes that cover a master's `boxes` wherever the instance places them. */
function lift(boxes: Int32Array, instance: Instance, into: IntList): void {
  const { transform, repetition } = instance;
  const rounding = isOrthogonal(transform) ? 0 : 1 + transform.magnification;
  const placed = (box: Box): Box => growBox(transformBox(transform, box), rounding);
  if ((boxes.length / BOX_STRIDE) * countPlacements(instance) > MOST_BOXES_LIFTED) {
    const first = placed(pointBounds(boxes));
    pushBox(into, repetition ? repeatBounds(first, repetition) : first);
    return;
  }
  const { columns = 1, rows = 1, columnX = 0, columnY = 0, rowX = 0, rowY = 0 } = repetition ?? {};
  for (let at = 0; at < boxes.length; at += BOX_STRIDE) {
    const first = placed(boxAt(boxes, at));
    for (let element = 0; element < columns * rows; element++) {
      const [column, row] = [element % columns, Math.floor(element / columns)];
      pushBox(into, moveBox(first, column * columnX + row * rowX, column * columnY + row * rowY));
    }
  }
}

class Comparison {
  readonly #libraries: readonly [Library, Library];
  readonly #pairs = new Map<string, Pair>();

  constructor(first: Library, second: Library) {
    this.#libraries = [first, second];
  }

  pairOf(first: ViewAddress, second: ViewAddress): Pair {
    const key = `${first.cell.length}:${addressKey(first)}${addressKey(second)}`;
    const pair = this.#pairs.get(key) ?? { first, second };
    this.#pairs.set(key, pair);
    return pair;
  }

  /** Returns the pairs that must be compared before this one. */
  pairInstances(pair: Pair): Pair[] {
    const [first, second] = this.#libraries;
    const paired = new Map<Pair, Instance[]>();
    const link = (one: Instance, other: Instance): void => {
      const masters = this.pairOf(one, other);
      if (paired.has(masters)) paired.get(masters)?.push(one);
      else paired.set(masters, [one]);
    };
    const isMissing = (instance: Instance, side: number): boolean => !findView(this.#libraries[side], instance);
    const lists = [
      findView(first, pair.first)?.instances ?? [],
      findView(second, pair.second)?.instances ?? [],
    ] as const;
    const unequal = pairOff(lists, (instance, side) => placeOf(instance) + viewHash(this.#libraries[side], instance));
    const renamed = pairOff(
      unequal,
      (instance, side) => (isMissing(instance, side) ? `${side}` : placeOf(instance) + instance.cell),
      link,
    );
    pair.alone = pairOff(
      renamed,
      (instance, side) => (isMissing(instance, side) ? `${side}` : placeOf(instance)),
      link,
    );
    pair.paired = paired;
    return [...paired.keys()];
  }

  gather({ first, second, paired = new Map(), alone = [[], []] }: Pair): Suspects {
    const lists = new Map<LayerKey, IntList>();
    const missing = new Set<string>();
    const listOf = (layer: LayerKey): IntList => {
      const list = lists.get(layer) ?? new IntList();
      lists.set(layer, list);
      return list;
    };
    const add = (suspects: Suspects | undefined, instances: readonly Instance[]): void => {
      for (const cell of suspects?.missing ?? []) missing.add(cell);
      for (const [layer, boxes] of suspects?.boxes ?? [])
        for (const each of instances) lift(boxes, each, listOf(layer));
    };
    const [one, other] = [first, second].map(
      (address, side) => (findView(this.#libraries[side], address) ?? NO_VIEW).layers,
    );
    for (const layer of new Set([...one.keys(), ...other.keys()])) {
      pushUnmatchedShapes(one.get(layer) ?? NO_SHAPES, other.get(layer) ?? NO_SHAPES, listOf(layer));
    }
    for (const [masters, instances] of paired) add(masters.suspects, instances);
    for (const [side, library] of this.#libraries.entries()) {
      for (const instances of Map.groupBy(alone[side], addressKey).values()) {
        add(whollySuspect({ library, address: instances[0] }), instances);
      }
    }
    const filled = [...lists].filter(([, list]) => list.length > 0);
    return { boxes: new Map(filled.map(([layer, list]) => [layer, coarsen(list.toArray())])), missing };
  }
}

/** For a view with nothing to cancel against. */
function whollySuspect({ library, address }: Side): Suspects {
  const view = findView(library, address);
  const reach = view && reachesBelow(library, address).get(view);
  if (!reach) return { boxes: new Map(), missing: new Set([address.cell]) };
  const bounds = new IntList();
  if (!isEmptyBox(reach.bounds)) pushBox(bounds, reach.bounds);
  const layers = bounds.length > 0 ? [...reach.layers] : [];
  return {
    boxes: new Map(layers.map((layer) => [layer, bounds.view()])),
    missing: new Set(missingMasters(library, [address])),
  };
}

/** Both libraries must have the same database unit, and both views must exist. */
export function findSuspects(first: Side, second: Side, cancel: CancelFlag): Suspects {
  const none: Suspects = { boxes: new Map(), missing: new Set() };
  if (viewHash(first.library, first.address) === viewHash(second.library, second.address)) return none;
  const comparison = new Comparison(first.library, second.library);
  const top = comparison.pairOf(first.address, second.address);
  const stack = [top];
  for (let pair = stack.at(-1); pair; pair = stack.at(-1)) {
    throwIfCancelled(cancel);
    if (!pair.paired) for (const below of comparison.pairInstances(pair)) stack.push(below);
    else {
      pair.suspects ??= comparison.gather(pair);
      stack.pop();
    }
  }
  return top.suspects ?? none;
}
