/**
 * The exact minimum of a linear cost over difference constraints, as the dual of a minimum-cost flow.
 *
 * Variables of negative cost supply flow and those of positive cost take it. The values are the flow's potentials, so
 * an arc's slack is its reduced cost, and flow runs only along tight arcs. Invariant: the values are always a solution.
 */
import FlatQueue from "flatqueue";
import { type CancelFlag, throwIfCancelled } from "../runtime.ts";
import { type Buckets, bucketsOf, type Constraints, withoutShortcuts } from "./solver.ts";

class Flow {
  readonly #from: Int32Array;
  readonly #to: Int32Array;
  readonly #weight: Int32Array;
  readonly #leaving: Buckets;
  readonly #entering: Buckets;
  readonly #values: Float64Array;
  readonly #flow: Float64Array;
  readonly #distance: Float64Array;
  /** The arc by which a variable was reached, complemented if it was followed backwards. */
  readonly #reachedBy: Int32Array;
  readonly #reached: number[] = [];
  readonly #queue = new FlatQueue<number>();
  readonly demand: Float64Array;

  constructor(constraints: Constraints, costs: Float64Array, values: Float64Array) {
    this.#from = constraints.from.view();
    this.#to = constraints.to.view();
    this.#weight = constraints.weight.view();
    this.#leaving = bucketsOf(this.#from, values.length);
    this.#entering = bucketsOf(this.#to, values.length);
    this.#values = values;
    this.#flow = new Float64Array(constraints.count);
    this.#distance = new Float64Array(values.length).fill(Infinity);
    this.#reachedBy = new Int32Array(values.length);
    this.demand = costs.slice();
  }

  #reach(variable: number, distance: number, by: number): void {
    if (distance >= this.#distance[variable]) return;
    if (this.#distance[variable] === Infinity) this.#reached.push(variable);
    this.#distance[variable] = distance;
    this.#reachedBy[variable] = by;
    this.#queue.push(variable, distance);
  }

  #nearestDemand(source: number): number {
    const values = this.#values;
    const [leaving, entering] = [this.#leaving, this.#entering];
    this.#queue.clear();
    this.#reach(source, 0, 0);
    while (this.#queue.length > 0) {
      const distance = this.#queue.peekValue() as number;
      const variable = this.#queue.pop() as number;
      if (distance > this.#distance[variable]) continue;
      if (this.demand[variable] > 0) return variable;
      for (let at = leaving.starts[variable]; at < leaving.starts[variable + 1]; at++) {
        const arc = leaving.items[at];
        this.#reach(this.#to[arc], distance + values[this.#to[arc]] - values[variable] - this.#weight[arc], arc);
      }
      for (let at = entering.starts[variable]; at < entering.starts[variable + 1]; at++) {
        const arc = entering.items[at];
        if (this.#flow[arc] > 0) this.#reach(this.#from[arc], distance, ~arc);
      }
    }
    throw new Error("the cost has no minimum");
  }

  #before(variable: number): number {
    const by = this.#reachedBy[variable];
    return by < 0 ? this.#to[~by] : this.#from[by];
  }

  /** Sends what it can of the source's supply along one shortest path, having raised the values to make that tight. */
  augment(source: number): void {
    const sink = this.#nearestDemand(source);
    const length = this.#distance[sink];
    for (const variable of this.#reached) {
      this.#values[variable] += Math.max(0, length - this.#distance[variable]);
      this.#distance[variable] = Infinity;
    }
    this.#reached.length = 0;
    let amount = Math.min(-this.demand[source], this.demand[sink]);
    for (let at = sink; at !== source; at = this.#before(at)) {
      if (this.#reachedBy[at] < 0) amount = Math.min(amount, this.#flow[~this.#reachedBy[at]]);
    }
    for (let at = sink; at !== source; at = this.#before(at)) {
      const by = this.#reachedBy[at];
      if (by < 0) this.#flow[~by] -= amount;
      else this.#flow[by] += amount;
    }
    this.demand[source] += amount;
    this.demand[sink] -= amount;
  }
}

/** Changes `values`, which must be a solution, into the one of least cost. The costs are integers that sum to zero. */
export function minimiseCost(
  constraints: Constraints,
  costs: Float64Array,
  values: Float64Array,
  cancel: CancelFlag,
): void {
  const flow = new Flow(withoutShortcuts(constraints, values), costs, values);
  for (let source = 0; source < values.length; source++) {
    throwIfCancelled(cancel);
    while (flow.demand[source] < 0) flow.augment(source);
  }
}
