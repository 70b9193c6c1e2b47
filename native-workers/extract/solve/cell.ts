/**
 * One cell, extracted: its tiles, the instances that it keeps, and its nets.
 *
 * Every net at or below a cell has a number in that cell, so a parent can join any of them without changing the cell:
 *
 *     [ substrate, then the cell's own nets | all numbers of instance 0's master | of instance 1's | ... ]
 *
 * An instance's net that the cell joins to anything is *bound*: it goes by the number of one of the cell's own nets.
 */
import { BOX_STRIDE, type Box } from "../../../core/geometry/box.ts";
import type { Flaw } from "../flat/devices.ts";
import { SUBSTRATE } from "../flat/own-nets.ts";
import type { Tiles } from "../flat/tiles.ts";
import { LazyIndex } from "./lazy-index.ts";

/**
 * A kept or dissolved instance. It is the cell's own placement `ORDINAL` if `VIA` is `DIRECT`, and otherwise instance
 * `ORDINAL` of the master of dissolved instance `VIA`.
 */
export const INSTANCE_STRIDE = 6;
export const MASTER = 0;
export const ORIENTATION = 1;
export const AT_X = 2;
export const AT_Y = 3;
export const VIA = 4;
export const ORDINAL = 5;
export const DIRECT = -1;

export const NO_NET = -1;

/** Two sheets that could not be left in different cells. */
export interface Clash {
  readonly sheets: readonly [number, number];
  readonly box: Box;
}

/** Plain data that depends on the cell's content and the technology alone, so it can be sent, stored and shared. */
export interface SolvedCell {
  readonly tiles: Tiles;
  /** For the tiles of conductors. */
  readonly tileNets: Int32Array;
  /** How many nets are the cell's own. */
  readonly netCount: number;
  /** The way to each master: a place among the masters that the cell was given, then among that one's, and so on. */
  readonly masterRoutes: readonly (readonly number[])[];
  readonly instances: Int32Array;
  readonly instanceBounds: Int32Array;
  readonly dissolved: Int32Array;
  /** Why each dissolved instance was. */
  readonly clashes: readonly Clash[];
  /** Each instance's bindings run from its place here to the next: nets of its master, ascending, and their nets here. */
  readonly bindingStarts: Int32Array;
  readonly boundFrom: Float64Array;
  readonly boundTo: Int32Array;
  /** A packed box for each sheet, round all its tiles at any depth. */
  readonly sheetBounds: Float64Array;
  readonly devices: Float64Array;
  /** The net under each label, or `NO_NET`. */
  readonly labelNets: Int32Array;
  readonly flaws: readonly Flaw[];
}

/** Where each instance's numbers start, counting from `first`, and then where they end. */
export function numberInstances(instances: Int32Array, masters: readonly ExtractedCell[], first: number): Float64Array {
  const bases = new Float64Array(instances.length / INSTANCE_STRIDE + 1);
  bases[0] = first;
  for (let instance = 1; instance < bases.length; instance++) {
    bases[instance] = bases[instance - 1] + masters[instances[(instance - 1) * INSTANCE_STRIDE + MASTER]].numbers;
  }
  return bases;
}

/** The last place from `start` up to `end` whose value is at most `value`, or `start - 1`. */
function lastAtMost(values: Float64Array, value: number, start: number, end: number): number {
  let low = start;
  let high = end;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (values[middle] <= value) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

export class ExtractedCell {
  /** Its place in the bottom-up order of one extraction. */
  readonly serial: number;
  readonly solved: SolvedCell;
  readonly masters: readonly ExtractedCell[];
  readonly instanceCount: number;
  /** How many net numbers it has. */
  readonly numbers: number;
  /** The sheets that have tiles at any depth. */
  readonly sheets: readonly number[];
  readonly bounds: Box;
  readonly tileIndex: LazyIndex;
  readonly instanceIndex: LazyIndex;
  readonly #bases: Float64Array;

  constructor(serial: number, solved: SolvedCell, given: readonly ExtractedCell[]) {
    this.serial = serial;
    this.solved = solved;
    this.masters = solved.masterRoutes.map(([first, ...rest]) =>
      rest.reduce((cell, at) => cell.masters[at], given[first]),
    );
    this.instanceCount = solved.instances.length / INSTANCE_STRIDE;
    this.#bases = numberInstances(solved.instances, this.masters, solved.netCount);
    this.numbers = this.#bases[this.instanceCount];
    const sheets: number[] = [];
    let [x1, y1, x2, y2] = [Infinity, Infinity, -Infinity, -Infinity];
    for (let at = 0, all = solved.sheetBounds; at < all.length; at += BOX_STRIDE) {
      if (all[at] === Infinity) continue;
      sheets.push(at / BOX_STRIDE);
      x1 = Math.min(x1, all[at]);
      y1 = Math.min(y1, all[at + 1]);
      x2 = Math.max(x2, all[at + 2]);
      y2 = Math.max(y2, all[at + 3]);
    }
    this.sheets = sheets;
    this.bounds = { x1, y1, x2, y2 };
    this.tileIndex = new LazyIndex(solved.tiles.boxes);
    this.instanceIndex = new LazyIndex(solved.instanceBounds);
  }

  masterOf(instance: number): ExtractedCell {
    return this.masters[this.solved.instances[instance * INSTANCE_STRIDE + MASTER]];
  }

  /** This cell's number for a net of an instance's master. */
  lift(instance: number, net: number): number {
    if (net === SUBSTRATE) return SUBSTRATE;
    const { bindingStarts, boundFrom, boundTo } = this.solved;
    const at = lastAtMost(boundFrom, net, bindingStarts[instance], bindingStarts[instance + 1]);
    return at >= bindingStarts[instance] && boundFrom[at] === net ? boundTo[at] : this.#bases[instance] + net;
  }

  /** The instance that holds a net that is not the cell's own, and the master's number for it. */
  lower(net: number): { instance: number; net: number } {
    const instance = lastAtMost(this.#bases, net, 0, this.instanceCount);
    return { instance, net: net - this.#bases[instance] };
  }
}
