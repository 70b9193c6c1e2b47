/**
 * Where a cell's instances meet its own tiles and one another: either nets join there, or the two clash and must be
 * extracted together. Two masters in one relative position are compared once, however often they occur so.
 */

import { windowWithin } from "../../../core/cells/collect.ts";
import { mergeShapes } from "../../../core/geometry/booleans.ts";
import { BOX_STRIDE, type Box, boxArea, boxAt, intersectBoxes, X1, X2, Y1, Y2 } from "../../../core/geometry/box.ts";
import { forEachTouchingPair } from "../../../core/geometry/index/touching-pairs.ts";
import { IntList } from "../../../core/geometry/int-list.ts";
import { regionArea } from "../../../core/geometry/region.ts";
import {
  composeOrientations,
  invertOrientation,
  ORIENTATIONS,
  orientBox,
  XX,
  XY,
  YX,
  YY,
} from "../../../core/geometry/transform.ts";
import { type CancelFlag, throwIfCancelled } from "../../runtime.ts";
import { figuresMeet } from "../flat/figures.ts";
import { figureOf, hasTiles, isFigure, type Tiles, tilesOn } from "../flat/tiles.ts";
import { ALTERED_BY, ALTERS, CLASHES, JOINS_BY_OVERLAP, JOINS_BY_TOUCH, type Sheets } from "../sheets.ts";
import type { Clash, ExtractedCell } from "./cell.ts";
import type { LazyIndex } from "./lazy-index.ts";
import { type MutableBox, netOfTile, type Occurrence, placedFigure, placeTile, rootAt, searchTiles } from "./search.ts";

/** A cell's own tiles, while it is being solved. */
export interface OwnTiles {
  readonly tiles: Tiles;
  readonly index: LazyIndex;
}

export interface LinkSink {
  joinTile(tile: number, instance: number, net: number): void;
  joinInstances(first: number, firstNet: number, second: number, secondNet: number): void;
  clash(instance: number, clash: Clash): void;
}

/** Of two masters, in the coordinates of the first. `joins` holds a net of each in turn. */
interface Encounter {
  readonly joins: readonly number[];
  readonly clash: Clash | undefined;
}

const NO_ENCOUNTER: Encounter = { joins: [], clash: undefined };
const STEPS_BETWEEN_CANCEL_CHECKS = 4096;

/** How many of the latest joins are searched for a repeat. Rails and wells meet again on every sheet. */
const JOINS_RECALLED = 8;

function hasRecentPair(joins: readonly number[], a: number, b: number): boolean {
  for (let at = Math.max(0, joins.length - 2 * JOINS_RECALLED); at < joins.length; at += 2) {
    if (joins[at] === a && joins[at + 1] === b) return true;
  }
  return false;
}

function innerMap<Value>(outer: Map<number, Map<number, Value>>, key: number): Map<number, Value> {
  let inner = outer.get(key);
  if (!inner) {
    inner = new Map();
    outer.set(key, inner);
  }
  return inner;
}

/** Whether the boxes of one sheet cover a window. Figures are not counted, which errs towards a clash. */
function isCovered(tiles: Tiles, index: LazyIndex, sheet: number, window: Box): boolean {
  const { start, end } = tilesOn(tiles, sheet);
  const near = index.shortlist(start, end, window.x1, window.y1, window.x2, window.y2);
  const parts = new IntList();
  for (let slot = 0; slot < (near ? near.length : end - start); slot++) {
    const tile = start + (near ? near[slot] : slot);
    const part = intersectBoxes(boxAt(tiles.boxes, tile * BOX_STRIDE), window);
    if (boxArea(part) === 0 || isFigure(tiles, tile)) continue;
    if (boxArea(part) === boxArea(window)) return true;
    parts.push4(part.x1, part.y1, part.x2, part.y2);
  }
  return regionArea(mergeShapes(parts.view())) === boxArea(window);
}

export class Linker {
  readonly #sheets: Sheets;
  readonly #cancel: CancelFlag;
  /** By the two masters and the turn between them, then by the offset in x, and in y. */
  readonly #encounters = new Map<number, Map<number, Map<number, Encounter>>>();
  readonly #related = new Map<ExtractedCell, number[][]>();
  #steps = 0;

  // The tile that is being held against an instance. It lies in `#holder`, or else among `#own`.
  #own!: OwnTiles;
  #holder: Occurrence | undefined;
  #tile = 0;
  #sheet = 0;
  readonly #box: MutableBox = { x1: 0, y1: 0, x2: 0, y2: 0 };
  readonly #otherBox: MutableBox = { x1: 0, y1: 0, x2: 0, y2: 0 };
  /** What it has met: nets of the instance's master, and the first clash. */
  readonly #joined: number[] = [];
  #clash: Clash | undefined;

  constructor(sheets: Sheets, cancel: CancelFlag) {
    this.#sheets = sheets;
    this.#cancel = cancel;
  }

  /** `roots` places each instance's master, and `bounds` holds their boxes. */
  link(own: OwnTiles, roots: readonly Occurrence[], bounds: Int32Array, sink: LinkSink): void {
    if (roots.length === 0) return;
    this.#own = own;
    this.#linkOwnTiles(roots, bounds, sink);
    const all = { start: 0, end: roots.length };
    forEachTouchingPair(bounds, all, all, (a, b) => {
      // The smaller master's tiles are held against the larger one.
      const isReversed = roots[a].cell.numbers > roots[b].cell.numbers;
      const first = isReversed ? b : a;
      const second = isReversed ? a : b;
      const { joins, clash } = this.#encounter(roots[first], roots[second]);
      for (let at = 0; at < joins.length; at += 2) sink.joinInstances(first, joins[at], second, joins[at + 1]);
      if (!clash) return;
      const { orientation, x, y } = roots[first];
      for (const instance of [a, b]) sink.clash(instance, { ...clash, box: orientBox(clash.box, orientation, x, y) });
    });
  }

  #linkOwnTiles(roots: readonly Occurrence[], bounds: Int32Array, sink: LinkSink): void {
    const { tiles } = this.#own;
    const below = new Set([...new Set(roots.map(({ cell }) => cell))].flatMap(({ sheets }) => sheets));
    const instances = { start: 0, end: roots.length };
    for (let sheet = 0; sheet < this.#sheets.kept; sheet++) {
      const related = hasTiles(tiles, sheet) ? this.#sheets.related[sheet].filter((other) => below.has(other)) : [];
      if (related.length === 0) continue;
      const { start, end } = tilesOn(tiles, sheet);
      const boxes = new Int32Array(bounds.length + (end - start) * BOX_STRIDE);
      boxes.set(bounds);
      boxes.set(tiles.boxes.subarray(start * BOX_STRIDE, end * BOX_STRIDE), bounds.length);
      forEachTouchingPair(
        boxes,
        instances,
        { start: roots.length, end: roots.length + end - start },
        (instance, at) => {
          const tile = at - roots.length + start;
          this.#box.x1 = boxes[at * BOX_STRIDE + X1];
          this.#box.y1 = boxes[at * BOX_STRIDE + Y1];
          this.#box.x2 = boxes[at * BOX_STRIDE + X2];
          this.#box.y2 = boxes[at * BOX_STRIDE + Y2];
          this.#hold(undefined, tile, sheet, roots[instance], related);
          for (let slot = 0; slot < this.#joined.length; slot++) sink.joinTile(tile, instance, this.#joined[slot]);
          if (this.#clash) sink.clash(instance, this.#clash);
        },
      );
    }
  }

  #encounter(first: Occurrence, second: Occurrence): Encounter {
    const back = invertOrientation(first.orientation);
    const turn = composeOrientations(back, second.orientation);
    const x = XX[back] * (second.x - first.x) + XY[back] * (second.y - first.y) + 0;
    const y = YX[back] * (second.x - first.x) + YY[back] * (second.y - first.y) + 0;
    const sum = first.cell.serial + second.cell.serial;
    // Cantor's pairing keeps the key a small integer.
    const masters = (sum * (sum + 1)) / 2 + second.cell.serial;
    const known = innerMap(innerMap(this.#encounters, masters * ORIENTATIONS + turn), x);
    let encounter = known.get(y);
    if (!encounter) {
      encounter = this.#compare(rootAt(first.cell), rootAt(second.cell, turn, x, y));
      known.set(y, encounter);
    }
    return encounter;
  }

  #compare(first: Occurrence, second: Occurrence): Encounter {
    const window = orientBox(second.cell.bounds, second.orientation, second.x, second.y);
    const joins: number[] = [];
    let clash: Clash | undefined;
    const related = this.#relatedIn(second.cell);
    const sheets = first.cell.sheets.filter((sheet) => related[sheet].length > 0);
    searchTiles(first, window, sheets, (where, tile, sheet) => {
      if (clash) return;
      placeTile(where, tile, this.#box);
      this.#hold(where, tile, sheet, second, related[sheet]);
      clash = this.#clash;
      if (this.#joined.length === 0) return;
      const net = netOfTile(where, tile);
      for (const other of this.#joined) if (!hasRecentPair(joins, net, other)) joins.push(net, other);
    });
    return clash || joins.length > 0 ? { joins, clash } : NO_ENCOUNTER;
  }

  /** For each sheet, those related to it that the cell has. */
  #relatedIn(cell: ExtractedCell): number[][] {
    let related = this.#related.get(cell);
    if (!related) {
      related = this.#sheets.related.map((others) => others.filter((other) => cell.sheets.includes(other)));
      this.#related.set(cell, related);
    }
    return related;
  }

  #hold(
    holder: Occurrence | undefined,
    tile: number,
    sheet: number,
    against: Occurrence,
    related: readonly number[],
  ): void {
    if (++this.#steps % STEPS_BETWEEN_CANCEL_CHECKS === 0) throwIfCancelled(this.#cancel);
    this.#holder = holder;
    this.#tile = tile;
    this.#sheet = sheet;
    if (this.#joined.length > 0) this.#joined.length = 0;
    this.#clash = undefined;
    searchTiles(against, this.#box, related, this.#meet);
  }

  readonly #meet = (where: Occurrence, tile: number, sheet: number): void => {
    const relation = this.#sheets.relations[this.#sheet * this.#sheets.kept + sheet];
    const held = this.#box;
    const other = this.#otherBox;
    placeTile(where, tile, other);
    const sharesX = held.x1 < other.x2 && other.x1 < held.x2;
    const sharesY = held.y1 < other.y2 && other.y1 < held.y2;
    let abuts = sharesX || sharesY;
    let overlaps = sharesX && sharesY;
    const holder = this.#holder;
    const heldTiles = holder ? holder.cell.solved.tiles : this.#own.tiles;
    if (abuts && (isFigure(heldTiles, this.#tile) || isFigure(where.cell.solved.tiles, tile))) {
      const figure = holder ? placedFigure(holder, this.#tile) : figureOf(heldTiles, this.#tile);
      overlaps = figuresMeet(figure, placedFigure(where, tile), false);
      abuts = overlaps || figuresMeet(figure, placedFigure(where, tile), true);
    }
    if ((abuts && relation & JOINS_BY_TOUCH) || (overlaps && relation & JOINS_BY_OVERLAP)) {
      const net = netOfTile(where, tile);
      if (this.#joined.length === 0 || this.#joined[this.#joined.length - 1] !== net) this.#joined.push(net);
    }
    if (relation < CLASHES || !abuts || this.#clash) return;
    if (!overlaps && !(relation & CLASHES)) return;
    const box = intersectBoxes(held, other);
    const isAltered = overlaps && relation & ALTERED_BY && !this.#hasMask(holder, sheet, box);
    const alters = overlaps && relation & ALTERS && !this.#hasMask(where, this.#sheet, box);
    if (relation & CLASHES || isAltered || alters) this.#clash = { sheets: [this.#sheet, sheet], box };
  };

  #hasMask(where: Occurrence | undefined, sheet: number, box: Box): boolean {
    if (!where) return isCovered(this.#own.tiles, this.#own.index, sheet, box);
    return isCovered(where.cell.solved.tiles, where.cell.tileIndex, sheet, windowWithin(where, box));
  }
}
