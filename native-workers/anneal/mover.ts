/**
 * The one move: shift some variables by a step in x, in y or in both, and plow along whatever that would otherwise
 * break. Everything that moves takes the same step, so a move always ends, and undoing it is a subtraction.
 *
 * Invariant: a legal scene is legal again after every `push` that succeeds and after every `undo`. Nothing allocates.
 */
import { BOX_STRIDE } from "../../core/geometry/box.ts";
import { IntList } from "../../core/geometry/int-list.ts";
import { BoxIndex } from "../compact/box-index.ts";
import { Judge, NO_RULE } from "../compact/judge.ts";
import { HIGH, NONE, OUTLINE_VARIABLES, type Scene } from "../compact/scene.ts";
import { type Buckets, bucketsOf } from "../compact/solver.ts";

/** A stack of boxes that holds each at most once. */
class BoxSet {
  readonly items: Int32Array;
  readonly #holds: Uint8Array;
  count = 0;

  constructor(capacity: number) {
    this.items = new Int32Array(capacity);
    this.#holds = new Uint8Array(capacity);
  }

  add(box: number): void {
    if (this.#holds[box]) return;
    this.#holds[box] = 1;
    this.items[this.count++] = box;
  }

  take(): number {
    const box = this.items[--this.count];
    this.#holds[box] = 0;
    return box;
  }

  clear(): void {
    while (this.count > 0) this.take();
  }
}

/** For each variable, the boxes that it moves or stretches. */
function boxesByVariable({ boxCount, along, ends, anchor, values }: Scene): Buckets {
  const [variables, boxes] = [new IntList(), new IntList()];
  for (let box = 0; box < boxCount; box++) {
    const anchors = new Set(anchor.subarray(box * BOX_STRIDE, (box + 1) * BOX_STRIDE));
    if (along[box] !== NONE) {
      for (const end of [0, 1]) anchors.add(anchor[ends[2 * box + end] * BOX_STRIDE + along[box]]);
    }
    for (const variable of anchors) {
      variables.push(variable);
      boxes.push(box);
    }
  }
  return bucketsOf(variables.view(), values.length, boxes.view());
}

export class Mover {
  readonly #scene: Scene;
  readonly #judge: Judge;
  readonly #index: BoxIndex;
  readonly #leaving: Buckets;
  readonly #entering: Buckets;
  readonly #boxesOf: Buckets;
  /** By material, the boxes that have a rule with it. */
  readonly #ruledWith: Int32Array[];
  readonly #found: Int32Array;
  readonly #wireCosts: Int32Array;
  /** Set for a box that was present at some time in this move. */
  readonly #wasPresent: Uint8Array;
  readonly #step = new Int32Array(2);
  /** The variables that have moved, in order; and for each its place in that order, counted from 1. */
  readonly #moved: Int32Array;
  readonly #rank: Int32Array;
  readonly #changed: BoxSet;
  readonly #toSpace: BoxSet;
  readonly #toMerge: BoxSet;
  #movedCount = 0;
  /** How many of the moved variables have had their links followed and their boxes placed. */
  #settledCount = 0;

  constructor(scene: Scene) {
    const { boxCount, values, links, material } = scene;
    this.#scene = scene;
    this.#judge = new Judge(scene);
    this.#index = new BoxIndex(scene);
    this.#leaving = bucketsOf(links.from.view(), values.length);
    this.#entering = bucketsOf(links.to.view(), values.length);
    this.#boxesOf = boxesByVariable(scene);
    this.#ruledWith = scene.kit.materials.map((_, one) =>
      this.#index.setOf(boxCount, (box) => this.#judge.materialSpacing(one, material[box]) !== NO_RULE),
    );
    this.#found = new Int32Array(boxCount);
    this.#wireCosts = Int32Array.from(material, (_, box) => scene.wireCost(box));
    this.#wasPresent = new Uint8Array(boxCount);
    this.#moved = new Int32Array(values.length);
    this.#rank = new Int32Array(values.length);
    this.#changed = new BoxSet(boxCount);
    this.#toSpace = new BoxSet(boxCount);
    this.#toMerge = new BoxSet(boxCount);
  }

  /** Starts a move. `shift` the first variables, `push`, and end with `keep` or `undo`. */
  begin(dx: number, dy: number): void {
    this.#step[0] = dx;
    this.#step[1] = dy;
  }

  /** True unless the variable's move is already allowed for, or the step has no part on its axis. */
  shift(variable: number): boolean {
    if (this.#rank[variable] > 0) return this.#rank[variable] > this.#settledCount;
    const step = this.#step[this.#scene.axisOf[variable]];
    if (step === 0) return false;
    this.#scene.values[variable] += step;
    this.#moved[this.#movedCount++] = variable;
    this.#rank[variable] = this.#movedCount;
    return true;
  }

  #shiftBox(box: number): boolean {
    let shifted = false;
    for (let edge = 0; edge < BOX_STRIDE; edge++) {
      shifted = this.shift(this.#scene.anchor[box * BOX_STRIDE + edge]) || shifted;
    }
    return shifted;
  }

  /** The edges that face the step: a well or a wire shortens before it moves. */
  #shiftNearEdges(box: number): boolean {
    const { anchor } = this.#scene;
    const inX = this.shift(anchor[box * BOX_STRIDE + (this.#step[0] > 0 ? 0 : HIGH)]);
    return this.shift(anchor[box * BOX_STRIDE + 1 + (this.#step[1] > 0 ? 0 : HIGH)]) || inX;
  }

  #followLinks(variable: number): void {
    const { values, axisOf, links } = this.#scene;
    const forwards = this.#step[axisOf[variable]] > 0;
    const { starts, items } = forwards ? this.#leaving : this.#entering;
    const from = links.from.data;
    const to = links.to.data;
    const weight = links.weight.data;
    for (let at = starts[variable]; at < starts[variable + 1]; at++) {
      const arc = items[at];
      if (values[to[arc]] < values[from[arc]] + weight[arc]) this.shift(forwards ? to[arc] : from[arc]);
    }
  }

  /** Follows the links alone. False once the move has over `limit` variables, or would shift the whole cell. */
  follow(limit: number): boolean {
    const rank = this.#rank;
    for (let next = this.#settledCount; next < this.#movedCount; next++) {
      const variable = this.#moved[next];
      if (next >= limit || (variable < OUTLINE_VARIABLES && rank[variable ^ HIGH] > 0)) return false;
      this.#followLinks(variable);
    }
    const { starts, items } = this.#boxesOf;
    for (; this.#settledCount < this.#movedCount; this.#settledCount++) {
      const variable = this.#moved[this.#settledCount];
      for (let at = starts[variable]; at < starts[variable + 1]; at++) {
        const box = items[at];
        this.#wasPresent[box] |= this.#scene.present[box];
        this.#scene.place(box);
        this.#index.update(box);
        this.#changed.add(box);
        this.#toSpace.add(box);
        this.#toMerge.add(box);
      }
    }
    return true;
  }

  #clearClashes(box: number): boolean {
    const { present, material } = this.#scene;
    if (!present[box]) return true;
    const found = this.#found;
    const count = this.#index.find(box, this.#judge.reach[material[box]], this.#ruledWith[material[box]], found);
    for (let at = 0; at < count; at++) {
      const other = found[at];
      if (!present[other] || !this.#judge.clashes(box, other)) continue;
      if (!this.#shiftNearEdges(other) && !this.#shiftBox(other) && !this.#shiftBox(box)) return false;
    }
    return true;
  }

  /** Also looks at the pairs of its neighbours: if it touched one before it moved, it may have covered their pinch. */
  #clearPinches(box: number): boolean {
    const { present, material, piece } = this.#scene;
    if (!present[box] && !this.#wasPresent[box]) return true;
    const judge = this.#judge;
    const { starts, items } = judge.members;
    const step = Math.max(Math.abs(this.#step[0]), Math.abs(this.#step[1]));
    const reach = judge.notch[material[box]] + step;
    const near = this.#found;
    let touching = 0;
    let count = 0;
    for (let at = starts[piece[box]]; at < starts[piece[box] + 1]; at++) {
      const other = items[at];
      if (!present[other] || material[other] !== material[box]) continue;
      const gap = Math.max(judge.gap(box, other, 0), judge.gap(box, other, 1));
      if (gap > reach) continue;
      near[count++] = other;
      if (gap > step) continue;
      near[count - 1] = near[touching];
      near[touching++] = other;
    }
    for (let one = 0; one < touching; one++) {
      for (let other = one + 1; other < count; other++) {
        if (!judge.pinches(near[one], near[other])) continue;
        this.#toMerge.add(box);
        const shifted = this.#shiftBox(near[other]);
        return this.#shiftBox(near[one]) || shifted;
      }
    }
    return true;
  }

  /** Plows until nothing clashes, which is cheaper than `push` and nearly the same move. */
  space(limit: number): boolean {
    while (this.follow(limit)) {
      if (this.#toSpace.count === 0) return true;
      if (!this.#clearClashes(this.#toSpace.take())) return false;
    }
    return false;
  }

  /** Plows until the scene is legal. False if that cannot be done by moving at most `limit` variables. */
  push(limit: number): boolean {
    while (this.space(limit)) {
      if (this.#toMerge.count === 0) return true;
      if (!this.#clearPinches(this.#toMerge.take())) return false;
    }
    return false;
  }

  /** Of the move so far. */
  wireCostChange(): number {
    const { items, count } = this.#changed;
    let change = 0;
    for (let at = 0; at < count; at++) change += this.#scene.wireCost(items[at]) - this.#wireCosts[items[at]];
    return change;
  }

  keep(): void {
    while (this.#changed.count > 0) {
      const box = this.#changed.take();
      this.#wireCosts[box] = this.#scene.wireCost(box);
      this.#wasPresent[box] = 0;
    }
    this.#end();
  }

  undo(): void {
    const { values, axisOf } = this.#scene;
    for (let at = 0; at < this.#movedCount; at++) values[this.#moved[at]] -= this.#step[axisOf[this.#moved[at]]];
    while (this.#changed.count > 0) {
      const box = this.#changed.take();
      this.#scene.place(box);
      this.#index.update(box);
      this.#wasPresent[box] = 0;
    }
    this.#end();
  }

  #end(): void {
    while (this.#movedCount > 0) this.#rank[this.#moved[--this.#movedCount]] = 0;
    this.#settledCount = 0;
    this.#toSpace.clear();
    this.#toMerge.clear();
  }
}
