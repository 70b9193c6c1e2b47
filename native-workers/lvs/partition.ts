/**
 * A partition of the vertices of two graphs into classes that may correspond, refined by Hopcroft's rule and undone
 * in reverse order.
 *
 * Invariant: a class has as many members in one graph as in the other, so it occupies the same range of both orders.
 */

/** Undirected, with each edge listed from both ends. Equal weights mark edges of one kind. */
export interface Graph {
  readonly edgeStart: Int32Array;
  readonly neighbour: Int32Array;
  readonly weight: Int32Array;
  readonly colour: Int32Array;
}

export type Pair<Value> = readonly [Value, Value];

class Side {
  readonly graph: Graph;
  readonly order: Int32Array;
  readonly position: Int32Array;
  readonly classOf: Int32Array;
  /** The weight of each vertex's edges to the splitting class. A collision only delays a split. */
  readonly pull: Float64Array;

  constructor(graph: Graph) {
    const count = graph.colour.length;
    this.graph = graph;
    this.order = Int32Array.from(graph.colour.keys());
    this.position = this.order.slice();
    this.classOf = new Int32Array(count);
    this.pull = new Float64Array(count);
  }

  /** The neighbours of a range of the order, sorted by class and then by pull. */
  pulledBy(start: number, end: number): number[] {
    const { edgeStart, neighbour, weight } = this.graph;
    const pulled: number[] = [];
    for (let slot = start; slot < end; slot++) {
      const vertex = this.order[slot];
      for (let edge = edgeStart[vertex]; edge < edgeStart[vertex + 1]; edge++) {
        if (this.pull[neighbour[edge]] === 0) pulled.push(neighbour[edge]);
        this.pull[neighbour[edge]] += weight[edge];
      }
    }
    return this.sorted(pulled);
  }

  sorted(vertices: number[]): number[] {
    return vertices.sort((a, b) => this.classOf[a] - this.classOf[b] || this.pull[a] - this.pull[b]);
  }

  move(vertex: number, slot: number, newClass: number): void {
    const displaced = this.order[slot];
    this.order[this.position[vertex]] = displaced;
    this.position[displaced] = this.position[vertex];
    this.order[slot] = vertex;
    this.position[vertex] = slot;
    this.classOf[vertex] = newClass;
  }
}

export class Partition {
  /** Vertices and edges visited so far. */
  work = 0;
  /** After a failed refinement, the vertices that the two graphs disagreed on. */
  culprits: Pair<readonly number[]> = [[], []];
  readonly #sides: Pair<Side>;
  readonly #start = [0];
  readonly #end: number[];
  readonly #parent = [0];
  readonly #splitters = new Set<number>([0]);

  /** The graphs must have equally many vertices. Classes lie in descending order of colour. */
  constructor(a: Graph, b: Graph) {
    this.#sides = [new Side(a), new Side(b)];
    this.#end = [a.colour.length];
  }

  get classes(): number {
    return this.#start.length;
  }

  /** The first step. Each of the refining steps returns false if it proves that the graphs differ. */
  splitByColour(): boolean {
    const [a, b] = this.#sides.map((side) => {
      for (const [vertex, colour] of side.graph.colour.entries()) side.pull[vertex] = colour + 1;
      return side.sorted([...side.order]);
    });
    return this.#split(a, b) && this.#refine();
  }

  /** Supposes that two members of one class correspond. */
  suppose(a: number, b: number): boolean {
    this.#sides[0].pull[a] = 1;
    this.#sides[1].pull[b] = 1;
    return this.#split([a], [b]) && this.#refine();
  }

  /** Goes back to when there were this many classes. */
  undoTo(classes: number): void {
    while (this.classes > classes) {
      const [start, end, parent] = [this.#start, this.#end, this.#parent].map((list) => list.pop() as number);
      for (const { order, classOf } of this.#sides) {
        for (let slot = start; slot < end; slot++) classOf[order[slot]] = parent;
      }
      this.#end[parent] = end;
    }
  }

  vertexAt(side: 0 | 1, slot: number): number {
    return this.#sides[side].order[slot];
  }

  /** The range of slots of the class that holds a slot. */
  rangeAt(slot: number): Pair<number> {
    const own = this.#sides[0].classOf[this.vertexAt(0, slot)];
    return [this.#start[own], this.#end[own]];
  }

  #refine(): boolean {
    for (const splitter of this.#splitters) {
      this.#splitters.delete(splitter);
      const [a, b] = this.#sides.map((side) => side.pulledBy(this.#start[splitter], this.#end[splitter]));
      if (!this.#split(a, b)) return false;
    }
    return true;
  }

  #split(a: readonly number[], b: readonly number[]): boolean {
    const [left, right] = this.#sides;
    this.work += 1 + a.length;
    const agrees = (vertex: number, at: number): boolean =>
      left.classOf[vertex] === right.classOf[b[at]] && left.pull[vertex] === right.pull[b[at]];
    const balanced = a.length === b.length && a.every(agrees);
    if (!balanced) {
      this.culprits = this.#unmatched(a, b);
      this.#splitters.clear();
    }
    for (let from = 0, to = 0; balanced && from < a.length; from = to) {
      while (to < a.length && left.classOf[a[to]] === left.classOf[a[from]]) to++;
      this.#splitClass(a, b, from, to);
    }
    for (const vertex of a) left.pull[vertex] = 0;
    for (const vertex of b) right.pull[vertex] = 0;
    return balanced;
  }

  /** Carves each run of equal pull off the end of its class. */
  #splitClass(a: readonly number[], b: readonly number[], from: number, to: number): void {
    const [left, right] = this.#sides;
    const parent = left.classOf[a[from]];
    const parts = [parent];
    const size = (part: number): number => this.#end[part] - this.#start[part];
    for (let first = from, last = from; first < to; first = last) {
      while (last < to && left.pull[a[last]] === left.pull[a[first]]) last++;
      if (last - first === size(parent)) break;
      const part = this.classes;
      this.#end.push(this.#end[parent]);
      for (let at = first; at < last; at++) {
        const slot = --this.#end[parent];
        left.move(a[at], slot, part);
        right.move(b[at], slot, part);
      }
      this.#start.push(this.#end[parent]);
      this.#parent.push(parent);
      parts.push(part);
    }
    // Unless the whole class was waiting, its largest part can split nothing that the others do not.
    const spared = this.#splitters.has(parent) ? -1 : parts.reduce((x, y) => (size(y) > size(x) ? y : x));
    for (const part of parts) if (part !== spared) this.#splitters.add(part);
  }

  #unmatched(a: readonly number[], b: readonly number[]): Pair<number[]> {
    const key = (side: 0 | 1, vertex: number): string =>
      `${this.#sides[side].classOf[vertex]} ${this.#sides[side].pull[vertex]}`;
    const surplus = new Map<string, number>();
    for (const vertex of a) surplus.set(key(0, vertex), (surplus.get(key(0, vertex)) ?? 0) + 1);
    for (const vertex of b) surplus.set(key(1, vertex), (surplus.get(key(1, vertex)) ?? 0) - 1);
    return [
      a.filter((vertex) => (surplus.get(key(0, vertex)) as number) > 0),
      b.filter((vertex) => (surplus.get(key(1, vertex)) as number) < 0),
    ];
  }
}
