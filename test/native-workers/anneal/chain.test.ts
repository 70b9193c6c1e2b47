import { expect, test } from "vitest";
import { masksOf } from "../../../core/symbolic/masks.ts";
import { type Annealed, annealLayout } from "../../../native-workers/anneal/anneal.ts";
import { advanceChain, startChain } from "../../../native-workers/anneal/chain.ts";
import { compactLayout } from "../../../native-workers/compact/compact.ts";
import { Cancelled, inlineRuntime } from "../../../native-workers/runtime.ts";
import { conductorArea } from "../../../native-workers/symbolic/census.ts";
import { draw, faultOf, KIT, NEVER, sampleMasks, takeApart } from "../../support/symbolic-cells.ts";

const NAND = sampleMasks("nand2");
const START = compactLayout(KIT, takeApart(NAND), NEVER);

test("a chain that is stored as JSON after every round ends as an unbroken one does", () => {
  const budget = { moves: 20_000 };
  let chain = startChain(START, 5, 0);
  let slices = 0;
  for (; chain.progress < 1; slices++) chain = JSON.parse(JSON.stringify(advanceChain(KIT, chain, budget, 0, NEVER)));
  expect(slices).toBeGreaterThan(2);
  expect(chain.moves).toBe(budget.moves);
  expect(chain).toEqual(advanceChain(KIT, startChain(START, 5, 0), budget, Infinity, NEVER));
  expect(chain.layout).not.toEqual(advanceChain(KIT, startChain(START, 6, 0), budget, Infinity, NEVER).layout);
});

test("after every round, however hot, the masks pass the DRC and are the same circuit", async () => {
  for (let chain = startChain(START, 1, 0); chain.progress < 1; ) {
    chain = advanceChain(KIT, chain, { moves: 60_000 }, 0, NEVER);
    for (const layout of [chain.layout, chain.best.layout])
      expect(await faultOf(masksOf(KIT, layout), NAND)).toBeUndefined();
    expect(conductorArea(KIT, masksOf(KIT, chain.best.layout))).toBe(chain.best.area);
    expect(chain.best.area).toBeLessThanOrEqual(START.area);
  }
});

test("annealing finds a packing that passes along one axis cannot", async () => {
  // The compactor leaves the flat block above the tall one; the annealer moves it over the short one beside it.
  const metal1 = [
    [2, 0, 6, 8],
    [24, 2, 32, 8],
    [0, 21, 8, 25],
  ];
  const start = compactLayout(KIT, takeApart(draw({ metal1 })), NEVER);
  const options = { budget: { moves: 10_000 }, seed: 1, chains: 2 };
  const { results, moves } = await annealLayout(KIT, start, options, inlineRuntime());
  const squareLambda = 200 * 200;
  expect([start.area / squareLambda, results[0].area / squareLambda, moves]).toEqual([15 * 15, 15 * 13, 20_000]);
});

test("a period that is over leaves the start, and a cancelled run rejects", async () => {
  const run = (period: [number, number], cancel = NEVER): Promise<Annealed> =>
    annealLayout(KIT, START, { budget: { period }, seed: 1, chains: 1 }, inlineRuntime(1, cancel));
  expect(await run([0, 1])).toMatchObject({ moves: 0, results: [{ area: START.area }] });
  await expect(run([Date.now(), Date.now() + 3_600_000], Int32Array.of(1))).rejects.toThrow(Cancelled);
});
