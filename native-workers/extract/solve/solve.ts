/** Extracts one cell whose masters are done. The result depends on nothing but the input, whichever worker has it. */
import { BOX_STRIDE, type Box, boxAt, boxesTouch, growBox } from "../../../core/geometry/box.ts";
import { sharedInts } from "../../../core/geometry/int-list.ts";
import { InputError } from "../../../core/input-error.ts";
import { type CancelFlag, throwIfCancelled } from "../../runtime.ts";
import { deriveTiles } from "../flat/derive.ts";
import { DEVICE_STRIDE, findDevices, MOST_TERMINALS, NETS } from "../flat/devices.ts";
import { boxFigure, figuresOverlap } from "../flat/figures.ts";
import { joinOwnTiles, nodeOfTile, SUBSTRATE } from "../flat/own-nets.ts";
import { figureOf, isFigure, type Tiles } from "../flat/tiles.ts";
import { UnionFind } from "../flat/union-find.ts";
import type { Sheets } from "../sheets.ts";
import { netUnder } from "../trace.ts";
import { type Clash, type ExtractedCell, NO_NET, numberInstances, type SolvedCell } from "./cell.ts";
import { boundsOfRoots, boundsOfSheets, type CellInput, Draft } from "./draft.ts";
import { LazyIndex } from "./lazy-index.ts";
import { Linker, type LinkSink, type OwnTiles } from "./links.ts";
import type { Occurrence } from "./search.ts";

export const LABEL_STRIDE = 3;

/** A smaller array is quicker to copy to another thread than to share. */
const LEAST_SHARED = 4096;

function sendable(values: Int32Array): Int32Array {
  if (values.length < LEAST_SHARED) return values.slice();
  const shared = sharedInts(values.length);
  shared.set(values);
  return shared;
}

/** The nodes of one attempt at a cell: its tiles, and those nets of its instances that something has reached. */
class Nodes implements LinkSink {
  readonly sets: UnionFind;
  readonly clashes = new Map<number, Clash>();
  readonly #bases: Float64Array;
  readonly #reached = new Map<number, number>();

  constructor(conductorTiles: number, bases: Float64Array) {
    this.sets = new UnionFind(nodeOfTile(conductorTiles));
    this.#bases = bases;
  }

  of(instance: number, net: number): number {
    if (net === SUBSTRATE) return SUBSTRATE;
    const key = this.#bases[instance] + net;
    let node = this.#reached.get(key);
    if (node === undefined) {
      node = this.sets.add();
      this.#reached.set(key, node);
    }
    return node;
  }

  joinTile(tile: number, instance: number, net: number): void {
    this.sets.join(nodeOfTile(tile), this.of(instance, net));
  }

  joinInstances(first: number, firstNet: number, second: number, secondNet: number): void {
    this.sets.join(this.of(first, firstNet), this.of(second, secondNet));
  }

  clash(instance: number, clash: Clash): void {
    if (!this.clashes.has(instance)) this.clashes.set(instance, clash);
  }

  /** Numbers the nets in the order of their first nodes. */
  number(): { netOfNode: Int32Array; netCount: number } {
    const netOfNode = new Int32Array(this.sets.size);
    let netCount = 0;
    for (let node = 0; node < netOfNode.length; node++) {
      const root = this.sets.find(node);
      netOfNode[node] = root === node ? netCount++ : netOfNode[root];
    }
    return { netOfNode, netCount };
  }

  bindings(netOfNode: Int32Array): Pick<SolvedCell, "bindingStarts" | "boundFrom" | "boundTo"> {
    const bases = this.#bases;
    const boundFrom = new Float64Array([...this.#reached.keys()]).sort();
    const boundTo = new Int32Array(boundFrom.length);
    const bindingStarts = new Int32Array(bases.length);
    for (let instance = 0, at = 0; instance + 1 < bases.length; instance++) {
      for (; at < boundFrom.length && boundFrom[at] < bases[instance + 1]; at++) {
        boundTo[at] = netOfNode[this.#reached.get(boundFrom[at]) as number];
        boundFrom[at] -= bases[instance];
      }
      bindingStarts[instance + 1] = at;
    }
    return { bindingStarts, boundFrom, boundTo };
  }
}

/** A cell in which nothing clashes any more. */
interface Linked extends OwnTiles {
  readonly roots: readonly Occurrence[];
  readonly bounds: Int32Array;
  readonly rootIndex: LazyIndex;
  readonly nodes: Nodes;
}

function boxesAt(boxes: Int32Array, index: LazyIndex, start: number, end: number, point: Box): number[] {
  const near = index.shortlist(start, end, point.x1, point.y1, point.x2, point.y2);
  if (near) return Array.from(near, (slot) => start + slot);
  const found: number[] = [];
  for (let box = start; box < end; box++) if (boxesTouch(boxAt(boxes, box * BOX_STRIDE), point)) found.push(box);
  return found;
}

/** A label names the topmost of its conductors that is under it, in the cell itself or at any depth. */
function nodeUnder(sheets: Sheets, linked: Linked, x: number, y: number, kind: number): number {
  const { tiles, index, roots, bounds, rootIndex, nodes } = linked;
  const point = { x1: x, y1: y, x2: x, y2: y };
  const choices = sheets.labels[kind].sheets;
  for (const sheet of choices) {
    for (const tile of boxesAt(tiles.boxes, index, tiles.starts[sheet], tiles.starts[sheet + 1], point)) {
      if (!isFigure(tiles, tile) || figuresOverlap(figureOf(tiles, tile), boxFigure(growBox(point, 1)))) {
        return nodeOfTile(tile);
      }
    }
    for (const instance of boxesAt(bounds, rootIndex, 0, roots.length, point)) {
      const net = netUnder(roots[instance], sheet, x, y);
      if (net !== undefined) return nodes.of(instance, net);
    }
  }
  return choices.some((sheet) => sheets.conductors[sheet].role === "substrate") ? SUBSTRATE : NO_NET;
}

function withoutAids({ boxes, starts, figures }: Tiles, kept: number): Tiles {
  return {
    boxes: sendable(boxes.subarray(0, starts[kept] * BOX_STRIDE)),
    starts: starts.slice(0, kept + 1),
    figures: new Map([...figures].filter(([tile]) => tile < starts[kept])),
  };
}

export class Solver {
  readonly #sheets: Sheets;
  readonly #cancel: CancelFlag;
  readonly #linker: Linker;

  constructor(sheets: Sheets, cancel: CancelFlag) {
    this.#sheets = sheets;
    this.#cancel = cancel;
    this.#linker = new Linker(sheets, cancel);
  }

  solve(input: CellInput, masters: readonly ExtractedCell[]): SolvedCell {
    const sheets = this.#sheets;
    const draft = new Draft(sheets, input, masters);
    const linked = this.#link(draft, input.name);
    const { tiles, nodes, roots } = linked;
    joinOwnTiles(sheets, tiles, nodes.sets);
    throwIfCancelled(this.#cancel);
    const { table: devices, flaws } = findDevices(sheets, tiles, nodes.sets);
    const { labels } = input;
    const labelNodes = new Int32Array(labels.length / LABEL_STRIDE).map((_, label) => {
      const at = label * LABEL_STRIDE;
      return nodeUnder(sheets, linked, labels[at], labels[at + 1], labels[at + 2]);
    });
    const { netOfNode, netCount } = nodes.number();
    for (let row = 0; row < devices.length; row += DEVICE_STRIDE) {
      for (let at = row + NETS; at < row + NETS + MOST_TERMINALS; at++) devices[at] = netOfNode[devices[at]];
    }
    return {
      tiles: withoutAids(tiles, sheets.kept),
      tileNets: sendable(netOfNode.subarray(nodeOfTile(0), nodeOfTile(tiles.starts[sheets.conductors.length]))),
      netCount,
      masterRoutes: draft.masterRoutes,
      instances: sendable(draft.instances),
      instanceBounds: sendable(linked.bounds),
      dissolved: sendable(draft.dissolved.view()),
      clashes: draft.clashes,
      ...nodes.bindings(netOfNode),
      sheetBounds: boundsOfSheets(sheets.kept, tiles, roots),
      devices,
      labelNets: labelNodes.map((node) => (node === NO_NET ? NO_NET : netOfNode[node])),
      flaws,
    };
  }

  /** Each round dissolves one level, so there are at most as many as the hierarchy is deep, save for chain reactions. */
  #link(draft: Draft, name: string): Linked {
    for (;;) {
      throwIfCancelled(this.#cancel);
      const tiles = deriveTiles(this.#sheets, draft.masks);
      const own = { tiles, index: new LazyIndex(tiles.boxes) };
      const roots = draft.roots();
      const bounds = boundsOfRoots(roots);
      const bases = numberInstances(draft.instances, draft.masters, 0);
      if (bases[roots.length] > 2 ** 52) throw new InputError(`cell ${name} has over ${2 ** 52} nets`);
      const nodes = new Nodes(tiles.starts[this.#sheets.conductors.length], bases);
      this.#linker.link(own, roots, bounds, nodes);
      if (nodes.clashes.size === 0) return { ...own, roots, bounds, rootIndex: new LazyIndex(bounds), nodes };
      draft.dissolve(nodes.clashes);
    }
  }
}
