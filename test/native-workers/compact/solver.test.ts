import fc from "fast-check";
import { expect, test } from "vitest";
import { minimiseCost } from "../../../native-workers/compact/minimise.ts";
import { Constraints, raiseToSolution, withoutShortcuts } from "../../../native-workers/compact/solver.ts";
import { inlineRuntime } from "../../../native-workers/runtime.ts";

type Arc = readonly [from: number, to: number, weight: number];

function constraintsOf(variables: number, arcs: readonly Arc[]): Constraints {
  const constraints = new Constraints(variables);
  for (const arc of arcs) constraints.add(...arc);
  return constraints;
}

function anyArcs(variables: number, most: number): fc.Arbitrary<Arc[]> {
  const variable = fc.nat(variables - 1);
  return fc.array(fc.tuple(variable, variable, fc.integer({ min: -6, max: 3 })), { maxLength: most, size: "max" });
}

function holds(arcs: readonly Arc[], values: ArrayLike<number>): boolean {
  return arcs.every(([from, to, weight]) => values[to] >= values[from] + weight);
}

function relaxed(arcs: readonly Arc[], start: readonly number[]): number[] | undefined {
  const values = [...start];
  for (const _ of start)
    for (const [from, to, weight] of arcs) values[to] = Math.max(values[to], values[from] + weight);
  return holds(arcs, values) ? values : undefined;
}

/** In Burns's notation, `ab4` is b ≥ a + 4, and s is 0. */
function solve(text: string): Record<string, number> {
  const names = [...new Set(`s${text.replace(/[^a-z]/g, "")}`)];
  const arcs = text.split(" ").map((arc): Arc => [names.indexOf(arc[0]), names.indexOf(arc[1]), Number(arc.slice(2))]);
  const values = Float64Array.from(names, (name) => (name === "s" ? 0 : -Infinity));
  const conflict = raiseToSolution(constraintsOf(names.length, arcs), values);
  if (conflict) return { arcs: conflict.cycle.length, excess: conflict.excess };
  return Object.fromEntries(names.slice(1).map((name, index) => [name, values[index + 1]]));
}

test.each([
  ["sa2 sb2 ab3 bt2", { a: 2, b: 5, t: 7 }],
  ["sa2 ab4 sb10 bt2 ba-5", { a: 5, b: 10, t: 12 }],
  ["sa2 ab4 sb10 ba-5 ac2 cd2 dt2 bt0", { a: 5, b: 10, c: 7, d: 9, t: 11 }],
  ["sb10 sa0 ab2 ba-4", { a: 6, b: 10 }],
  ["sa2 ab4 bs-3", { arcs: 3, excess: 3 }],
  ["sa0 ab5 bc5 ca-9", { arcs: 3, excess: 1 }],
])("%s has its known answer", (text, answer) => {
  expect(solve(text)).toEqual(answer);
});

test("the solver gives what plain relaxation gives, pruned or not, or else a cycle that cannot hold", () => {
  const anyStart = fc.array(fc.nat(9), { minLength: 7, maxLength: 7 });
  fc.assert(
    fc.property(anyArcs(7, 24), anyStart, fc.boolean(), (arcs, start, prunes) => {
      const constraints = prunes ? constraintsOf(7, arcs).pruned() : constraintsOf(7, arcs);
      const values = Float64Array.from(start);
      const conflict = raiseToSolution(constraints, values);
      expect(conflict ? undefined : [...values]).toEqual(relaxed(arcs, start));
      if (!conflict) return;
      const { cycle, excess } = conflict;
      const heads = cycle.map((arc) => constraints.to.data[arc]);
      expect(heads).toEqual([...cycle.slice(1), cycle[0]].map((arc) => constraints.from.data[arc]));
      expect(excess).toBeGreaterThan(0);
    }),
  );
});

test("pruning keeps the heaviest arc of each pair, and every arc with a cause", () => {
  const constraints = constraintsOf(2, [
    [0, 1, 2],
    [0, 1, 5],
    [1, 0, -9],
    [0, 1, 3],
  ]);
  constraints.add(0, 1, 1, 7);
  expect([...constraints.pruned().weight.view()]).toEqual([5, -9, 1]);
});

test("dropping shortcuts changes no solution", () => {
  const anyValues = fc.array(fc.nat(9), { minLength: 7, maxLength: 7 });
  let dropped = 0;
  fc.assert(
    fc.property(anyArcs(7, 24), anyValues, anyValues, (arcs, order, start) => {
      const all = constraintsOf(7, arcs);
      const { from, to, weight, count } = withoutShortcuts(all, Float64Array.from(order));
      const kept = Array.from({ length: count }, (_, arc): Arc => [from.data[arc], to.data[arc], weight.data[arc]]);
      expect(relaxed(kept, start)).toEqual(relaxed(arcs, start));
      dropped += all.count - count;
    }),
  );
  expect(dropped).toBeGreaterThan(0);
});

test("the least cost is that of trying every solution", () => {
  const [free, range] = [4, 6];
  // Variable 0 is the origin, and the others lie within the range above it.
  const bounds = Array.from({ length: free }, (_, at): Arc[] => [
    [0, at + 1, 0],
    [at + 1, 0, 1 - range],
  ]).flat();
  const points = Array.from({ length: range ** free }, (_, code) => [
    0,
    ...Array.from({ length: free }, (_, at) => Math.floor(code / range ** at) % range),
  ]);
  const anyCosts = fc.array(fc.integer({ min: -5, max: 5 }), { minLength: free, maxLength: free });
  fc.assert(
    fc.property(anyArcs(free + 1, 8), anyCosts, fc.nat(), (given, pulls, pick) => {
      const arcs = [...bounds, ...given];
      const solutions = points.filter((point) => holds(arcs, point));
      fc.pre(solutions.length > 0);
      const costs = Float64Array.from([-pulls.reduce((sum, pull) => sum + pull), ...pulls]);
      const costOf = (values: ArrayLike<number>): number => costs.reduce((sum, cost, at) => sum + cost * values[at], 0);
      const values = Float64Array.from(solutions[pick % solutions.length]);
      minimiseCost(constraintsOf(free + 1, arcs), costs, values, inlineRuntime().cancel);
      expect(holds(arcs, values)).toBe(true);
      expect(costOf(values)).toBe(Math.min(...solutions.map(costOf)));
    }),
  );
});
