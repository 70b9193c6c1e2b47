import fc from "fast-check";
import { expect, test } from "vitest";
import { addJogs } from "../../../core/symbolic/jogs.ts";
import { Mover } from "../../../native-workers/anneal/mover.ts";
import { Random } from "../../../native-workers/anneal/random.ts";
import { Trials } from "../../../native-workers/anneal/trials.ts";
import { compactLayout, legalScene } from "../../../native-workers/compact/compact.ts";
import { Scene } from "../../../native-workers/compact/scene.ts";
import { brokenLinks, faultsOfAllPairs } from "../../support/scene-faults.ts";
import { KIT, NEVER, sampleMasks, takeApart } from "../../support/symbolic-cells.ts";

const LAYOUTS = ["inv", "nand2", "delay"].map((cell) => compactLayout(KIT, takeApart(sampleMasks(cell)), NEVER).layout);
const anyScene = fc.tuple(fc.nat(LAYOUTS.length - 1), fc.nat(10)).map(([pick, tenths]) => (): Scene => {
  const jogged = addJogs(KIT, LAYOUTS[pick], () => tenths / 10);
  return legalScene(KIT, jogged) ?? new Scene(KIT, LAYOUTS[pick]);
});

function stateOf({ values, edges, present }: Scene): string {
  return [values, edges, present].join(" ");
}

test("every move leaves the scene legal and placed, tells its true cost, and is undone exactly", () => {
  const step = fc.integer({ min: -6, max: 6 });
  const anyMove = fc.tuple(fc.nat(), step, step, fc.constantFrom(4, 16, 1000), fc.boolean());
  let kept = 0;
  fc.assert(
    fc.property(anyScene, fc.array(anyMove, { maxLength: 60, size: "max" }), (makeScene, moves) => {
      const scene = makeScene();
      const mover = new Mover(scene);
      for (const [pick, dx, dy, limit, keeps] of moves) {
        const [before, costBefore] = [stateOf(scene), scene.totalWireCost];
        mover.begin(dx * KIT.grid, dy * KIT.grid);
        mover.shift(pick % scene.values.length);
        if (!mover.push(limit) || !keeps) {
          mover.undo();
          expect(stateOf(scene)).toBe(before);
          continue;
        }
        const [after, change] = [stateOf(scene), mover.wireCostChange()];
        mover.keep();
        scene.placeAll();
        expect([stateOf(scene), scene.totalWireCost]).toEqual([after, costBefore + change]);
        expect([...brokenLinks(scene), ...faultsOfAllPairs(scene)]).toEqual([]);
        kept += Number(after !== before);
      }
    }),
  );
  expect(kept).toBeGreaterThan(100);
});

test("at any temperature the trials keep the scene legal, and their sums and their best are true", () => {
  fc.assert(
    fc.property(anyScene, fc.nat(), fc.constantFrom(0.1, 5, 100), (makeScene, seed, temperature) => {
      const scene = makeScene();
      const startArea = scene.area;
      const trials = new Trials(scene, Random.seeded(seed, 0));
      trials.run(300, temperature);
      expect([...brokenLinks(scene), ...faultsOfAllPairs(scene)]).toEqual([]);
      expect(trials.wireCost).toBe(scene.totalWireCost);
      scene.values.set(trials.bestValues);
      scene.placeAll();
      expect(trials.best).toEqual({ area: scene.area, wireCost: scene.totalWireCost });
      expect(scene.area).toBeLessThanOrEqual(startArea);
    }),
  );
});

test("the generator resumes from its state, differs by stream and seed, and is even", () => {
  const draws = (random: Random, count = 8): number[] => Array.from({ length: count }, () => random.below(10));
  const random = Random.seeded(7, 0);
  const resumed = new Random(random.state);
  expect(draws(resumed)).toEqual(draws(random));
  const starts = [Random.seeded(7, 0), Random.seeded(7, 1), Random.seeded(8, 0), Random.seeded(7 + 2 ** 32, 0)];
  expect(new Set(starts.map((start) => draws(start).join())).size).toBe(starts.length);
  const counts = [...Map.groupBy(draws(random, 20_000), (digit) => digit).values()].map(({ length }) => length);
  expect(counts.filter((count) => Math.abs(count - 2000) < 200)).toHaveLength(10);
});
