/**
 * Changes which terminals a conductor's wires join, so that branches can pass one another and detours drop away.
 *
 * Two terminals that touch already get a wire of no length, and the longest wire on the loop that this closes is cut.
 * Invariant: no material is added, no piece is split, and rails and diffusion keep every wire.
 */
import type { Kit } from "./kit.ts";
import { type Binding, otherAxis, type SymbolicLayout, type Wire } from "./model.ts";
import { gapBetween, lowEdge, PartList } from "./parts.ts";

class Retier {
  readonly #list: PartList;
  /** By terminal, its wires and their far terminals. */
  readonly #neighbours = new Map<number, Map<Wire, number>>();
  readonly bindings = new Map<number, Binding>();
  readonly wires = new Set<Wire>();

  constructor(list: PartList, wires: readonly Wire[]) {
    this.#list = list;
    for (const wire of wires) this.#add(wire);
  }

  #add(wire: Wire): void {
    const ends = [wire.from, wire.to].map((binding) => this.#list.indexOf(binding));
    this.wires.add(wire);
    this.bindings.set(ends[0], wire.from).set(ends[1], wire.to);
    for (const [side, end] of ends.entries()) {
      this.#neighbours.set(end, (this.#neighbours.get(end) ?? new Map()).set(wire, ends[1 - side]));
    }
  }

  #pathBetween(from: number, to: number): Wire[] {
    const paths = new Map<number, Wire[]>([[from, []]]);
    for (const [terminal, path] of paths) {
      if (terminal === to) return path;
      for (const [wire, far] of this.#neighbours.get(terminal) ?? []) {
        if (this.wires.has(wire) && !paths.has(far)) paths.set(far, [...path, wire]);
      }
    }
    return [];
  }

  #lengthOf({ from, to, axis }: Wire): number {
    return gapBetween(this.#list.boxOf(from), this.#list.boxOf(to), axis);
  }

  /** Does nothing unless the terminals touch over at least `width`, and `chooses` agrees. */
  retie(one: number, other: number, conductor: string, width: number, chooses: () => boolean): void {
    const [a, b] = [this.#list.parts[one].box, this.#list.parts[other].box];
    const axis = gapBetween(a, b, "x") > gapBetween(a, b, "y") ? "x" : "y";
    const across = otherAxis(axis);
    if (gapBetween(a, b, axis) > 0 || gapBetween(a, b, across) > -width || !chooses()) return;
    const loop = this.#pathBetween(one, other).filter((wire) => wire.width === width);
    if (loop.length === 0) return;
    this.wires.delete(loop.reduce((most, wire) => (this.#lengthOf(wire) > this.#lengthOf(most) ? wire : most)));
    const [from, to] = [one, other].map((terminal) => this.bindings.get(terminal) as Binding);
    this.#add({ conductor, axis, at: Math.max(lowEdge(a, across), lowEdge(b, across)), width, from, to });
  }
}

/** `chooses` is asked once for each pair of terminals that could be retied. */
export function retieWires(kit: Kit, layout: SymbolicLayout, chooses: () => boolean): SymbolicLayout {
  const list = new PartList(kit, layout.elements);
  const pieces = list.pieces(layout.wires);
  const retier = new Retier(list, layout.wires);
  for (const terminals of Map.groupBy(retier.bindings.keys(), (terminal) => pieces[terminal]).values()) {
    const { name, width, within } = kit.materials[list.parts[terminals[0]].material];
    if (within.length > 0) continue;
    for (const [index, one] of terminals.entries()) {
      for (const other of terminals.slice(index + 1)) retier.retie(one, other, name, width, chooses);
    }
  }
  return { ...layout, wires: [...retier.wires] };
}
