/**
 * A symbolic layout as variables and boxes in typed arrays: the form that compaction and annealing both move.
 *
 * Every edge of a box is one variable plus an offset. An element has two variables, a wire one, a well and the cell's
 * outline four each. `links` are the constraints that hold whatever lies nearby: wires within their terminals, members
 * within their wells, conductors within the outline. Axes are 0 and 1, and edge `axis + HIGH` faces edge `axis`.
 */
import { BOX_STRIDE, type Box, EMPTY_BOX, growBox, uniteBoxes } from "../../core/geometry/box.ts";
import { IntList } from "../../core/geometry/int-list.ts";
import { indexNamed, type Kit } from "../../core/symbolic/kit.ts";
import { type Element, type SymbolicLayout, Unworkable, type Well, type Wire } from "../../core/symbolic/model.ts";
import { boxAlong, CUTS, DRAIN, LOWER_PAD, PartList, SOURCE, withImplants } from "../../core/symbolic/parts.ts";
import { Constraints } from "./solver.ts";

export const HIGH = 2;
/** Variables 0 to 3 are the outline's edges, in a box's order. */
export const OUTLINE_VARIABLES = 4;
export const NONE = -1;

function edgesOf({ x1, y1, x2, y2 }: Box): number[] {
  return [x1, y1, x2, y2];
}

class SceneBuilder {
  readonly values = new IntList();
  readonly axisOf = new IntList();
  readonly anchor = new IntList();
  readonly offset = new IntList();
  readonly material = new IntList();
  readonly piece = new IntList();
  readonly owner = new IntList();
  readonly ends = new IntList();
  readonly along = new IntList();
  readonly overhang = new IntList();
  readonly links = new Constraints(0);
  readonly channels: { box: number; axis: number }[] = [];
  readonly #kit: Kit;
  readonly #list: PartList;
  readonly #pieces: number[];
  #owners = 0;

  constructor(kit: Kit, layout: SymbolicLayout) {
    this.#kit = kit;
    this.#list = new PartList(kit, layout.elements);
    this.#pieces = this.#list.pieces(layout.wires);
    const conductors = this.#list.parts.filter(({ material }) => kit.materials[material].kind === "conductor");
    if (conductors.length === 0) throw new Unworkable("it has nothing on the technology's conductors");
    this.#addEdgeVariables(conductors.reduce((bounds, { box }) => uniteBoxes(bounds, box), EMPTY_BOX));
    for (const element of layout.elements) this.#addElement(element);
    for (const wire of layout.wires) this.#addWire(wire);
    for (const well of layout.wells) this.#addWell(well);
  }

  #addVariable(axis: number, value: number): number {
    this.values.push(value);
    this.axisOf.push(axis);
    return this.links.addVariable();
  }

  #addEdgeVariables(box: Box): number[] {
    return edgesOf(box).map((value, edge) => this.#addVariable(edge & 1, value));
  }

  /** All of one implant is one piece, since it may merge with itself anywhere. */
  #addBox(material: number, piece: number, box: Box, anchors: readonly number[]): number {
    for (const [edge, value] of edgesOf(box).entries()) {
      this.anchor.push(anchors[edge]);
      this.offset.push(value - this.values.data[anchors[edge]]);
    }
    this.material.push(material);
    this.piece.push(this.#kit.materials[material].kind === "implant" ? this.#list.parts.length + material : piece);
    this.owner.push(this.#owners);
    this.ends.push2(NONE, NONE);
    this.along.push(NONE);
    this.overhang.push(0);
    return this.material.length - 1;
  }

  /** Keeps `box`, which moves with the variables `x` and `x + 1`, within the four variables from `edges`. */
  #enclose(edges: number, x: number, box: Box): void {
    for (const [edge, value] of edgesOf(box).entries()) {
      const inner = x + (edge & 1);
      const offset = value - this.values.data[inner];
      if (edge < HIGH) this.links.add(edges + edge, inner, -offset);
      else this.links.add(inner, edges + edge, offset);
    }
  }

  #addElement(element: Element): void {
    const [x, y] = [this.#addVariable(0, element.x), this.#addVariable(1, element.y)];
    const [first, end] = this.#list.spanOf(element.id);
    let extent = EMPTY_BOX;
    for (let index = first; index < end; index++) {
      const { material, box } = this.#list.parts[index];
      const isCuts = element.kind === "contact" && index === first + CUTS;
      this.#addBox(material, this.#pieces[isCuts ? first + LOWER_PAD : index], box, [x, y, x, y]);
      if (this.#kit.materials[material].kind === "conductor") extent = uniteBoxes(extent, box);
    }
    this.#enclose(0, x, extent);
    if (element.kind === "transistor") this.channels.push({ box: first, axis: element.axis === "x" ? 0 : 1 });
    this.#owners++;
  }

  #addWire(wire: Wire): void {
    const along = wire.axis === "x" ? 0 : 1;
    const at = this.#addVariable(1 - along, wire.at);
    const ends = [this.#list.indexOf(wire.from), this.#list.indexOf(wire.to)];
    const material = indexNamed(this.#kit.materials, wire.conductor);
    for (const end of ends) {
      if (this.material.data[end] !== material) throw new Unworkable(`a ${wire.conductor} wire ends on another layer`);
      const low = end * BOX_STRIDE + 1 - along;
      this.links.add(this.anchor.data[low], at, this.offset.data[low]);
      this.links.add(at, this.anchor.data[low], wire.width - this.offset.data[low + HIGH]);
    }
    const box = boxAlong(wire.axis, 0, 0, wire.at, wire.at + wire.width);
    for (const part of withImplants(this.#kit, { material, box })) {
      const index = this.#addBox(part.material, this.#pieces[ends[0]], part.box, [at, at, at, at]);
      this.ends.data.set(ends, 2 * index);
      this.along.data[index] = along;
      this.overhang.data[index] = part.box.x2 - box.x2;
    }
    this.#owners++;
  }

  #addWell({ type, box, members }: Well): void {
    const well = indexNamed(this.#kit.materials, type);
    const edges = this.#addEdgeVariables(box);
    const piece = this.#list.parts.length + this.#kit.materials.length + this.material.length;
    this.#addBox(well, piece, box, edges);
    for (const axis of [0, 1]) this.links.add(edges[axis], edges[axis + HIGH], this.#kit.materials[well].width);
    for (const member of members) {
      const [first, end] = this.#list.spanOf(member);
      for (let index = first; index < end; index++) {
        const part = this.#list.parts[index];
        const surround = this.#kit.materials[part.material].within.find(({ material }) => material === well);
        if (surround) this.#enclose(edges[0], this.anchor.data[index * BOX_STRIDE], growBox(part.box, surround.by));
      }
    }
    this.#owners++;
  }
}

export class Scene {
  readonly kit: Kit;
  readonly #layout: SymbolicLayout;
  readonly values: Int32Array;
  readonly axisOf: Int32Array;
  readonly links: Constraints;
  readonly boxCount: number;
  /** Their variables follow the outline's, x then y. */
  readonly elementCount: number;
  /** Four to a box. */
  readonly edges: Int32Array;
  readonly anchor: Int32Array;
  readonly offset: Int32Array;
  readonly material: Int32Array;
  /** Boxes of one piece are joined already, and may merge. A contact's cuts go with its lower pad. */
  readonly piece: Int32Array;
  readonly pieceCount: number;
  readonly owner: Int32Array;
  /** For a wire and its implants: the two terminals' boxes, the axis, and how far it reaches over the terminals. */
  readonly ends: Int32Array;
  readonly along: Int32Array;
  readonly overhang: Int32Array;
  /** 0 for a wire whose terminals touch. */
  readonly present: Uint8Array;
  /** For each piece, the channels that it adjoins, as `2 * box + axis`. */
  readonly channelsOf: number[][];

  constructor(kit: Kit, layout: SymbolicLayout) {
    const built = new SceneBuilder(kit, layout);
    this.kit = kit;
    this.#layout = layout;
    this.values = built.values.toArray();
    this.axisOf = built.axisOf.toArray();
    this.links = built.links;
    this.anchor = built.anchor.toArray();
    this.offset = built.offset.toArray();
    this.material = built.material.toArray();
    this.piece = built.piece.toArray();
    this.owner = built.owner.toArray();
    this.ends = built.ends.toArray();
    this.along = built.along.toArray();
    this.overhang = built.overhang.toArray();
    this.boxCount = this.material.length;
    this.elementCount = layout.elements.length;
    this.pieceCount = this.piece.reduce((most, piece) => Math.max(most, piece), 0) + 1;
    this.edges = new Int32Array(this.anchor.length);
    this.present = new Uint8Array(this.boxCount).fill(1);
    this.channelsOf = Array.from({ length: this.pieceCount }, () => []);
    for (const { box, axis } of built.channels) {
      for (const side of [SOURCE, DRAIN]) this.channelsOf[this.piece[box + side]].push(2 * box + axis);
    }
    this.placeAll();
  }

  /** Where an edge is by the present values, whether or not its box has been placed since. */
  positionOf(edge: number): number {
    return this.values[this.anchor[edge]] + this.offset[edge];
  }

  /** Brings one box up to date with the values. A wire's ends take the anchors of the terminal edges that they meet. */
  place(box: number): void {
    const { anchor, offset, edges } = this;
    const at = box * BOX_STRIDE;
    const axis = this.along[box];
    if (axis !== NONE) {
      const one = this.ends[2 * box] * BOX_STRIDE + axis;
      const other = this.ends[2 * box + 1] * BOX_STRIDE + axis;
      const start = (this.positionOf(one + HIGH) <= this.positionOf(other + HIGH) ? one : other) + HIGH;
      const end = this.positionOf(one) > this.positionOf(other) ? one : other;
      anchor[at + axis] = anchor[start];
      offset[at + axis] = offset[start] - this.overhang[box];
      anchor[at + axis + HIGH] = anchor[end];
      offset[at + axis + HIGH] = offset[end] + this.overhang[box];
      this.present[box] = this.positionOf(end) > this.positionOf(start) ? 1 : 0;
    }
    for (let edge = at; edge < at + BOX_STRIDE; edge++) edges[edge] = this.positionOf(edge);
  }

  placeAll(): void {
    for (let box = 0; box < this.boxCount; box++) this.place(box);
  }

  get area(): number {
    return (this.values[HIGH] - this.values[0]) * (this.values[1 + HIGH] - this.values[1]);
  }

  /**
   * A placed wire's weighted length; 0 for any other box. It is counted half a least width into each terminal, so that
   * the shortest jog costs something.
   */
  wireCost(box: number): number {
    const axis = this.along[box];
    if (axis === NONE) return 0;
    const { kind, width, cost } = this.kit.materials[this.material[box]];
    const low = box * BOX_STRIDE + axis;
    return kind === "conductor" ? cost * Math.max(0, this.edges[low + HIGH] - this.edges[low] + width) : 0;
  }

  get totalWireCost(): number {
    let total = 0;
    for (let box = 0; box < this.boxCount; box++) total += this.wireCost(box);
    return total;
  }

  /** The layout that `values` describe, with its outline's lower left corner at the origin. */
  toLayout(values: Int32Array = this.values): SymbolicLayout {
    let next = OUTLINE_VARIABLES;
    const take = (): number => values[next] - values[this.axisOf[next++]];
    const { wires, wells, texts } = this.#layout;
    const elements = this.#layout.elements.map((element) => ({ ...element, x: take(), y: take() }));
    return {
      ...this.#layout,
      elements,
      texts: texts.map((text) => {
        const { x, y } = elements.find(({ id }) => id === text.host) ?? text;
        return { ...text, x, y };
      }),
      wires: wires.map((wire) => ({ ...wire, at: take() })),
      wells: wells.map((well) => ({ ...well, box: { x1: take(), y1: take(), x2: take(), y2: take() } })),
    };
  }
}
