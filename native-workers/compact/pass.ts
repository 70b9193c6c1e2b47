/**
 * One pass of constraint-graph compaction along one axis (Hsueh, 1979; Burns, 1990): least extent, then least weighted
 * wire length. It pushes apart what is too near, so it is also the legaliser.
 *
 * Boxes of one piece start with no constraint between them, so that they merge and pass through each other. Where the
 * solution then has a new fault, the edges concerned are told to keep their old order, and the pass is solved again.
 * Invariant: a pass adds no fault.
 */
import { BOX_STRIDE } from "../../core/geometry/box.ts";
import { type CancelFlag, throwIfCancelled } from "../runtime.ts";
import { type Fault, type Judge, NO_RULE } from "./judge.ts";
import { minimiseCost } from "./minimise.ts";
import { HIGH, type Scene } from "./scene.ts";
import { type Constraints, NO_CAUSE, raiseToSolution } from "./solver.ts";

/** One way to mend a fault: for each entry, edge `high` must lie at least `distance` beyond edge `low`. */
interface Repair {
  readonly axis: number;
  readonly demands: readonly (readonly [low: number, high: number, distance: number])[];
}

/** How often a repair of each fault has been found impossible. The next cheapest is tried then. */
export type FailedRepairs = Map<number, number>;

/** A fault is met by ordering its two boxes, then also their neighbours, then also their whole pieces. */
const WIDEST_ORDERING = 2;

export class Pass {
  readonly #scene: Scene;
  readonly #judge: Judge;
  readonly #axis: number;
  readonly #failed: FailedRepairs;
  readonly #before: Int32Array;
  /** For each, how much more movement its next repair would take. */
  readonly #oldFaults = new Map<number, number>();
  readonly #orderings = new Map<number, number>();
  readonly #costs: number[];
  #constraints: Constraints;

  constructor(scene: Scene, judge: Judge, axis: number, failed: FailedRepairs) {
    this.#scene = scene;
    this.#judge = judge;
    this.#axis = axis;
    this.#failed = failed;
    this.#before = scene.values.slice();
    this.#constraints = scene.links.filter((arc) => scene.axisOf[scene.links.from.data[arc]] === axis);
    this.#costs = Array.from(scene.values, () => 0);
    for (const fault of judge.faults()) this.#addRepair(fault);
    judge.forEachPairInBand(1 - axis, (a, b) => this.#addSpacing(a, b));
    this.#addCosts();
  }

  #keyOf(a: number, b: number): number {
    return Math.min(a, b) * this.#scene.boxCount + Math.max(a, b);
  }

  #demand(low: number, high: number, distance: number, cause?: number): void {
    const { anchor, offset } = this.#scene;
    this.#constraints.add(anchor[low], anchor[high], offset[low] + distance - offset[high], cause);
  }

  /** A wire along the axis needs none: it lies in the shadow of its terminals. */
  #addSpacing(a: number, b: number): void {
    const { along, edges } = this.#scene;
    const axis = this.#axis;
    if (along[a] === axis || along[b] === axis) return;
    const needed = this.#judge.neededGap(a, b, this.#judge.gap(a, b, 1 - axis));
    if (needed === NO_RULE || this.#oldFaults.has(this.#keyOf(a, b))) return;
    const shield = this.#judge.shieldAxis(a, b);
    if (shield === 1 - axis) return;
    const [one, other] = [a * BOX_STRIDE + axis, b * BOX_STRIDE + axis];
    const [low, high] = edges[one] < edges[other] ? [one, other] : [other, one];
    this.#demand(low + HIGH, high, shield === axis ? 0 : needed);
  }

  #repairsOf([a, b]: Fault): Repair[] {
    const judge = this.#judge;
    const { width, notch } = this.#scene.kit.materials[this.#scene.material[a]];
    const merges = judge.mayMerge(a, b);
    return [0, 1].flatMap((axis) => {
      const [one, other] = [a * BOX_STRIDE + axis, b * BOX_STRIDE + axis];
      const isShielded = judge.shieldAxis(a, b, true) === axis;
      const apart = merges ? notch : isShielded ? 0 : judge.neededGap(a, b, judge.gap(a, b, 1 - axis));
      const ways: Repair["demands"][] = [[[one + HIGH, other, apart]], [[other + HIGH, one, apart]]];
      const overlap: Repair["demands"] = [
        [one, other + HIGH, width],
        [other, one + HIGH, width],
      ];
      return (merges ? [...ways, overlap] : ways).map((demands) => ({ axis, demands }));
    });
  }

  #addRepair(fault: Fault): void {
    const { edges } = this.#scene;
    const key = this.#keyOf(...fault);
    const movement = ({ demands }: Repair): number =>
      Math.max(...demands.map(([low, high, distance]) => edges[low] + distance - edges[high]));
    const repairs = this.#repairsOf(fault).sort((one, other) => movement(one) - movement(other));
    const tries = this.#failed.get(key) ?? 0;
    const [chosen, next] = [tries, tries + 1].map((index) => repairs[index % repairs.length]);
    const { axis, demands } = chosen;
    this.#oldFaults.set(key, Math.abs(movement(next) - movement(chosen)));
    if (axis === this.#axis) for (const [low, high, distance] of demands) this.#demand(low, high, distance, key);
    if (axis !== this.#axis || !this.#failed.has(key)) this.#holdApart(fault);
  }

  /** Two boxes that clash go no further into each other while they wait for their repair. */
  #holdApart([a, b]: Fault): void {
    const { along, edges } = this.#scene;
    if (along[a] === this.#axis || along[b] === this.#axis || this.#judge.mayMerge(a, b)) return;
    const [one, other] = [a * BOX_STRIDE + this.#axis, b * BOX_STRIDE + this.#axis];
    const isFirst = edges[one] + edges[one + HIGH] < edges[other] + edges[other + HIGH];
    const [low, high] = isFirst ? [one + HIGH, other] : [other + HIGH, one];
    this.#demand(low, high, edges[high] - edges[low]);
  }

  #pull(low: number, high: number, cost: number): void {
    this.#costs[low] = (this.#costs[low] ?? 0) - cost;
    this.#costs[high] = (this.#costs[high] ?? 0) + cost;
  }

  /** A wire gets a variable for each end, so that its terminals may change sides. The outline outweighs all else. */
  #addCosts(): void {
    const { boxCount, along, ends, anchor, offset, material, kit } = this.#scene;
    const [axis, constraints] = [this.#axis, this.#constraints];
    let total = 1;
    for (let box = 0; box < boxCount; box++) {
      const { kind, width, cost } = kit.materials[material[box]];
      if (kind === "well") {
        this.#pull(anchor[box * BOX_STRIDE + axis], anchor[box * BOX_STRIDE + axis + HIGH], cost);
        total += cost;
      }
      if (kind !== "conductor" || along[box] !== axis) continue;
      const [start, end] = [constraints.addVariable(), constraints.addVariable()];
      constraints.add(start, end, 0);
      for (const terminal of ends.subarray(2 * box, 2 * box + 2)) {
        const low = terminal * BOX_STRIDE + axis;
        constraints.add(start, anchor[low], width - offset[low + HIGH]);
        constraints.add(anchor[low], end, offset[low]);
      }
      this.#pull(start, end, cost);
      total += cost;
    }
    this.#pull(axis, axis + HIGH, total);
  }

  /** Gives up, one at a time, the repairs that are impossible. Nothing if the rest still conflict. */
  #solve(cancel: CancelFlag): Float64Array | undefined {
    this.#constraints = this.#constraints.pruned();
    for (;;) {
      throwIfCancelled(cancel);
      const constraints = this.#constraints;
      const values = new Float64Array(constraints.variables).fill(Math.min(0, this.#before[this.#axis]));
      values.set(this.#before);
      const conflict = raiseToSolution(constraints, values);
      if (!conflict) {
        minimiseCost(constraints, Float64Array.from(this.#costs), values, cancel);
        return values;
      }
      const regret = (key: number): number => this.#oldFaults.get(key) ?? 0;
      const causes = conflict.cycle.map((arc) => constraints.cause.data[arc]).filter((cause) => cause !== NO_CAUSE);
      const key = causes.sort((one, other) => regret(one) - regret(other)).at(0);
      if (key === undefined) return undefined;
      this.#failed.set(key, (this.#failed.get(key) ?? 0) + 1);
      this.#constraints = constraints.filter((arc) => constraints.cause.data[arc] !== key);
    }
  }

  #boxesRound([a, b]: Fault, breadth: number): number[] {
    const { boxCount, material, piece, along, ends } = this.#scene;
    const judge = this.#judge;
    const near = (box: number, to: number): boolean =>
      Math.max(judge.gap(box, to, 0), judge.gap(box, to, 1)) <= judge.notch[material[to]];
    const boxes = new Set<number>();
    for (let box = 0; box < boxCount; box++) {
      const related = (to: number): boolean =>
        box === to ||
        (breadth > 0 && material[box] === material[to] && piece[box] === piece[to] && (breadth > 1 || near(box, to)));
      if (!related(a) && !related(b)) continue;
      boxes.add(box);
      if (along[box] === this.#axis) boxes.add(ends[2 * box]).add(ends[2 * box + 1]);
    }
    return [...boxes];
  }

  /** With the scene as it was: the boxes' edges keep their order, and each gap what it has up to the longest rule. */
  #keepOrder(fault: Fault): boolean {
    const key = this.#keyOf(...fault);
    const breadth = this.#orderings.get(key) ?? 0;
    if (breadth > WIDEST_ORDERING) return false;
    this.#orderings.set(key, breadth + 1);
    const { edges, material, kit } = this.#scene;
    const { notch, width } = kit.materials[material[fault[0]]];
    const enough = Math.max(notch, width, this.#judge.spacing(...fault));
    const sorted = this.#boxesRound(fault, breadth)
      .flatMap((box) => [box * BOX_STRIDE + this.#axis, box * BOX_STRIDE + this.#axis + HIGH])
      .sort((one, other) => edges[one] - edges[other]);
    for (let index = 1; index < sorted.length; index++) {
      const [low, high] = [sorted[index - 1], sorted[index]];
      this.#demand(low, high, Math.min(enough, edges[high] - edges[low]));
      if (edges[low] === edges[high]) this.#demand(high, low, 0);
    }
    return true;
  }

  #moveTo(values: ArrayLike<number>): void {
    const scene = this.#scene;
    const drift = values[this.#axis] - this.#before[this.#axis];
    for (const [variable, axis] of scene.axisOf.entries()) {
      if (axis === this.#axis) scene.values[variable] = values[variable] - drift;
    }
    scene.placeAll();
  }

  /** Moves the scene, unless no solution is free of new faults. */
  run(cancel: CancelFlag): void {
    for (let values = this.#solve(cancel); values; values = this.#solve(cancel)) {
      this.#moveTo(values);
      const added = this.#judge.faults().filter((fault) => !this.#oldFaults.has(this.#keyOf(...fault)));
      if (added.length === 0) return;
      this.#moveTo(this.#before);
      if (!added.map((fault) => this.#keepOrder(fault)).includes(true)) return;
    }
  }
}
